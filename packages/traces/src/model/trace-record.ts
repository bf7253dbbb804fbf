import type { SpanContext } from '@opentelemetry/api';
import type { DropReason } from './counts.ts';
import type { ReadableSpan } from './sdk-types.ts';
import type { Incoming } from '../tracestate/trace-state.ts';

/** What a held trace's count will be worked out from. */
export interface Odds {
  readonly incoming: Incoming;
  readonly weight: number;
  /** The probability of earlier sampling by the same random number. Ours is capped by it. */
  readonly ceiling: number;
  /** The probability of earlier sampling by an independent one. Ours is multiplied by it. */
  readonly factor: number;
}

/** What every exported span of a kept trace will say. */
export interface Decision {
  readonly odds: Odds;
  readonly stratum: string;
  /** The probability that `th` states. */
  readonly probability: number;
  readonly count: number;
}

/** One trace in this process: `open`, then `held` while it competes, then `kept` or `dropped`. */
export class TraceRecord {
  readonly rootContext: SpanContext;
  state: 'open' | 'held' | 'kept' | 'dropped' = 'open';
  /** Released once the trace is offered. */
  root: ReadableSpan | undefined;
  rootEnded = false;
  /** Ended spans that wait for the decision. */
  spans: ReadableSpan[] = [];
  openSpans = 0;
  /** Spans taken in its whole life, against `maxSpansPerTrace`. */
  acceptedSpans = 0;
  hasError = false;
  truncated = false;
  odds: Odds | undefined;
  decision: Decision | undefined;
  /** Set when a kept trace could not be delivered. Its other spans go the same way. */
  lost: DropReason | undefined;
  /** Whether an observer wants news of it. */
  followed = false;
  /** When it was opened or decided, in whole milliseconds on the monotonic clock. */
  since: number;
  /** The generation of the table's memory in which it competed. */
  generation = 0;
  /** Whether it competed with spans open, and some still are. */
  straggling = false;
  // Links of the `RecordList` that it is in.
  previous: TraceRecord | undefined;
  next: TraceRecord | undefined;

  constructor(root: ReadableSpan, rootContext: SpanContext, now: number) {
    this.root = root;
    this.rootContext = rootContext;
    this.since = Math.floor(now);
  }
}
