import {
  OVERFLOW_STRATUM,
  ranksAfter,
  StratifiedKeys,
  type Rank,
} from '@otel-reservoir/algorithms/internal';
import {
  decide,
  EXTRA_STRATA,
  FAILURE_OVERFLOW_STRATUM,
  standingOf,
  sum,
  type Decision,
  type StratumSummary,
  type Summary,
  type Winner,
} from '@otel-reservoir/traces/internal';
import { distinctTraces, type FromMember } from './distinct-traces.ts';
import { FleetContest, type Available, type Item } from './fleet-contest.ts';
import type { FleetSettings } from './settings.ts';

type Part = FromMember<StratumSummary>;

/**
 * Returns the decision that one reservoir would have reached from all members' traffic.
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
  available: Available,
): Decision {
  const { tracesPerWindow, disjoint } = settings;
  const parts = summaries.flatMap(({ strata }, member) =>
    strata.map((one) => ({ ...one, member })),
  );
  const { reservoir, groups } = groupByStratum(settings, parts);
  const contest = new FleetContest(summaries);

  const separate = disjoint || !parts.some(({ hasCallers }) => hasCallers);
  for (const stratum of reservoir.strata) {
    const { name, share, held } = stratum;
    const group = groups[stratum.index]!;
    const traces = distinctTraces(group);
    for (const { threshold } of group) held.lowerThreshold(threshold);
    const limit = held.threshold;
    for (const trace of traces) {
      if (!separate || ranksAfter(limit, trace.rank))
        reservoir.offer(stratum, contest.itemOf(trace), trace.rank.key, trace.rank.tiebreak);
    }
    // `seen` adds up only if no trace was seen twice. One that came from elsewhere may have been.
    const overlaps =
      traces.some(({ holders }) => holders.length > 1) ||
      (!disjoint && group.length > 1 && group.some(({ hasCallers }) => hasCallers));
    const { weight, ceiling } = group[0]!;
    const isSimple =
      !overlaps &&
      group.every((part) => part.isSimple && part.weight === weight && part.ceiling === ceiling);
    const [seen, count] = [sum(group, (part) => part.seen), sum(group, (part) => part.count)];
    const standing = standingOf(
      name,
      seen,
      sum(group, ({ failures = 0 }) => failures),
    );
    contest.strata.push({ name, share, held, seen, count, standing, weight, ceiling, isSimple });
  }

  // There is always at least one place, or the window would go uncounted.
  const places = Math.max(
    1,
    available('traces', tracesPerWindow) - sum(summaries, ({ spent }) => spent),
  );
  if (reservoir.strata.length <= places) reservoir.shrink(places);
  const { verdicts, cuts } = decide(contest, places, (cost) => contest.roomFor(cost, available));
  const ratios = cuts.map(({ item, cost, limit }) => ({
    traceId: item.traceId,
    cost,
    ratio: Math.max(0, limit) / contest.sizeOf(item, cost),
  }));
  const failing = groups[verdicts.findIndex(({ stratum }) => stratum === FAILURE_OVERFLOW_STRATUM)];
  return {
    verdicts,
    failing: failing && [...new Set(failing.map(({ name }) => name))],
    fit: summaries.some(({ cost }) => cost)
      ? { late: contest.late.threshold, cuts: ratios.filter(({ ratio }) => ratio < 1) }
      : undefined,
    winners: summaries.some(({ completes }) => completes)
      ? verdicts.flatMap(({ threshold }, index) => winnersOf(groups[index]!, threshold))
      : undefined,
  };
}

/** Opens the fleet's strata. `groups` has the members' parts of each, in the same order. */
function groupByStratum(
  { tracesPerWindow: size, maxStrata }: FleetSettings,
  parts: readonly Part[],
): { reservoir: StratifiedKeys<Item>; groups: Part[][] } {
  const named = new Map<string, { seen: number; share: number; failing: boolean }>();
  for (const { name, seen, share, failures = 0 } of parts) {
    const before = named.get(name) ?? { seen: 0, share: 0, failing: true };
    named.set(name, {
      seen: before.seen + seen,
      share: Math.max(before.share, share),
      failing: before.failing && failures >= seen,
    });
  }
  const reservoir = new StratifiedKeys<Item>({
    size,
    maxStrata,
    extraStrata: EXTRA_STRATA,
    share: (name) => named.get(name)?.share ?? 1,
  });
  const indexOf = (name: string): number =>
    reservoir.stratum(name, () =>
      named.get(name)!.failing && !EXTRA_STRATA.includes(name)
        ? FAILURE_OVERFLOW_STRATUM
        : OVERFLOW_STRATUM,
    ).index;
  for (const name of EXTRA_STRATA.toReversed()) if (named.has(name)) indexOf(name);
  // The busiest strata keep their names. In the overflow stratum their low thresholds would leave
  // places unused.
  for (const [name] of [...named].sort(([, a], [, b]) => b.seen - a.seen)) indexOf(name);
  const groups = reservoir.strata.map((): Part[] => []);
  for (const part of parts) groups[indexOf(part.name)]!.push(part);
  return { reservoir, groups };
}

/** Of a trace's parts that won with one probability, only the first to be announced is named. */
function winnersOf(group: readonly Part[], threshold: Rank): Winner[] {
  const winners = new Map<string, Winner>();
  for (const part of group) {
    for (const { traceId, odds } of part.held.filter((held) => ranksAfter(threshold, held))) {
      const { weight, ceiling } = odds ?? part;
      const probability = Math.min(ceiling, weight * threshold.key);
      const name = `${traceId} ${probability}`;
      if ((winners.get(name)?.announcedAt ?? Infinity) >= (odds?.announcedAt ?? Infinity))
        winners.set(name, { traceId, probability, announcedAt: odds?.announcedAt });
    }
  }
  return [...winners.values()];
}
