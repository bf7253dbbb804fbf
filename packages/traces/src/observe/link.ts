// What the other workspace packages may know of a processor. None of it is public.
import type { Attributes, SpanContext } from '@opentelemetry/api';
import type { ExportResult } from '@opentelemetry/core';
import { fail, Instances, type EndingQueue } from '@otel-reservoir/common';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Budget } from '../config/budget.ts';

/** A registered symbol, so that the ESM and CJS builds of this package work with each other. */
export const TRACE_LINK: unique symbol = Symbol.for('otel-reservoir.trace-link');

export interface TraceLink {
  readonly windowMillis: number;
  /** The budget that the processor started with. */
  readonly budget: Budget;
  readonly fates: TraceFates;
  readonly ending: TraceEnding;
  readonly upstreamRatio: number;
  /** Makes spans compete that are recorded but not sampled. */
  adoptUnsampled(): void;
  /** Has the next request leave at once under `autoStrata()`, so that a new set-up soon shows that it works. */
  favourFirstRequest(): void;
  /** What the option `weightAttributes` adds to something with this count. A count of 0 gets nothing. */
  weightAttributes(count: number, traceId: string): Attributes;
}

/**
 * - `held`: its spans are open or wait for a decision.
 * - `stored`: it has won a place, so its spans are exported or on their way.
 * - `dropped`: it lost, was excluded or could not be delivered.
 * - `unknown`: the processor never saw it, or has forgotten it.
 */
export type Fate = 'held' | 'stored' | 'dropped' | 'unknown';

/** What exemplars and logs need: what becomes of each trace. */
export interface TraceFates {
  fate(span: SpanContext): Fate;
  /** Whether the span has the very resource of one that the processor has seen, and so its provider. */
  isOwn(span: object): boolean;
  /** The source's follower of a held or stored trace, made at first use. Other traces have none. */
  follow<F extends TraceFollower>(span: SpanContext, source: FollowerSource<F>): F | undefined;
  /**
   * The adjusted count of the span whose `spanContext()` is this very object, once the exporter has
   * acknowledged it. It is noted only while there is a subscriber.
   */
  countOf(span: SpanContext): number | undefined;
  /** Tells the span's request, unless it has already competed, that an error of this kind was logged. */
  noteLoggedError(span: SpanContext, kind: string): void;
  /** Starts the window clock if it is not running. Returns a function that unsubscribes. */
  subscribe(observer: TraceObserver): () => void;
  /**
   * Resolves when all that is decided or being decided now (by a boundary, a flush or shutdown) has
   * been acknowledged or given up, or as soon as an export attempt fails. It never rejects. It is
   * as slow as the exporter, so callers set their own deadline.
   */
  settled(): Promise<void>;
}

/** Callbacks run inside the processor's own work: they must be quick and start no spans. */
export interface TraceObserver {
  /** A window has just closed. `settled()` now covers its traces. */
  onBoundary?(): void;
  /** An attempt to export spans has ended. A failed one has an `error`, and may be tried again. */
  onExport?(result: ExportResult): void;
  /** The processor is about to stop. Spans that end during this call still count. */
  onStopping?(): void;
}

export interface FollowerSource<F extends TraceFollower> {
  createFollower(nextFollower: TraceFollower | undefined): F;
}

/** Gets the news of one trace, which holds it. Its callbacks are bound by an observer's rules. */
export interface TraceFollower {
  readonly source: FollowerSource<TraceFollower>;
  /** The follower that the trace had before this one. */
  readonly nextFollower: TraceFollower | undefined;
  /** The exporter acknowledged this span of the trace, with this adjusted count. */
  onSpanExported(span: SpanContext, count: number): void;
  /**
   * The trace will export nothing more: it lost its place, was lost, or was forgotten. This comes
   * exactly once, at the latest at shutdown. For a stored trace it comes after the late-span horizon.
   */
  onGone(): void;
}

/** Runs a script on the client's server and blocks until it answers. Undefined if it does not. */
export type AskRedis = (
  client: object,
  source: string,
  keys: string[],
  values: string[],
) => number[] | undefined;

/** What a process that is ending needs. */
export interface TraceEnding {
  /** Holds the spans of stored traces until the exporter has acknowledged them. */
  readonly queue: EndingQueue<ReadableSpan[]>;
  subscribe(observer: TraceObserver): () => void;
  /** A flush that holds places back for the traces that may follow, as the window's later ones do. */
  flushSparingly(reason?: 'sparing' | 'paced'): Promise<void>;
  /** Makes the processor's `forceFlush` do nothing, until the function that it returns is called. */
  postponeFlushes(): () => void;
  /** The spans of this trace, or of all, that have started and not ended. */
  openSpans(traceId?: string): ReadableSpan[];
  /** The spans of requests that ended a moment ago. All that ended with an exception are there. */
  justEnded(): ReadableSpan[];
  /** Keeps the trace's open and just ended requests ahead of all others, within the cap. */
  favour(traceId: string): void;
  /** Stops the processor, decides the last window at once, and queues its winners. */
  decideLastWindow(ask?: AskRedis): void;
}

/** The ending of every processor in the thread. */
export const PROCESSORS: Instances<TraceEnding> = new Instances('trace-endings');

/** The link of a processor from any copy of this package, or undefined for anything else. */
export function linkOf(processor: unknown): TraceLink | undefined {
  return (processor as { [TRACE_LINK]?: TraceLink } | null | undefined)?.[TRACE_LINK];
}

/** The link of the processor that was passed as the option `traces`. */
export function checkTraces(traces: unknown): TraceLink {
  return linkOf(traces) ?? fail('traces', 'a ReservoirSpanProcessor', traces);
}
