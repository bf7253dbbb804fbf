import {
  OVERFLOW_STRATUM,
  StratifiedKeys,
  type Placement,
  type Stratum,
} from '@otel-reservoir/algorithms/internal';
import {
  EXTRA_STRATA,
  FAILURE_OVERFLOW_STRATUM,
  placementOf,
  PRIORITY_PLACEMENT,
  sum,
  type StratumSummary,
} from '@otel-reservoir/traces/internal';
import type { Item } from './fleet-contest.ts';
import type { FleetSettings } from './settings.ts';

export interface FleetStrata<Part> {
  readonly reservoir: StratifiedKeys<Item>;
  /** The members' parts of each stratum, in the reservoir's order. */
  readonly groups: Part[][];
  /** The names that went to another stratum than the ordinary overflow, with that stratum. */
  readonly moved: Map<string, string>;
}

/** Opens the fleet's strata for the names that its members had. */
export function groupByStratum<Part extends StratumSummary>(
  { tracesPerWindow: size, maxStrata }: FleetSettings,
  parts: readonly Part[],
): FleetStrata<Part> {
  const byName = new Map<string, Part[]>();
  for (const part of parts) {
    if (!byName.has(part.name)) byName.set(part.name, []);
    byName.get(part.name)!.push(part);
  }
  const mergedInto = new Map<Stratum<Item>, Stratum<Item>>();
  const reservoir = new StratifiedKeys<Item>({
    size,
    maxStrata,
    extraStrata: EXTRA_STRATA,
    // A member's share includes the favour.
    share: (name, favour) =>
      byName.get(name)?.reduce((most, { share }) => Math.max(most, share), 0) ?? favour,
    onMerge: (from, into) => mergedInto.set(from, into),
  });

  // The busiest strata keep their names. In the overflow stratum their low thresholds would leave
  // places unused.
  const busiestFirst = [...byName]
    .map(([name, some]) => ({ name, seen: sum(some, ({ seen }) => seen) }))
    .sort((a, b) => b.seen - a.seen)
    .map(({ name }) => name);
  const names = new Set([
    ...EXTRA_STRATA.toReversed().filter((name) => byName.has(name)),
    ...busiestFirst,
  ]);
  const placed = new Map(
    [...names].map((name) => [name, reservoir.place(placementFor(name, byName.get(name)!))]),
  );

  const groups = reservoir.strata.map((): Part[] => []);
  const moved = new Map<string, string>();
  for (const part of parts) {
    let stratum = placed.get(part.name)!;
    while (mergedInto.has(stratum)) stratum = mergedInto.get(stratum)!;
    groups[stratum.index]!.push(part);
    if (stratum.name !== part.name && stratum.name !== OVERFLOW_STRATUM)
      moved.set(part.name, stratum.name);
  }
  return { reservoir, groups, moved };
}

/** Released members give no outcomes, and can follow a stratum only to one of the two overflows. */
function placementFor(name: string, parts: readonly StratumSummary[]): Placement {
  if (name === PRIORITY_PLACEMENT.name) return PRIORITY_PLACEMENT;
  if (parts.every(({ outcome }) => outcome !== undefined))
    return placementOf(name, parts[0]!.outcome!);
  const isFailing = parts.every(({ failures = 0, seen }) => failures >= seen);
  return { name, overflow: isFailing ? { name: FAILURE_OVERFLOW_STRATUM } : undefined };
}
