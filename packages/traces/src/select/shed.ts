import {
  ranksAfter,
  type SmallestKeys,
  type StratifiedKeys,
} from '@otel-reservoir/algorithms/internal';
import type { TraceRecord } from '../model/trace-record.ts';

interface Load {
  readonly held: SmallestKeys<TraceRecord>;
  spans: number;
}

/**
 * Evicts held traces until `spans` of their spans are freed. It only ever lowers a threshold to the
 * largest key held, so thresholds stay true and counts unbiased. Dropping the biggest trace instead
 * would give big traces no chance at all.
 *
 * The stratum with most spans gives way. Once each is down to one trace, the largest key does, and
 * that key becomes the threshold of all who stay, since they would have gone in its place. Returns
 * whether it came to that: a stratum may then be empty, so `seen / kept` no longer counts it.
 */
export function shed(reservoir: StratifiedKeys<TraceRecord>, spans: number): boolean {
  const loads: Load[] = reservoir.strata.map(({ held }) => ({
    held,
    spans: held.entries.reduce((total, { item }) => total + item.spans.length, 0),
  }));
  let pooled = false;
  while (spans > 0) {
    const load = loads.reduce<Load | undefined>(
      (a, b) => (givesWayBefore(b, a) ? b : a),
      undefined,
    );
    const largest = load?.held.entries[0];
    if (!load || !largest) break;
    load.spans -= largest.item.spans.length;
    spans -= largest.item.spans.length;
    const last = load.held.entries.length === 1;
    for (const { held } of last ? loads : [load]) {
      if (held.entries.length > 0) held.lowerThreshold(largest);
    }
    pooled ||= last;
  }
  return pooled;
}

function givesWayBefore(a: Load, b: Load | undefined): boolean {
  const [ours, theirs] = [a.held.entries, b?.held.entries ?? []];
  if (!b || ours.length === 0) return ours.length > 0;
  if (ours.length > 1) return theirs.length === 1 || a.spans > b.spans;
  return theirs.length === 1 && ranksAfter(ours[0]!, theirs[0]!);
}
