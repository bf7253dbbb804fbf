import type { IMetricReader, MeterProviderOptions, ViewOptions } from '@opentelemetry/sdk-metrics';
import type { Random } from '@otel-reservoir/algorithms';
import {
  arrayOf,
  callback,
  checkCallback,
  checkObject,
  choose,
  instance,
  integer,
  meterProvider,
  millis,
  optional,
  type OptionsOf,
  type Rule,
} from '@otel-reservoir/common';
import { spanProcessor } from '@otel-reservoir/traces/internal';
import type { ExemplarReservoirFactory } from '../model/reservoirs.ts';

/** Which measurements may become exemplars: those in a sampled span, all, or none. */
export type ExemplarFilter = 'trace_based' | 'always_on' | 'always_off';

export type ExemplarViewOptions = ViewOptions & {
  /** How this view's exemplars are chosen. Default: the provider's `exemplarReservoir`. */
  exemplarReservoir?: ExemplarReservoirFactory;
};

/** A `ReservoirSpanProcessor`, by shape, so that one from the ESM or the CJS build will do. */
export interface TraceSource {
  createSampler(): unknown;
  forceFlush(): Promise<void>;
}

export interface ExemplarMeterProviderOptions
  extends Omit<MeterProviderOptions, 'readers' | 'views'>, OptionsOf<typeof EXEMPLAR_OPTIONS> {}

const FILTERS: readonly ExemplarFilter[] = ['trace_based', 'always_on', 'always_off'];
/** Each may belong to another trace, and a `Map` holds no more than 2^24 entries. */
const MAX_PENDING = 10_000_000;

export const EXEMPLAR_OPTIONS = {
  /** As for the stock provider. */
  readers: arrayOf(instance<IMetricReader>('a MetricReader', 'setMetricProducer')),
  /** As for the stock provider. Each view may also set its own `exemplarReservoir`. */
  views: arrayOf(view()),
  /**
   * The `ReservoirSpanProcessor` that decides which traces are stored. With it, exemplars are
   * chosen among the measurements of spans that its exporter acknowledged. Default: none, and an
   * exemplar may name any sampled span.
   */
  traces: optional(spanProcessor<TraceSource>()),
  /**
   * Default: `OTEL_METRICS_EXEMPLAR_FILTER`, or `trace_based`. `always_on` adds measurements made
   * outside a span. `always_off` hands out the stock SDK's meters.
   */
  exemplarFilter: filter(),
  /**
   * How exemplars are chosen, where no view says. Default: one per bucket for an explicit bucket
   * histogram, a uniform 20 for an exponential one, and a uniform 1 for the rest.
   */
  exemplarReservoir: callback<ExemplarReservoirFactory>(),
  /**
   * Whether an attribute that a view or a cardinality limit removed may go out on exemplars.
   * Default: none may, which is stricter than the specification. If it throws, the attribute stays out.
   */
  exemplarAttributeFilter: callback<(key: string) => boolean>(),
  /**
   * Longer strings among an exemplar's filtered attributes are cut to this many UTF-16 units, and
   * longer arrays to this many elements. Default: 256. Memory and the size of an export grow with it.
   */
  maxExemplarAttributeLength: integer(256),
  /**
   * Exemplars in one collection of one reader, shared fairly among series. Default: 5000. Lower it
   * to make exports smaller.
   */
  maxExemplarsPerExport: integer(5000),
  /**
   * Measurements that one trace holds while its spans await export. Past it, a random sample
   * stays, shared fairly among metrics and buckets. Default: 100. Raise it for traces that touch
   * many series; memory grows with it.
   */
  maxMeasurementsPerTrace: integer(100),
  /**
   * Measurements that all traces together hold. Past it, those of the oldest traces go. Default:
   * 50,000. Raise it with large budgets or to ride out longer outages; memory grows with it.
   */
  maxPendingMeasurements: integer(50_000, 1, MAX_PENDING),
  /**
   * The longest that a `WindowMetricReader`, a flush or shutdown holds metrics back for traces to
   * be acknowledged. Default: 10,000. Lower it for fresher metrics when trace export is slow, at
   * the price of exemplars that come a collection later or not at all.
   */
  maxTraceWaitMillis: millis(10_000, 0),
  /** Where randomness comes from. Default: `Math.random`. Seed it for repeatable exemplars. */
  random: callback<Random>(),
  /**
   * Gets counts of exemplars attached and lost. It is first used at the first collection, so the
   * API's `metrics` will do. Default: this provider if `sdkMetricsEnabled` is set, else none.
   */
  selfObsMeterProvider: meterProvider(),
};

function view(): Rule<ExemplarViewOptions> {
  return {
    resolve(name, value) {
      checkCallback(`${name}.exemplarReservoir`, checkObject(name, value).exemplarReservoir);
      return value!;
    },
  };
}

function filter(): Rule<ExemplarFilter> {
  return {
    resolve: (name, value) =>
      choose(FILTERS, name, value, 'OTEL_METRICS_EXEMPLAR_FILTER') ?? 'trace_based',
  };
}
