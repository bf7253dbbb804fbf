import { defaultMaxStrata } from '@otel-reservoir/algorithms/internal';
import {
  checkCallback,
  checkInteger,
  checkList,
  checkMethods,
  checkObject,
  checkSelfObs,
  checkText,
  warnOfUnknown,
  fail,
  MAX_TIMER_MILLIS,
  show,
} from '@otel-reservoir/common';
import { defaultExporter } from './default-exporter.ts';
import { joinerOf } from '../model/fleet.ts';
import type { ReservoirSpanProcessorOptions as Options, WeightAttribute } from './options.ts';

type WithoutDefault =
  'stratify' | 'weight' | 'share' | 'salt' | 'fleet' | 'onWindow' | 'selfObsMeterProvider';
type NumberOption = {
  [K in keyof Options]-?: Options[K] & {} extends number ? K : never;
}[keyof Options];

/** The options, checked and with their defaults. */
export type Settings = Readonly<
  Required<Omit<Options, WithoutDefault>> & Pick<Options, WithoutDefault>
>;

const WEIGHT_ATTRIBUTES: readonly WeightAttribute[] = ['honeycomb', 'tempo', 'azure'];
/** A `Map` holds no more than 2^24 entries, and ours holds open, held and kept traces. */
const MAX_TRACES = 4_000_000;
const DEFAULT_SPANS = 55_000;
const DEFAULT_BYTES = 80 * 2 ** 20;
const SMALLEST_TRACE_BYTES = 150;
// Below these, not even one span would fit. They also catch a number that was meant in megabytes.
const MIN_BYTES = 1000;
const MIN_BUFFERED_BYTES = 100_000;

/** Whether anything could make one request of a trace fare differently from another. */
export function hasPolicy({ stratify, weight, exclude }: Settings): boolean {
  return stratify !== undefined || weight !== undefined || exclude.length > 0;
}

export function resolveSettings(options: Options): Settings {
  checkObject('options', options);
  if ('export' in options) fail('options', 'an object such as { exporter }', options);
  const integer = (name: NumberOption, fallback: number, min?: number, max?: number): number =>
    options[name] === undefined ? fallback : checkInteger(name, options[name], min, max);
  const millis = (name: NumberOption, fallback: number, min = 1): number =>
    integer(name, fallback, min, MAX_TIMER_MILLIS);

  const spansPerWindow = integer('spansPerWindow', Infinity);
  const bytesPerWindow = integer('bytesPerWindow', Infinity, MIN_BYTES);
  const mostThatFit = Math.min(spansPerWindow, Math.ceil(bytesPerWindow / SMALLEST_TRACE_BYTES));
  const budget = integer(
    'tracesPerWindow',
    mostThatFit === Infinity ? 100 : Math.min(mostThatFit, 10_000),
  );
  const windowMillis = millis('windowMillis', 60_000);
  const usualSpans = mostThatFit < Infinity ? 2 * Math.min(mostThatFit, 100 * budget) : 10 * budget;
  const buffered = integer('maxBufferedSpans', Math.max(DEFAULT_SPANS, usualSpans));
  const queued = integer('maxQueueSize', Math.max(DEFAULT_SPANS, buffered));
  const bufferedBytes =
    DEFAULT_BYTES * Math.max(1, buffered / DEFAULT_SPANS, queued / DEFAULT_SPANS);
  const perTrace = Math.min(10_000, Math.ceil(buffered / 2));
  const remembered = Math.min(Math.max(100_000, 2 * budget), MAX_TRACES);
  const { exporter, fleet, salt } = options;

  const settings: Settings = {
    tracesPerWindow: budget,
    spansPerWindow,
    bytesPerWindow,
    windowMillis,
    stratify: checkCallback('stratify', options.stratify),
    weight: checkCallback('weight', options.weight),
    exclude: checkList('exclude', options.exclude as string[] | undefined).map((pattern) =>
      checkText('exclude', pattern),
    ),
    share: checkCallback('share', options.share),
    maxStrata: integer('maxStrata', defaultMaxStrata(budget), 0, budget - 1),
    upstreamRatio: checkRatio(options.upstreamRatio),
    salt: salt === undefined ? undefined : checkText('salt', salt),
    weightAttributes: checkWeightAttributes(options.weightAttributes),
    fleet: fleet === undefined || joinerOf(fleet) ? fleet : fail('fleet', 'a RedisFleet', fleet),
    onWindow: checkCallback('onWindow', options.onWindow),
    selfObsMeterProvider: checkSelfObs(options.selfObsMeterProvider),
    maxOpenTraces: integer('maxOpenTraces', 10_000, 1, MAX_TRACES),
    maxSpansPerTrace: integer('maxSpansPerTrace', perTrace, 1, buffered),
    maxBufferedSpans: buffered,
    maxBufferedBytes: integer('maxBufferedBytes', Math.ceil(bufferedBytes), MIN_BUFFERED_BYTES),
    maxTraceAgeMillis: integer('maxTraceAgeMillis', 300_000),
    lateSpanHorizonMillis: integer('lateSpanHorizonMillis', Math.max(300_000, 5 * windowMillis)),
    maxRememberedTraces: integer('maxRememberedTraces', remembered, 1, MAX_TRACES),
    maxQueueSize: queued,
    maxExportBatchSize: integer('maxExportBatchSize', 512),
    maxExportBatchBytes: integer('maxExportBatchBytes', 3 * 2 ** 20, MIN_BYTES),
    exportTimeoutMillis: millis('exportTimeoutMillis', 30_000),
    maxRetryMillis: integer('maxRetryMillis', 900_000, 0),
    exportJitterMillis: millis('exportJitterMillis', 0, 0),
    flushTimeoutMillis: millis('flushTimeoutMillis', 15_000),
    exporter:
      exporter === undefined
        ? defaultExporter()
        : checkMethods('exporter', exporter, 'a SpanExporter', ['export', 'shutdown']),
  };
  warnOfUnknown(options, Object.keys(settings));
  return settings;
}

function checkRatio(ratio: unknown = 1): number {
  return typeof ratio === 'number' && ratio > 0 && ratio <= 1
    ? ratio
    : fail('upstreamRatio', 'a number above 0 and at most 1', ratio);
}

function checkWeightAttributes(names: unknown = []): WeightAttribute[] {
  const rule = `an array of ${WEIGHT_ATTRIBUTES.map(show).join(', ')}`;
  if (!Array.isArray(names)) fail('weightAttributes', rule, names);
  return names.map(
    (name) =>
      WEIGHT_ATTRIBUTES.find((known) => known === name) ?? fail('weightAttributes', rule, name),
  );
}
