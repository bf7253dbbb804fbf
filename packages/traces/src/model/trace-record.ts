import type { SpanContext } from '@opentelemetry/api';
import type { Candidate } from './candidate.ts';
import type { DropReason } from './counts.ts';
import type { TraceFollower } from './link.ts';
import { OpenSpans } from './open-spans.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Segment } from './segment.ts';

/** Stands in for an empty list. Lists that start with it are replaced, never pushed to. */
export const NONE: readonly never[] = [];

/** What this process knows of one trace ID. */
export class TraceRecord {
  readonly traceId: string;
  /** The part that began first. A span that is not known to be in another belongs to it. */
  readonly first: Part;
  /** Parts that have spans open, or spans that are yet to be judged. */
  activeParts = 0;
  /** Whether it has, or may have had, other parts than `first`. */
  hasOtherParts = false;
  /** How many times it has competed or been excluded, as far as is remembered. */
  competitions = 0;
  /** Those that are held or have won. Lost ones shrink to a note in the `TraceTable`. */
  candidates: readonly Candidate[] = NONE;
  /** Under a budget in spans or bytes: the claim to room for spans that come after it was stored. */
  late: Candidate | undefined = undefined;
  /** Judged spans that are neither sent nor dropped yet, oldest first. */
  segments: Segment[] | undefined = undefined;
  /** The `gate` of its next segment. */
  gate = 1;
  /** Whether some of its spans have been let go. */
  partial = false;
  /** Spans sent as context, against `maxSpansPerTrace`. */
  contextSpans = 0;
  /** One in how many traces like it the head sampler recorded, if that is remembered. */
  recordedOneIn: number | undefined = undefined;
  /** Set when stored spans could not be delivered. Its other spans go the same way. */
  lost: DropReason | undefined = undefined;
  /** The newest of those that want news of it. */
  follower: TraceFollower | undefined = undefined;
  // Its place in the `RecordIndex`.
  hash = 0;
  nextInBucket: TraceRecord | undefined = undefined;

  constructor(rootContext: SpanContext) {
    this.traceId = rootContext.traceId;
    this.first = new Part(this, rootContext);
  }
}

/** One request, message or job in this process. It gathers spans until it is judged, and again after. */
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
  /** The candidate whose fate its spans share, once it has been judged. */
  candidate: Candidate | undefined = undefined;
  /** Whether it was last judged with spans open. */
  judgedEarly = false;

  // These describe the spans that have ended since it was last judged.
  spans: ReadableSpan[] = [];
  /** The root, if it is among them. */
  root: ReadableSpan | undefined = undefined;
  hasError = false;
  loggedError: string | undefined = undefined;
  hasPriority = false;
  truncated = false;
  /** How many of them, from the first, have been measured. */
  measured = 0;
  /** The OTLP size of the measured ones. */
  bytes = 0;
  /** The heap that all of them retain. */
  retained = 0;

  // A part is active while it is in a `PartList`.
  list: { remove(part: Part): void } | undefined = undefined;
  previous: Part | undefined = undefined;
  next: Part | undefined = undefined;

  constructor(record: TraceRecord, rootContext: SpanContext) {
    this.record = record;
    this.rootContext = rootContext;
  }
}
