import type { SpanContext } from '@opentelemetry/api';
import type { ExportResult } from '@opentelemetry/core';
import { fail, Instances } from '@otel-reservoir/common';
import type { Budget } from './budget.ts';
import type { AskRedis } from './fleet.ts';
import type { ReadableSpan, Sampler, SpanExporter } from './sdk-types.ts';

/**
 * The key under which a processor offers its {@link TraceLink}. It is a registered symbol, so that
 * the ESM and CJS builds of this package work with each other.
 */
export const TRACE_LINK: unique symbol = Symbol.for('otel-reservoir.trace-link');

/** Callbacks run inside the processor's own work: they must be quick and start no spans. */
export interface TraceObserver {
  /** A window has just closed. `settled()` now covers its traces. */
  onBoundary?(): void;
  /** An attempt to export spans has ended. A failed one has an `error`, and may be tried again. */
  onExport?(result: ExportResult): void;
  /** The processor is about to stop. Spans that end during this call still count. */
  onStopping?(): void;
}

/** Gets the news of one trace. Its callbacks are bound by the same rules. */
export interface TraceFollower {
  /** The follower that the trace had before this one. */
  readonly nextFollower: TraceFollower | undefined;
  /** The exporter acknowledged this span of the trace. */
  onSpanExported(span: SpanContext): void;
  /**
   * The trace will export nothing more: it lost its place, was lost, or was forgotten. This comes
   * exactly once, at the latest at shutdown. For a kept trace it comes after the late-span horizon.
   */
  onGone(): void;
}

/** A trace holds its own followers, so that they need no table by trace ID. */
export interface FollowedTrace {
  /** The newest follower. Put another in its place to follow the trace. */
  follower: TraceFollower | undefined;
}

/** What the other workspace packages may know of a processor. Not public. */
export interface TraceLink {
  readonly windowMillis: number;
  /** The budget that the processor started with. */
  readonly budget: Budget;
  readonly exporter: SpanExporter;
  /** The trace with this ID, unless it is unknown, dropped or lost. */
  find(traceId: string): FollowedTrace | undefined;
  /** Whether the exporter has acknowledged the span whose `spanContext()` is this very object. */
  wasExported(span: SpanContext): boolean;
  /** Starts the window clock if it is not running. Returns a function that unsubscribes. */
  subscribe(observer: TraceObserver): () => void;
  /**
   * Resolves when all that is decided or being decided now (by a boundary, a flush or shutdown) has
   * been acknowledged or given up, or as soon as an export attempt fails. It never rejects. It is
   * as slow as the exporter, so callers set their own deadline.
   */
  settled(): Promise<void>;
  /** A flush that holds places back for the traces that may follow, as the window's later ones do. */
  flushSparingly(): Promise<void>;
  /** Makes the processor's `forceFlush` do nothing, until the function that it returns is called. */
  postponeFlushes(): () => void;
  /** The spans of this trace, or of all, that have started and not ended: up to 128 of each request. */
  openSpans(traceId?: string): ReadableSpan[];
  /** The spans of requests that ended a moment ago. All that ended with an exception are there. */
  justEnded(): ReadableSpan[];
  /** Keeps the trace's open and just ended requests ahead of all others, within the cap. */
  favour(traceId: string): void;
  /** Stops the processor, decides the last window at once, and queues its winners. */
  decideLastWindow(ask?: AskRedis): void;
  /**
   * Empties the export queue at once, the batch in flight included, for a process that is ending.
   * The spans are stamped, and each batch is within the limits of one export.
   */
  takeUndelivered(): ReadableSpan[][];
  /** Tells the observers how the export of what was taken ended, and which spans have arrived. */
  acknowledge(spans: readonly ReadableSpan[], result: ExportResult): void;
  /** Stands in for the SDK's default sampler, so that unsampled callers are noticed or overruled. */
  createParentSampler(ignoreSampledFlag: boolean): Sampler;
}

/** The link of every processor in the thread. */
export const PROCESSORS: Instances<TraceLink> = new Instances('processors');

/** The link of a processor from any copy of this package, or undefined for anything else. */
export function linkOf(processor: unknown): TraceLink | undefined {
  return (processor as { [TRACE_LINK]?: TraceLink } | null | undefined)?.[TRACE_LINK];
}

/** The link of the processor that was passed as the option `traces`. */
export function checkTraces(traces: unknown): TraceLink {
  return linkOf(traces) ?? fail('traces', 'a ReservoirSpanProcessor', traces);
}
