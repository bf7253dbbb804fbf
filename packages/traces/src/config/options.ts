import type { MeterProvider } from '@opentelemetry/api';
import type { Share, Stratify, Weight } from '../policy/types.ts';
import type { SpanExporter } from '../span/sdk-types.ts';

export interface StratumReport {
  /** What `stratify` returned or `''`; else `'(overflow)'`, `'(overflow) error'` or `'(priority)'`. */
  readonly stratum: string;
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

export type WeightAttribute = 'honeycomb' | 'tempo' | 'azure';

/** What one window may send. The tightest of the three binds. */
export interface BudgetOptions {
  /**
   * The most traces exported for one window. More cost more and estimate better. Default: 100, or
   * up to 10,000 if a budget in spans or bytes is given.
   */
  tracesPerWindow?: number;
  /** The most spans exported for one window, late ones included. Default: no limit. */
  spansPerWindow?: number;
  /** The same in bytes of uncompressed OTLP protobuf, estimated to within 10%. Default: no limit. */
  bytesPerWindow?: number;
}

export interface ReservoirSpanProcessorOptions extends BudgetOptions {
  /** Where kept spans go. Default: OTLP/HTTP, set up from the `OTEL_EXPORTER_OTLP_*` variables. */
  exporter?: SpanExporter;
  /**
   * The length of a window, aligned to the wall clock. A longer one evens out bursts, but traces
   * arrive later and a crash loses more. Default: 60,000.
   */
  windowMillis?: number;
  /**
   * Names a trace's stratum. Strata share the budget fairly, which helps quiet ones and makes
   * whole-service estimates noisier. Default: one stratum.
   */
  stratify?: Stratify;
  /**
   * A trace's chance relative to others in its stratum. Zero excludes it, from the counts too.
   * `Infinity` keeps it ahead of all others. Default: 1 for all, which makes each stratum's total exact.
   */
  weight?: Weight;
  /**
   * Routes, paths and root span names to leave out, from the counts too. `*` stands for any text.
   * `kind:client` and the like leave out roots of that kind that have no parent. Default: none.
   */
  exclude?: readonly string[];
  /** A stratum's claim on the budget relative to others, above 0. Default: 1 for all. */
  share?: Share;
  /**
   * Strata with their own name in a window; further ones share an overflow stratum. More leave
   * fewer places for each. Below `tracesPerWindow`. Default: four fifths of it.
   */
  maxStrata?: number;
  /**
   * The ratio of a sampler in front that writes no `th`, such as `TraceIdRatioBasedSampler`.
   * The count of a trace that arrives without `th` is divided by it. Default: 1.
   */
  upstreamRatio?: number;
  /**
   * A secret that is hashed with each trace ID to draw its random number, so that callers cannot
   * pick winning IDs. Services with the same salt agree. Exported spans then carry no `th`.
   * Default: none, the number is read from the trace.
   */
  salt?: string;
  /** Backends whose own weight attribute is added to every span. Default: none. */
  weightAttributes?: readonly WeightAttribute[];
  /** Makes the budget that of all its members together. Default: none. */
  fleet?: Fleet;
  /** Called when a window has been decided, and at shutdown. Default: none. */
  onWindow?: (report: WindowReport) => unknown;
  /** Receives the processor's own metrics, from its first span on. Default: none. */
  selfObsMeterProvider?: MeterProvider;

  /**
   * Traces in progress. Beyond this the oldest is offered early, before its route or error may be
   * known. Raise it for more concurrent requests, at a cost in memory. Default: 10,000.
   */
  maxOpenTraces?: number;
  /**
   * Where a trace is cut. It keeps its root and is marked `sampling.truncated`. Raising it lets
   * one trace cost more. Default: 10,000, or half of `maxBufferedSpans` if that is less.
   */
  maxSpansPerTrace?: number;
  /**
   * Ended spans that wait for a decision. Beyond this, fewer traces are kept, with higher counts.
   * A span takes about 1 KiB. Default: 55,000, or ten per trace of the budget if that is more.
   */
  maxBufferedSpans?: number;
  /**
   * The heap that spans may retain while they wait for a decision or for the exporter. Beyond it,
   * fewer traces are kept and the oldest queued ones are lost. Default: 80 MiB, or more in
   * proportion if the limits in spans are raised.
   */
  maxBufferedBytes?: number;
  /**
   * A trace whose root is open for longer is offered as it is at the next boundary. Raising it
   * lets long jobs compete with their outcome, and delays their first spans. Default: 300,000.
   */
  maxTraceAgeMillis?: number;
  /**
   * How long after a trace has competed its new spans are sure to follow the decision. Raising it
   * keeps more decisions in memory. Default: 300,000, or five windows if that is more.
   */
  lateSpanHorizonMillis?: number;
  /**
   * Decisions remembered within the horizon: this many of dropped traces (about 30 bytes each) and
   * this many of kept ones. A dropped trace that returns after it is forgotten counts twice.
   * Default: 100,000, or twice the budget if that is more.
   */
  maxRememberedTraces?: number;

  /**
   * Kept spans that wait for the exporter. Beyond this the oldest traces are lost, so it must hold
   * a whole window, and raising it bridges a longer outage.
   * Default: 55,000, or `maxBufferedSpans` if that is more.
   */
  maxQueueSize?: number;
  /** Spans in one export. More mean fewer requests and longer event-loop pauses. Default: 512. */
  maxExportBatchSize?: number;
  /**
   * Bytes in one export, as uncompressed OTLP protobuf and to within 10%. A larger span goes alone.
   * Keep it under the receiver's limit, which for gRPC is usually 4 MiB. Default: 3 MiB.
   */
  maxExportBatchBytes?: number;
  /**
   * How long an export may take before it is tried again. Keep it above the exporter's own
   * timeout: a lower one makes duplicates. Default: 30,000.
   */
  exportTimeoutMillis?: number;
  /** How long a trace is retried before it is given up; 0 never retries. Default: 900,000. */
  maxRetryMillis?: number;
  /**
   * A window's export waits a random time up to this, so that a fleet does not export in the same
   * instant. Default: 0.
   */
  exportJitterMillis?: number;
  /** How long `forceFlush` and `shutdown` may take before they reject. Default: 15,000. */
  flushTimeoutMillis?: number;
}

export interface SamplerOptions {
  /**
   * The i-th trace of a window is recorded with probability `min(1, recordFirst / i)`. Raising it
   * costs CPU and lets strata and weights find more rare traffic. At least the budget.
   * Default: twice the budget.
   */
  recordFirst?: number;
  /**
   * Treats a request whose caller did not sample it like any other, for use behind a proxy that
   * sets that flag at random. Default: false.
   */
  ignoreSampledFlag?: boolean;
}
