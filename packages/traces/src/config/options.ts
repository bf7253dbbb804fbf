import { defaultMaxStrata } from '@otel-reservoir/algorithms/internal';
import {
  byteSize,
  callback,
  fail,
  flag,
  instance,
  integer,
  meterProvider,
  millis,
  needing,
  oneOf,
  optional,
  secretText,
  parseEach,
  parseRatio,
  show,
  wordsOf,
  type OptionsOf,
  type Rule,
} from '@otel-reservoir/common';
import type { Share, Stratify, Weight } from '../policy/types.ts';
import type { SpanExporter } from '../span/sdk-types.ts';
import { defaultExporter } from './default-exporter.ts';
import { exclusions } from './exclude.ts';
import { parseShare, parseStratify, parseWeight } from './policies.ts';

export interface StratumReport {
  /** What `stratify` returned or `''`; else `'(overflow)'`, `'(overflow) error'` or `'(priority)'`. */
  readonly stratum: string;
  /** The readable text behind the digests in a name of `autoStrata()`. It is not exported. */
  readonly learned?: string;
  readonly seen: number;
  readonly kept: number;
  /** `kept / seen`: with weights, the average over the stratum. */
  readonly probability: number;
  /** How many of those seen had an error. Under `autoStrata()`, one that was handled does not count. */
  readonly failures: number;
}

/** What this process decided in one window. */
export interface WindowReport {
  readonly startTimeMillis: number;
  readonly endTimeMillis: number;
  /** Traces that competed. One that competed in two strata counts twice. */
  readonly seen: number;
  readonly kept: number;
  /** Traces left out by `exclude` or a weight of zero. They are not part of `seen`. */
  readonly excluded: number;
  /** Spans of the requests that were seen, and spans that were handed to the export queue, late ones included. */
  readonly spans: { readonly seen: number; readonly kept: number };
  /** Their size as uncompressed OTLP protobuf. `seen` is estimated from those kept. */
  readonly bytes: { readonly seen: number; readonly kept: number };
  /** Spans lost since the last report, by cause, such as `queue_full`. */
  readonly lost: Readonly<Record<string, number>>;
  readonly strata: readonly StratumReport[];
  /** In a fleet: its last known size, and false for `shared` if this member decided alone. */
  readonly fleet?: { readonly members: number; readonly shared: boolean };
}

/** A budget that processes share, such as `RedisFleet` from `otel-reservoir/redis`. */
export interface Fleet {
  readonly name: string;
}

/** The method by which a processor joins a fleet. It is registered, so that ESM and CJS builds agree. */
export const JOIN_FLEET: unique symbol = Symbol.for('otel-reservoir.join-fleet');

export type WeightAttribute = (typeof BACKENDS)[number];
export interface ReservoirSpanProcessorOptions extends OptionsOf<typeof TRACE_OPTIONS> {}
export interface SamplerOptions extends OptionsOf<typeof SAMPLER_OPTIONS> {}
/** What one window may send. The tightest of the three binds. */
export interface BudgetOptions extends Pick<ReservoirSpanProcessorOptions, Budget> {}

type Budget = 'tracesPerWindow' | 'spansPerWindow' | 'bytesPerWindow';
/** The settings that other settings' defaults and ranges follow from. */
type Sizes = Record<Budget | 'windowMillis' | 'maxBufferedSpans' | 'maxQueueSize', number>;

const BACKENDS = ['honeycomb', 'tempo', 'azure'] as const;
/** A `Map` holds no more than 2^24 entries, and ours holds open, held and kept traces. */
const MAX_TRACES = 4_000_000;
const DEFAULT_SPANS = 55_000;
const DEFAULT_BYTES = 80 * 2 ** 20;
const SMALLEST_TRACE_BYTES = 150;
// Below these, not even one span would fit. They also catch a number that was meant in megabytes.
const MIN_BYTES = 1000;
const MIN_BUFFERED_BYTES = 100_000;

