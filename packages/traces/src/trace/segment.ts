import type { SpanContext } from '@opentelemetry/api';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Claim } from './claim.ts';
import type { Offer, Request } from './request.ts';

/** The heap of a segment itself, with its request, its claim and its place in the export queue. */
const SEGMENT_HEAP = 1500;

/** The time between two closes. */
export interface Period {
  readonly index: number;
  /** Whether the close that ends it has been decided. In a fleet that takes a while. */
  isDecided: boolean;
}

/** How an offer enters the window: with a claim of its own, or behind an earlier one of its trace. */
export interface Entry {
  readonly claim: Claim;
  readonly competes: boolean;
  // The rest is what is counted of it, if it competes.
  readonly stratum: string;
  readonly learned: string | undefined;
  readonly hasFailed: boolean;
}

/** Spans of one request that were offered together, and may yet be sent. They share one fate. */
export class Segment {
  readonly request: Request;
  readonly claim: Claim;
  /** Whether the request made that claim with these spans. Otherwise they only follow it. */
  readonly competes: boolean;
  /** The span that is to carry the stratum's name and the outcome. It may end later. */
  readonly root: SpanContext;
  readonly period: Period;
  /** When it was offered, on the monotonic clock. */
  readonly since: number;
  /** Its trace's `activations` by then. */
  readonly activations: number;
  /** The chance that it was still held when its trace's next request began, if none was active before. */
  chanceHeld = 1;
  spans: ReadableSpan[];
  /** The heap that they retain. */
  readonly retained: number;
  /** The chance of being exported that the trace's other winners give it, or 0 if they give none. */
  sharedProbability = 0;

  // These matter under a budget in spans or bytes.
  /** Its claim to room, if its trace was already stored. */
  late: Claim | undefined = undefined;
  /** The most that a decision lets its probability be, or 0 while none has paid for it. */
  paidUpTo = 0;
  /** The OTLP size that the spans will have once they are stamped, or 0 until that is worked out. */
  bytes = 0;
  /** The part of `bytes` that is its share of a request's resource and scopes. */
  envelopeBytes = 0;
  /** If it was cut: the spans that were sampled, and how many each stands for. */
  thinned: Map<SpanContext, number> | undefined = undefined;

  constructor(offer: Offer, entry: Entry, period: Period, now: number) {
    const { request } = offer;
    this.request = request;
    this.claim = entry.claim;
    this.competes = entry.competes;
    this.root = entry.competes ? offer.root.spanContext() : request.root;
    this.period = period;
    this.since = now;
    this.activations = request.trace.activations;
    this.spans = offer.spans;
    this.retained = offer.retained + SEGMENT_HEAP;
    this.share(request.trace.news?.sharedProbability ?? 0);
  }

  /**
   * Whether these spans are sure to be kept for as long as that claim is alive, because its request had
   * begun when they were offered. Only then can that claim pay for them, whatever the trace's key.
   */
  isCoveredBy(claim: Claim): boolean {
    return claim === this.claim || claim.ordinal <= this.activations;
  }

  /** A probability that is below its random number is not why it is here, as when a member has another `salt`. */
  share(probability: number): void {
    if (this.claim.prior.u <= probability)
      this.sharedProbability = Math.max(this.sharedProbability, probability);
  }
}
