import {
  checkCallback,
  checkInteger,
  checkList,
  checkMethods,
  checkObject,
  checkSelfObs,
  choose,
  MAX_TIMER_MILLIS,
  warnOfUnknown,
  type Warnings,
} from '@otel-reservoir/common';
import { checkTraces, type TraceFates } from '@otel-reservoir/traces/internal';
import type { ExemplarFilter, ExemplarMeterProviderOptions as Options } from './options.ts';

type WithoutDefault = 'traces' | 'exemplarReservoir' | 'selfObsMeterProvider';
type Stock = 'resource' | 'sdkMetricsEnabled';

/** The provider's options, checked and with their defaults. */
export type Settings = Readonly<
  Required<Omit<Options, WithoutDefault | Stock>> &
    Pick<Options, WithoutDefault> & { link: TraceFates | undefined }
>;

const FILTERS: readonly ExemplarFilter[] = ['trace_based', 'always_on', 'always_off'];
/** Each may belong to another trace, and a `Map` holds no more than 2^24 entries. */
const MAX_PENDING = 10_000_000;

export function resolveSettings(options: Options, warnings: Warnings): Settings {
  const {
    traces,
    maxExemplarAttributeLength = 256,
    maxExemplarsPerExport = 5000,
    maxMeasurementsPerTrace = 100,
    maxPendingMeasurements = 50_000,
    maxTraceWaitMillis = 10_000,
  } = checkObject('options', options);

  const settings: Settings = {
    readers: checkList('readers', options.readers).map((reader, i) =>
      checkMethods(`readers[${i}]`, reader, 'a MetricReader', ['setMetricProducer']),
    ),
    views: checkList('views', options.views).map((view, i) => {
      const { exemplarReservoir } = checkObject(`views[${i}]`, view);
      checkCallback(`views[${i}].exemplarReservoir`, exemplarReservoir);
      return view;
    }),
    traces,
    link: traces === undefined ? undefined : checkTraces(traces).fates,
    exemplarFilter:
      choose(FILTERS, 'exemplarFilter', options.exemplarFilter, 'OTEL_METRICS_EXEMPLAR_FILTER') ??
      'trace_based',
    exemplarReservoir: checkCallback('exemplarReservoir', options.exemplarReservoir),
    exemplarAttributeFilter: guardFilter(options.exemplarAttributeFilter, warnings),
    maxExemplarAttributeLength: checkInteger(
      'maxExemplarAttributeLength',
      maxExemplarAttributeLength,
    ),
    maxExemplarsPerExport: checkInteger('maxExemplarsPerExport', maxExemplarsPerExport),
    maxMeasurementsPerTrace: checkInteger('maxMeasurementsPerTrace', maxMeasurementsPerTrace),
    maxPendingMeasurements: checkInteger(
      'maxPendingMeasurements',
      maxPendingMeasurements,
      1,
      MAX_PENDING,
    ),
    maxTraceWaitMillis: checkInteger('maxTraceWaitMillis', maxTraceWaitMillis, 0, MAX_TIMER_MILLIS),
    random: checkCallback('random', options.random) ?? Math.random,
    selfObsMeterProvider: checkSelfObs(options.selfObsMeterProvider),
  };
  warnOfUnknown(options, [...Object.keys(settings), 'resource', 'sdkMetricsEnabled']);
  return settings;
}

function guardFilter(
  filter: Options['exemplarAttributeFilter'],
  warnings: Warnings,
): (key: string) => boolean {
  checkCallback('exemplarAttributeFilter', filter);
  return (key) => {
    try {
      return filter !== undefined && filter(key);
    } catch (error) {
      warnings.error(
        'filter',
        'an attribute is left out because exemplarAttributeFilter threw',
        error,
      );
      return false;
    }
  };
}