export const TRACE_OPTIONS = {
  /** The most spans exported for one window, late ones included. Default: no limit. */
  spansPerWindow: integer(Infinity),
  /** The same in bytes of uncompressed OTLP protobuf, estimated to within 10%. Default: no limit. */
  bytesPerWindow: byteSize(Infinity, MIN_BYTES),
  /**
   * The most traces exported for one window. More cost more and estimate better. Default: 100, or
   * up to 10,000 if a budget in spans or bytes is given.
   */
  tracesPerWindow: integer<Sizes>((s) =>
    mostSpans(s) < Infinity ? Math.min(mostSpans(s), 10_000) : 100,
  ),
  /**
   * The length of a window, aligned to the wall clock. A longer one evens out bursts, but traces
   * arrive later and a crash loses more. Default: 60,000.
   */
  windowMillis: millis(60_000),
  /**
   * Names a trace's stratum. Strata share the budget fairly, which helps quiet ones and makes
   * whole-service estimates noisier. Default: one stratum.
   */
  stratify: callback<Stratify>(parseStratify),
  /**
   * A trace's chance relative to others in its stratum. Zero excludes it, from the counts too.
   * `Infinity` keeps it ahead of all others. Default: 1 for all, which makes each stratum's total exact.
   */
  weight: callback<Weight>(parseWeight),
  /**
   * Routes, paths and root span names to leave out, from the counts too. `*` stands for any text.
   * `kind:client` and the like leave out roots of that kind that have no parent. Default: none.
   */
  exclude: exclusions(),
  /**
   * A stratum's claim on the budget relative to others, above 0. Default: 1 for all, or under
   * `autoStrata()` the square root of an ordinary stratum's traffic.
   */
  share: needing('stratify', callback<Share>(parseShare)),
  /**
   * Ordinary strata, or those of one kind of outcome, that keep their names. More leave
   * fewer places for each. Below `tracesPerWindow`. Default: four fifths of it.
   */
  maxStrata: needing(
    'stratify',
    integer<Sizes>(
      (s) => defaultMaxStrata(s.tracesPerWindow),
      0,
      (s) => s.tracesPerWindow - 1,
    ),
  ),
  /**
   * The ratio of a sampler in front that writes no `th`. The count of a trace without `th` is
   * divided by it, and unsampled callers are followed. Default: 1.
   */
  upstreamRatio: ratio(),
  /**
   * A secret that is hashed with each trace ID to draw its random number, so that callers cannot
   * pick winning IDs. Services with the same salt agree. Default: none.
   */
  salt: optional(secretText()),
  /** Backends whose own weight attribute is added to every span. Default: none. */
  weightAttributes: backends(),
  /** Makes the budget that of all its members together. Default: none. */
  fleet: fleet(),
  /** Called when a window has been decided, and at shutdown. Default: none. */
  onWindow: callback<(report: WindowReport) => unknown>(),
  /** Receives the processor's own metrics, from its first span on. Default: none. */
  selfObsMeterProvider: meterProvider(),

  /**
   * Traces in progress. Beyond this the oldest is offered early, before its route or error may be
   * known. Raise it for more concurrent requests, at a cost in memory. Default: 10,000.
   */
  maxOpenTraces: integer(10_000, 1, MAX_TRACES),
  /**
   * Ended spans that wait for a decision. Beyond this, fewer traces are kept, with higher counts.
   * A span takes about 1 KiB. Default: 55,000, or ten per trace of the budget if that is more.
   */
  maxBufferedSpans: integer<Sizes>((s) => Math.max(DEFAULT_SPANS, usualSpans(s))),
  /**
   * Where a request is cut. It keeps its root and is marked `sampling.truncated`. Raising it lets
   * one trace cost more. Default: 10,000, or half of `maxBufferedSpans` if that is less.
   */
  maxSpansPerTrace: integer<Sizes>(
    (s) => Math.min(10_000, Math.ceil(s.maxBufferedSpans / 2)),
    1,
    (s) => s.maxBufferedSpans,
  ),
  /**
   * Kept spans that wait for the exporter. Beyond this the oldest traces are lost, so it must hold
   * a whole window, and raising it bridges a longer outage.
   * Default: 55,000, or `maxBufferedSpans` if that is more.
   */
  maxQueueSize: integer<Sizes>((s) => Math.max(DEFAULT_SPANS, s.maxBufferedSpans)),
  /**
   * The heap that spans may retain while they wait for a decision or for the exporter. Beyond it,
   * fewer traces are kept and the oldest queued ones are lost. Default: 80 MiB, or more in
   * proportion if the limits in spans are raised.
   */
  maxBufferedBytes: byteSize<Sizes>((s) => {
    const spans = Math.max(DEFAULT_SPANS, s.maxBufferedSpans, s.maxQueueSize);
    return Math.ceil(DEFAULT_BYTES * (spans / DEFAULT_SPANS));
  }, MIN_BUFFERED_BYTES),
  /**
   * A trace whose root is open for longer is offered as it is at the next boundary. Raising it
   * lets long jobs compete with their outcome, and delays their first spans. Default: 300,000.
   */
  maxTraceAgeMillis: millis(300_000, 1, Number.MAX_SAFE_INTEGER),
  /**
   * How long after a trace has competed its new spans are sure to follow the decision. Raising it
   * keeps more decisions in memory. Default: 300,000, or five windows if that is more.
   */
  lateSpanHorizonMillis: millis<Sizes>(
    (s) => Math.max(300_000, 5 * s.windowMillis),
    1,
    Number.MAX_SAFE_INTEGER,
  ),
  /**
   * Trace IDs that are remembered within the horizon, at 36 bytes each. A further request of a trace
   * that has been forgotten competes anew, and is not marked as lacking the earlier ones.
   * Default: 100,000, or twice the budget if that is more.
   */
  maxRememberedTraces: integer<Sizes>(
    (s) => Math.min(Math.max(100_000, 2 * s.tracesPerWindow), MAX_TRACES),
    1,
    MAX_TRACES,
  ),

  /** Spans in one export. More mean fewer requests and longer event-loop pauses. Default: 512. */
  maxExportBatchSize: integer(512),
  /**
   * Bytes in one export, as uncompressed OTLP protobuf and to within 10%. A larger span goes alone.
   * Keep it under the receiver's limit, which for gRPC is usually 4 MiB. Default: 3 MiB.
   */
  maxExportBatchBytes: byteSize(3 * 2 ** 20, MIN_BYTES),
  /**
   * How long an export may take before it is tried again. Keep it above the exporter's own
   * timeout: a lower one makes duplicates. Default: 30,000.
   */
  exportTimeoutMillis: millis(30_000),
  /** How long a trace is retried before it is given up; 0 never retries. Default: 900,000. */
  maxRetryMillis: millis(900_000, 0, Number.MAX_SAFE_INTEGER),
  /**
   * A window's export waits a random time up to this, so that a fleet does not export in the same
   * instant. Default: 0.
   */
  exportJitterMillis: millis(0, 0),
  /** How long `forceFlush` and `shutdown` may take before they reject. Default: 15,000. */
  flushTimeoutMillis: millis(15_000),
  /** Where kept spans go. Default: OTLP/HTTP, set up from the `OTEL_EXPORTER_OTLP_*` variables. */
  exporter: spanExporter(),
};

