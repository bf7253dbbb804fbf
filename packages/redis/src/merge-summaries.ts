import { ranksAfter, type Rank } from '@otel-reservoir/algorithms/internal';
import {
  decide,
  standingOf,
  sum,
  type Decision,
  type StratumSummary,
  type Summary,
  type Winner,
} from '@otel-reservoir/traces/internal';
import { distinctTraces, type FromMember } from './distinct-traces.ts';
import { FleetContest, type Available } from './fleet-contest.ts';
import { groupByStratum } from './fleet-strata.ts';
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
  const { reservoir, groups, moved } = groupByStratum(settings, parts);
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
      stratum.placement,
      seen,
      sum(group, ({ failures = 0 }) => failures),
    );
    const isShared = traces.some((trace) => contest.isShared(trace));
    const totals = { seen, count, weight, ceiling, isSimple, isShared };
    contest.strata.push({ name, share, held, standing, ...totals });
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
  return {
    verdicts,
    moved,
    fit: summaries.some(({ cost }) => cost)
      ? { late: contest.late.threshold, cuts: ratios.filter(({ ratio }) => ratio < 1) }
      : undefined,
    winners: summaries.some(({ completes }) => completes)
      ? verdicts.flatMap(({ threshold }, index) => winnersOf(groups[index]!, threshold))
      : undefined,
  };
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
