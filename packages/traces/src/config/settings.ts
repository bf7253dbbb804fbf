import { defaultMaxStrata } from '@otel-reservoir/algorithms/internal';
import {
  checkCallback,
  checkInteger,
  checkList,
  checkMethods,
  checkObject,
  checkSelfObs,
  checkText,
  fail,
  MAX_TIMER_MILLIS,
  show,
  warnOfUnknown,
} from '@otel-reservoir/common';
import { defaultExporter } from './default-exporter.ts';
import type {
  Fleet,
  ReservoirSpanProcessorOptions as Options,
  WeightAttribute,
} from './options.ts';

/** The method by which a processor joins a fleet. It is registered, so that ESM and CJS builds agree. */
export const JOIN_FLEET: unique symbol = Symbol.for('otel-reservoir.join-fleet');

type WithoutDefault =
  'stratify' | 'weight' | 'share' | 'salt' | 'fleet' | 'onWindow' | 'selfObsMeterProvider';

/** The options, checked and with their defaults. A change of budget makes a new object. */
export type Settings = Readonly<
  Required<Omit<Options, WithoutDefault>> & Pick<Options, WithoutDefault>
>;

/** Checks an option or gives its default. `above` has the settings that precede it in `RULES`. */
type Rule<Value> = (name: string, value: Value | undefined, above: Settings) => Value;
type Amount = number | ((above: Settings) => number);

const WEIGHT_ATTRIBUTES: readonly WeightAttribute[] = ['honeycomb', 'tempo', 'azure'];
/** A `Map` holds no more than 2^24 entries, and ours holds open, held and kept traces. */
const MAX_TRACES = 4_000_000;
const DEFAULT_SPANS = 55_000;
const DEFAULT_BYTES = 80 * 2 ** 20;
const SMALLEST_TRACE_BYTES = 150;
// Below these, not even one span would fit. They also catch a number that was meant in megabytes.
const MIN_BYTES = 1000;
const MIN_BUFFERED_BYTES = 100_000;

const RULES: { readonly [Name in keyof Settings]-?: Rule<Settings[Name]> } = {
  spansPerWindow: integer(Infinity),
  bytesPerWindow: integer(Infinity, MIN_BYTES),
  tracesPerWindow: integer((s) => (mostSpans(s) < Infinity ? Math.min(mostSpans(s), 10_000) : 100)),
  windowMillis: millis(60_000),
  stratify: checkCallback,
  weight: checkCallback,
  exclude: (name, list) => checkList(name, list as string[]).map((one) => checkText(name, one)),
  share: checkCallback,
  maxStrata: integer(
    (s) => defaultMaxStrata(s.tracesPerWindow),
    0,
    (s) => s.tracesPerWindow - 1,
  ),
  upstreamRatio: checkRatio,
  salt: (name, salt) => (salt === undefined ? undefined : checkText(name, salt)),
  weightAttributes: checkWeightAttributes,
  fleet: checkFleet,
  onWindow: checkCallback,
  selfObsMeterProvider: (_name, provider) => checkSelfObs(provider),
  maxOpenTraces: integer(10_000, 1, MAX_TRACES),
  maxBufferedSpans: integer((s) => Math.max(DEFAULT_SPANS, usualSpans(s))),
  maxSpansPerTrace: integer(
    (s) => Math.min(10_000, Math.ceil(s.maxBufferedSpans / 2)),
    1,
    (s) => s.maxBufferedSpans,
  ),
  maxQueueSize: integer((s) => Math.max(DEFAULT_SPANS, s.maxBufferedSpans)),
  maxBufferedBytes: integer((s) => {
    const spans = Math.max(DEFAULT_SPANS, s.maxBufferedSpans, s.maxQueueSize);
    return Math.ceil(DEFAULT_BYTES * (spans / DEFAULT_SPANS));
  }, MIN_BUFFERED_BYTES),
  maxTraceAgeMillis: integer(300_000),
  lateSpanHorizonMillis: integer((s) => Math.max(300_000, 5 * s.windowMillis)),
  maxRememberedTraces: integer(
    (s) => Math.min(Math.max(100_000, 2 * s.tracesPerWindow), MAX_TRACES),
    1,
    MAX_TRACES,
  ),
  maxExportBatchSize: integer(512),
  maxExportBatchBytes: integer(3 * 2 ** 20, MIN_BYTES),
  exportTimeoutMillis: millis(30_000),
  maxRetryMillis: integer(900_000, 0),
  exportJitterMillis: millis(0, 0),
  flushTimeoutMillis: millis(15_000),
  exporter: (name, exporter) =>
    exporter === undefined
      ? defaultExporter()
      : checkMethods(name, exporter, 'a SpanExporter', ['export', 'shutdown']),
};

export function resolveSettings(options: Options): Settings {
  checkObject('options', options);
  if ('export' in options) fail('options', 'an object such as { exporter }', options);
  const settings: Record<string, unknown> = {};
  for (const [name, rule] of Object.entries(RULES) as [keyof Options, Rule<unknown>][])
    settings[name] = rule(name, options[name], settings as Settings);
  warnOfUnknown(options, Object.keys(RULES));
  // V8 stores an object that was filled in a loop as a hash table. Its copy is faster to read.
  return Object.freeze({ ...settings }) as Settings;
}

/** Whether anything could make one request of a trace fare differently from another. */
export function hasPolicy({ stratify, weight, exclude }: Settings): boolean {
  return stratify !== undefined || weight !== undefined || exclude.length > 0;
}

function integer(fallback: Amount, min = 1, max?: Amount): Rule<number> {
  return (name, value, above) => {
    const get = <T>(amount: Amount | T): number | T =>
      typeof amount === 'function' ? (amount as (above: Settings) => number)(above) : amount;
    return value === undefined ? get<never>(fallback) : checkInteger(name, value, min, get(max));
  };
}

function millis(fallback: number, min = 1): Rule<number> {
  return integer(fallback, min, MAX_TIMER_MILLIS);
}

/** The most spans that fit in the budget in spans or bytes. */
function mostSpans({ spansPerWindow, bytesPerWindow }: Settings): number {
  return Math.min(spansPerWindow, Math.ceil(bytesPerWindow / SMALLEST_TRACE_BYTES));
}

/** The spans that a window of this budget usually holds. */
function usualSpans(settings: Settings): number {
  const [most, traces] = [mostSpans(settings), settings.tracesPerWindow];
  return most < Infinity ? 2 * Math.min(most, 100 * traces) : 10 * traces;
}

function checkRatio(name: string, ratio: unknown = 1): number {
  return typeof ratio === 'number' && ratio > 0 && ratio <= 1
    ? ratio
    : fail(name, 'a number above 0 and at most 1', ratio);
}

function checkFleet(name: string, fleet: Fleet | undefined): Fleet | undefined {
  return fleet === undefined || JOIN_FLEET in Object(fleet)
    ? fleet
    : fail(name, 'a RedisFleet', fleet);
}

function checkWeightAttributes(name: string, backends: unknown = []): WeightAttribute[] {
  const rule = `an array of ${WEIGHT_ATTRIBUTES.map(show).join(', ')}`;
  if (!Array.isArray(backends)) fail(name, rule, backends);
  return backends.map(
    (backend) => WEIGHT_ATTRIBUTES.find((known) => known === backend) ?? fail(name, rule, backend),
  );
}
