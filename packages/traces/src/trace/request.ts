import type { SpanContext } from '@opentelemetry/api';
import type { LinkedList } from '@otel-reservoir/common';
import { emptyList } from '../config/lists.ts';
import type { ObservedTrace } from '../policy/types.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Claim } from './claim.ts';
import { OpenSpans } from './open-spans.ts';
import type { TraceRecord } from './record.ts';

/**
 * One request, message or job in this process. It gathers spans until it is offered, and again if
 * more follow. It lives for as long as the application keeps one of its spans.
 */
export class Request {
  trace: TraceRecord;
  readonly root: SpanContext;
  /** The ID of the root's parent, if it has one. */
  readonly callerSpanId: string | undefined;
  readonly open: OpenSpans = new OpenSpans();
  rootEnded = false;
  /** Its trace's `activations` when it last became active. */
  ordinal = 0;
  // These times are whole milliseconds on the monotonic clock.
  beganAt: number;
  activeSince = 0;
  quietSince = 0;
  /** The claim whose fate its spans share, once it has been offered. */
  claim: Claim | undefined = undefined;
  /** How many of its spans have been offered, against `maxSpansPerTrace`. */
  offered = 0;
  /** Whether a span was left out or shortened. */
  isCut = false;

  // These describe the spans that have ended since it was last offered.
  spans: ReadableSpan[] = emptyList();
  /** The root, if it is among them. */
  rootSpan: ReadableSpan | undefined = undefined;
  hasError = false;
  loggedError: ObservedTrace['loggedError'] = undefined;
  hasPriority = false;
  /** How many of them, from the first, have had their texts copied. */
  copied = 0;
  /** The heap that they retain. */
  retained = 0;

  // A request is active while it is in one of the intake's lists.
  list: LinkedList<Request> | undefined = undefined;
  previous: Request | undefined = undefined;
  next: Request | undefined = undefined;

  constructor(
    trace: TraceRecord,
    root: SpanContext,
    callerSpanId: string | undefined,
    now: number,
  ) {
    this.trace = trace;
    this.root = root;
    this.callerSpanId = callerSpanId;
    this.beganAt = now;
  }
}

/** The ended spans that a request hands over. The user's `stratify` and `weight` get this object. */
export interface Offer extends ObservedTrace {
  readonly request: Request;
  readonly spans: ReadableSpan[];
  /** The heap that they retain. */
  readonly retained: number;
  readonly hasPriority: boolean;
}
