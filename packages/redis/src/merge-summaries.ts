import { ranksAfter, StratifiedKeys, type Rank } from '@otel-reservoir/algorithms/internal';
import {
  judge,
  type StratumSummary,
  type Summary,
  type Verdict,
} from '@otel-reservoir/traces/internal';
import type { FleetSettings } from './settings.ts';

/**
 * Returns the verdicts that one reservoir would have reached from all members' traffic.
 *
 * A stratum gets no more places in the fleet than in any member that had to limit it, so the keys
 * that members hold include every winner. They are offered to one reservoir, a trace once per
 * stratum however many members hold it, and no threshold may end above a member's own.
 *
 * Where members differ in shares or in which strata they named, a member's threshold can leave a
 * stratum short. Keys above it then claim no place, so that other strata get those places. That is
 * unbiased only if strata share no trace, whose key would otherwise affect its own threshold.
 */
export function mergeSummaries(
  settings: FleetSettings,
  summaries: readonly Summary[],
  spentByLeavers: number,
): Verdict[] {
  const { tracesPerWindow: size, maxStrata, disjoint } = settings;
  const parts = summaries.flatMap(({ strata }) => strata);
  const named = new Map<string, { seen: number; share: number }>();
  for (const { name, seen, share } of parts) {
    const before = named.get(name) ?? { seen: 0, share: 0 };
    named.set(name, { seen: before.seen + seen, share: Math.max(before.share, share) });
  }

  const reservoir = new StratifiedKeys<undefined>({
    size,
    maxStrata,
    share: (name) => named.get(name)?.share ?? 1,
  });
  // The busiest strata keep their names. In the overflow stratum their low thresholds would leave
  // places unused.
  for (const [name] of [...named].sort(([, a], [, b]) => b.seen - a.seen)) reservoir.stratum(name);
  const groups = reservoir.strata.map((): StratumSummary[] => []);
  for (const part of parts) groups[reservoir.stratum(part.name).index]!.push(part);

  const separate = disjoint || !parts.some(({ entered }) => entered);
  const populations = reservoir.strata.map((stratum) => {
    const group = groups[stratum.index]!;
    const { keys, repeated } = distinctKeys(group);
    for (const { threshold } of group) stratum.held.lowerThreshold(threshold);
    const limit = stratum.held.threshold;
    for (const rank of keys) {
      if (!separate || ranksAfter(limit, rank))
        reservoir.offer(stratum, undefined, rank.key, rank.tiebreak);
    }
    // `seen` adds up only if no trace was seen twice. One that came from elsewhere may have been.
    const overlap =
      repeated || (!disjoint && group.length > 1 && group.some(({ entered }) => entered));
    const { weight, ceiling } = group[0]!;
    const alike = group.every(
      (part) => part.alike && part.weight === weight && part.ceiling === ceiling,
    );
    return {
      count: sumOf(group, 'count'),
      seen: alike && !overlap ? sumOf(group, 'seen') : undefined,
    };
  });

  // There is always at least one place, or the window would go uncounted.
  const places = Math.max(1, size - spentByLeavers - sumOf(summaries, 'spent'));
  return judge(reservoir, places, ({ index }) => populations[index]!);
}

/** Returns each trace's smallest key, because members may weigh one trace differently. */
function distinctKeys(group: readonly StratumSummary[]): {
  keys: Iterable<Rank>;
  repeated: boolean;
} {
  const keys = new Map<string, Rank>();
  let repeated = false;
  for (const { held } of group) {
    for (const entry of held) {
      const known = keys.get(entry.traceId);
      if (known) repeated = true;
      if (!known || ranksAfter(known, entry)) keys.set(entry.traceId, entry);
    }
  }
  return { keys: keys.values(), repeated };
}

function sumOf<K extends string>(items: readonly Readonly<Record<K, number>>[], field: K): number {
  return items.reduce((total, item) => total + item[field], 0);
}
