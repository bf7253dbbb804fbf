import {
  ranksAfter,
  type SmallestKeys,
  type StratifiedKeys,
} from '@otel-reservoir/algorithms/internal';
import type { TraceRecord } from '../trace-record.ts';

interface Load {
  readonly held: SmallestKeys<TraceRecord>;
  spans: number;
}

/**
 * Evicts held traces until `spans` of their spans are freed. It only ever lowers a threshold to the
 * largest key held, so thresholds stay true and counts unbiased. Dropping the biggest trace instead
 * would give big traces no chance at all.
 *
 * The stratum with most spans gives way. Once each is down to one trace, the largest key does.
 */
export function shed(reservoir: StratifiedKeys<TraceRecord>, spans: number): void {
  const loads: Load[] = reservoir.strata.map(({ held }) => ({
    held,
    spans: held.entries.reduce((total, { item }) => total + item.spans.length, 0),
  }));
  while (spans > 0) {
    const load = loads.reduce<Load | undefined>(
      (a, b) => (givesWayBefore(b, a) ? b : a),
      undefined,
    );
    const largest = load?.held.entries[0];
    if (!load || !largest) return;
    load.spans -= largest.item.spans.length;
    spans -= largest.item.spans.length;
    load.held.lowerThreshold(largest);
  }
}

function givesWayBefore(a: Load, b: Load | undefined): boolean {
  const [ours, theirs] = [a.held.entries, b?.held.entries ?? []];
  if (!b || ours.length === 0) return ours.length > 0;
  if (ours.length > 1) return theirs.length === 1 || a.spans > b.spans;
  return theirs.length === 1 && ranksAfter(ours[0]!, theirs[0]!);
}
