import type { Candidate } from '../model/candidate.ts';
import type { Segment } from '../model/segment.ts';

/**
 * Works out each segment's chance of being exported on account of the trace's winners.
 *
 * All parts share one random number, so that chance is the highest probability among the winners.
 * Two things limit it, and leaving either out would bias sums from `th`:
 *
 * - A winner of a later period gives no chance. Had the segment won in its own period, it would
 *   have left without knowing of that winner.
 * - A winner that began after the segment was judged gives no more than the chance that the segment
 *   was still held then. That is the least of the gates between the two.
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
    fromLater = Math.min(segment.gate, Math.max(fromLater, won ? candidate.probability : 0));
  }
}
