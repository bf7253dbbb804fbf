// What a trace's winners mean for its other segments. All its requests share one random number.
import type { TraceRecord } from '../trace/record.ts';
import type { Segment } from '../trace/segment.ts';

/** The highest probability among the winners that store the segment, here or in other members, or 0. */
export function storedWith({ claim: own, request: { trace } }: Segment): number {
  let chance = Math.max(trace.news?.probability ?? 0, own.win ? own.probability : 0);
  for (const claim of trace.claims) if (claim.win) chance = Math.max(chance, claim.probability);
  return chance;
}

/**
 * Gives the segments from the index `from` on their chance of being exported on account of the trace's
 * other winners. Two things limit it, and leaving either out would bias sums from `th`:
 *
 * - A winner of a later period gives none. Had the segment won in its own period, it would have left
 *   without knowing of that winner.
 * - A winner that began after the segment was offered gives no more than the chance that the segment
 *   was still held then. That is the least `chanceHeld` between the two.
 */
export function shareChances({ claims, waiting = [] }: TraceRecord, from: number): void {
  for (const claim of claims) {
    const { win } = claim;
    if (!win) continue;
    let { probability } = claim;
    for (let i = waiting.length - 1; i >= from; i--) {
      const segment = waiting[i]!;
      if (segment.claim === claim) continue;
      if (!segment.isCoveredBy(claim)) probability = Math.min(probability, segment.chanceHeld);
      if (win.period <= segment.period.index) segment.share(probability);
    }
  }
}