export const SAMPLER_OPTIONS = {
  /**
   * The i-th trace of a window is recorded with probability `min(1, recordFirst / i)`. Raising it
   * costs CPU and lets strata and weights find more rare traffic. At least the budget.
   * Default: twice the budget.
   */
  recordFirst: integer<Sizes>(
    (s) => 2 * s.tracesPerWindow,
    (s) => s.tracesPerWindow,
  ),
  /**
   * Treats a request whose caller did not sample it like any other, and passes the head sampler's
   * decision on in place of the caller's. Default: false.
   */
  ignoreSampledFlag: flag(),
};

/** The most spans that fit in the budget in spans or bytes. */
function mostSpans({ spansPerWindow, bytesPerWindow }: Sizes): number {
  return Math.min(spansPerWindow, Math.ceil(bytesPerWindow / SMALLEST_TRACE_BYTES));
}

/** The spans that a window of this budget usually holds. */
function usualSpans(sizes: Sizes): number {
  const [most, traces] = [mostSpans(sizes), sizes.tracesPerWindow];
  return most < Infinity ? 2 * Math.min(most, 100 * traces) : 10 * traces;
}

function ratio(): Rule<number> {
  return {
    parse: parseRatio,
    resolve: (name, value = 1) =>
      typeof value === 'number' && value > 0 && value <= 1
        ? value
        : fail(name, 'a number above 0 and at most 1', value),
  };
}

function backends(): Rule<readonly WeightAttribute[]> {
  const rule = `an array of ${BACKENDS.map(show).join(', ')}`;
  return {
    parse: (text, source) => parseEach(wordsOf(text), oneOf(BACKENDS), source),
    resolve: (name, list: unknown = []) =>
      Array.isArray(list)
        ? list.map((one) => BACKENDS.find((known) => known === one) ?? fail(name, rule, one))
        : fail(name, rule, list),
  };
}

function fleet(): Rule<Fleet | undefined> {
  return {
    resolve: (name, value) =>
      value === undefined || JOIN_FLEET in Object(value)
        ? value
        : fail(name, 'a RedisFleet', value),
  };
}

function spanExporter(): Rule<SpanExporter> {
  const given = instance<SpanExporter>('a SpanExporter', 'export', 'shutdown');
  return { resolve: (name, value = defaultExporter(), above) => given.resolve(name, value, above) };
}
