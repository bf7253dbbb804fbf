import type { SpanContext } from '@opentelemetry/api';
import type { Candidate } from './candidate.ts';
import { HeldSpan } from '../span/held-span.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Part, TraceRecord } from './trace-record.ts';

/** The heap of a segment itself, with its place in the export queue. */
const SEGMENT_HEAP = 500;

/** The time between two decisions, each of which is a window's end or a flush. */
export interface Period {
  readonly index: number;
  /** Whether the decision that ends it has been made. In a fleet that takes a while. */
  decided: boolean;
}

/** What judging a part gave. */
export interface Judgement {
  readonly candidate: Candidate;
  /** Whether the part made that candidate. Otherwise it only follows it. */
  readonly competes: boolean;
  /** The span that is to carry the stratum's name. It may end later. */
  readonly rootContext: SpanContext;
}

/** Spans of one part that were judged together. They are sent or dropped together. */
export class Segment implements Judgement {
  readonly record: TraceRecord;
  readonly candidate: Candidate;
  readonly competes: boolean;
  readonly rootContext: SpanContext;
  readonly period: Period;
  /** When it was judged, on the monotonic clock. */
  readonly since: number = performance.now();
  /** How many times the trace had competed by then. */
  readonly competitions: number;
  /** The chance that the segment before it was still held when this one's part began. */
  readonly gate: number;
  spans: ReadableSpan[];
  /** The OTLP size that the spans will have once they are stamped, with their share of a request. */
  bytes: number;
  /** That share: a request's resource and scopes, divided among its traces. */
  envelope = 0;
  /** False while it is only held for the fleet, and `bytes` has not been worked out. */
  measured = true;
  /** The heap that they retain. */
  retained: number;
  /** The chance of being exported that the trace's other winners give it, or 0 if they give none. */
  sharedProbability = 0;
  /** Set once a window has been charged for it: the most that this lets its probability be. */
  admitted: number | undefined = undefined;
  /** If it was cut to fit a budget: the spans that were sampled, and how many each stands for. */
  thinned: Map<SpanContext, number> | undefined = undefined;

  constructor(part: Part, judgement: Judgement, period: Period) {
    this.record = part.record;
    this.candidate = judgement.candidate;
    this.competes = judgement.competes;
    this.rootContext = judgement.rootContext;
    this.period = period;
    this.competitions = part.record.competitions;
    this.gate = part.record.gate;
    this.spans = part.spans.map((span) => HeldSpan.of(span));
    this.bytes = part.bytes;
    this.retained = part.retained + SEGMENT_HEAP;
  }
}

export type Measure = 'spans' | 'bytes' | 'retained';

/** The size of all that waits in a trace. */
export function sizeOf({ segments = [] }: TraceRecord, measure: Measure): number {
  let total = 0;
  for (const one of segments) total += measure === 'spans' ? one.spans.length : one[measure];
  return total;
}
