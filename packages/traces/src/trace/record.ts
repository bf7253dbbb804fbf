import type { SpanContext } from '@opentelemetry/api';
import type { LinkedList, QueueLoss } from '@otel-reservoir/common';
import type { TraceFollower } from '../observe/link.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { envelopeBytes } from '../span/size.ts';
import type { Candidate, Contender, Measure } from '../window/candidate.ts';
import { OpenSpans } from './open-spans.ts';
import type { Segment } from './segment.ts';

/** Stands in for an empty list. Lists that start with it are replaced, never pushed to. */
export const NONE: readonly never[] = [];

/**
 * - `open`: none of its requests has competed yet.
 * - `competing`: one of them holds a place, and none has won.
 * - `beaten`: all that competed have lost or were excluded. A further one may still compete.
 * - `stored`: one has won, here or in another member of the fleet.
 * - `lost`: it was stored, but its spans could not be delivered. Its other spans go the same way.
 */
export type TraceState = 'open' | 'competing' | 'beaten' | 'stored' | 'lost';

/** What is remembered of a trace that had been let go, and has come back. */
export interface History {
  readonly competitions: number;
  readonly partial: boolean;
  readonly loss: QueueLoss | undefined;
  readonly recordedOneIn: number;
  /** The candidate of its first part. */
  readonly candidate: Candidate | undefined;
}

/** What this process knows of one trace ID. */
export class TraceRecord implements Contender {
  readonly traceId: string;
  /** The part that began first. A span that is not known to be in another belongs to it. */
  readonly first: Part;
  /** One in how many traces like it the head sampler recorded, if that is remembered. */
  readonly recordedOneIn: number | undefined;

  // Only `Fates` writes these.
  fate: TraceState;
  /** The mark `sampling.partial`: some of its spans are gone, or may not follow those that leave. */
  partial: boolean;
  /** Why stored spans of it could not be delivered. */
  loss: QueueLoss | undefined;
  competitions: number;
  /** Those that are held or have won. Losers shrink to a note in the `TraceTable`. */
  candidates: readonly Candidate[] = NONE;
  /** Under a budget in spans or bytes: the claim to room for spans that come after it was stored. */
  late: Candidate | undefined = undefined;
  /** Spans that have been offered, and are neither sent nor dropped yet. The oldest are first. */
  segments: Segment[] | undefined = undefined;
  /** Spans kept as context, against `maxSpansPerTrace`. */
  contextSpans = 0;
  /** The newest of those that want news of it. */
  follower: TraceFollower | undefined = undefined;

  // Only the `Assembler` and its `PartFinder` write these.
  /** Parts that have spans open, or spans that are yet to be offered. */
  activeParts = 0;
  /** Whether it has, or may have had, other parts than `first`. */
  hasOtherParts: boolean;

  // Its places in the `TraceTable`.
  home = 0;
  fingerprint = 0;
  nextInBucket: TraceRecord | undefined = undefined;
  previous: TraceRecord | undefined = undefined;
  next: TraceRecord | undefined = undefined;

  constructor(rootContext: SpanContext, history: History | undefined) {
    this.traceId = rootContext.traceId;
    this.first = new Part(this, rootContext);
    this.hasOtherParts = this.first.rootEnded = history !== undefined;
    this.first.candidate = history?.candidate;
    this.recordedOneIn = history?.recordedOneIn;
    this.fate = history ? 'beaten' : 'open';
    this.partial = history?.partial ?? false;
    this.loss = history?.loss;
    this.competitions = history?.competitions ?? 0;
  }

  sizeIn(measure: Measure): number {
    let total = 0;
    for (const segment of this.segments ?? NONE)
      total += measure === 'spans' ? segment.spans.length : segment[measure];
    return total;
  }

  envelopeBytes(): number {
    return envelopeBytes(this.segments?.[0]!.spans ?? NONE);
  }
}

/** One request, message or job in this process. It gathers spans until it is offered, and again after. */
export class Part {
  record: TraceRecord;
  readonly rootContext: SpanContext;
  readonly open: OpenSpans = new OpenSpans();
  /** The ID of the root's parent, if it has one. */
  callerSpanId: string | undefined = undefined;
  rootEnded = false;
  /** When it last became active, in whole milliseconds on the monotonic clock. */
  since = 0;
  /** When its last open span ended, likewise. */
  quietSince = 0;
  /** The candidate whose fate its spans share, once it has been offered. */
  candidate: Candidate | undefined = undefined;
  /** Whether it was last offered with spans open. */
  offeredEarly = false;

  // These describe the spans that have ended since it was last offered.
  spans: ReadableSpan[] = [];
  /** The root, if it is among them. */
  root: ReadableSpan | undefined = undefined;
  hasError = false;
  loggedError: string | undefined = undefined;
  hasPriority = false;
  /** Whether one was left out or shortened. */
  isCut = false;
  /** How many of them, from the first, have had their texts copied. */
  copied = 0;
  /** The heap that they retain. */
  retained = 0;

  // A part is active while it is in one of the assembler's lists.
  list: LinkedList<Part> | undefined = undefined;
  previous: Part | undefined = undefined;
  next: Part | undefined = undefined;

  constructor(record: TraceRecord, rootContext: SpanContext) {
    this.record = record;
    this.rootContext = rootContext;
  }
}
