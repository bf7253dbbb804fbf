import type { SpanContext } from '@opentelemetry/api';
import { heapOf } from '../span/heap.ts';
import { HeldSpan } from '../span/held-span.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Candidate } from '../window/candidate.ts';
import type { Period } from '../window/windows.ts';
import type { Entry } from './entry.ts';
import type { Part, TraceRecord } from './record.ts';

/** The heap of a segment itself, with its place in the export queue. */
const SEGMENT_HEAP = 500;

/** Spans of one part that were offered together. They are sent or dropped together. */
export class Segment {
  readonly record: TraceRecord;
  readonly candidate: Candidate;
  /** Whether the part made that candidate. Otherwise it only follows it. */
  readonly competes: boolean;
  /** The span that is to carry the stratum's name. It may end later. */
  readonly rootContext: SpanContext;
  readonly period: Period;
  /** When it was offered, on the monotonic clock. */
  readonly since: number = performance.now();
  /** How many times the trace had competed by then. */
  readonly competitions: number;
  /** The chance that this segment was still held when the trace's next part began. */
  chanceHeld = 1;
  spans: ReadableSpan[];
  /** The heap that they retain. */
  readonly retained: number;
  /** The chance of being exported that the trace's other winners give it, or 0 if they give none. */
  sharedProbability = 0;
  /** Set once a window has been charged for it: the most that this lets its probability be. */
  paidUpTo: number | undefined = undefined;

  // `export/` sets these.
  /** The OTLP size that the spans will have once they are stamped, or 0 until that is worked out. */
  bytes = 0;
  /** The part of `bytes` that is stamps. */
  stampBytes = 0;
  /** The part of `bytes` that is its share of a request's resource and scopes. */
  envelopeBytes = 0;
  /** If it was cut to fit a budget: the spans that were sampled, and how many each stands for. */
  thinned: Map<SpanContext, number> | undefined = undefined;

  constructor(part: Part, spans: readonly ReadableSpan[], entry: Entry, period: Period) {
    this.record = part.record;
    this.candidate = entry.candidate;
    this.competes = entry.competes;
    this.rootContext = entry.competes ? entry.trace.root.spanContext() : part.rootContext;
    this.period = period;
    this.competitions = part.record.competitions;
    this.spans = spans.map((span) => HeldSpan.of(span));
    const heap = spans === part.spans ? part.retained : spans.reduce((a, b) => a + heapOf(b), 0);
    this.retained = heap + SEGMENT_HEAP;
  }
}

/**
 * Works out each segment's chance of being exported on account of the trace's winners.
 *
 * All parts share one random number, so that chance is the highest probability among the winners.
 * Two things limit it, and leaving either out would bias sums from `th`:
 *
 * - A winner of a later period gives no chance. Had the segment won in its own period, it would
 *   have left without knowing of that winner.
 * - A winner that began after the segment was offered gives no more than the chance that the segment
 *   was still held then. That is the least `chanceHeld` between the two.
 */
export function shareProbabilities(
  segments: readonly Segment[],
  candidates: readonly Candidate[],
): void {
  let fromLater = 0;
  for (let i = segments.length - 1; i >= 0; i--) {
    const segment = segments[i]!;
    const { candidate, period } = segment;
    if (segments[i + 1]?.period !== period) fromLater = 0;
    let chance = Math.max(segment.sharedProbability, fromLater);
    for (const other of candidates) {
      const earlier = other !== candidate && other.ordinal <= segment.competitions;
      if (earlier && other.win && other.win.period <= period.index)
        chance = Math.max(chance, other.probability);
    }
    segment.sharedProbability = chance;
    const won = segment.competes && candidate.win?.period === period.index;
    const chanceHeld = segments[i - 1]?.chanceHeld ?? 1;
    fromLater = Math.min(chanceHeld, Math.max(fromLater, won ? candidate.probability : 0));
  }
}
