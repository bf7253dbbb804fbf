import { groupBy, sum } from '../config/lists.ts';
import { causeOf, CLASSES, classOf, LATE, PRIORITY, type Class, type Label } from './classes.ts';

/** Shares are held within this factor of 1, so that sums of them neither overflow nor reach priority's. */
const MAX_SHARE = 1e100;

/** All that the rule knows of a stratum. No key is among it. */
export interface Claimant extends Label {
  readonly seen: number;
  readonly failures: number;
  /** What the `share` option gave it, or 0 without that option. */
  readonly share: number;
}

/** What a stratum wants, in the measure that is being divided. */
export interface Need {
  /** The price of all its traces. */
  readonly demand: number;
  /** The price of its first place, which must be able to hold any one of them. */
  readonly first: number;
  /** The price of each further place. */
  readonly step: number;
}

/** A stratum, or a branch of them. A leaf has a label, and a branch has children. */
export interface Node<S> extends Need {
  readonly strata: readonly S[];
  readonly children: readonly Node<S>[];
  readonly label: Label | undefined;
  /** What its strata have in common, which names its pool. */
  readonly outcome: string;
  readonly seen: number;
  readonly share: number;
  /** What it gets before any sibling gets more than that. */
  readonly least: number;
}

/**
 * The root, whose children are the classes. Below those are kinds, if the class has any, and then
 * routes. Kinds that differ only in the place of the throw share a branch, as one outage has many.
 */
export function treeOf<S extends Claimant>(
  strata: readonly S[],
  needOf: (stratum: S) => Need,
  amount: number,
  isCrowded: boolean,
): Node<S> {
  const leaves = (some: S[]): Node<S>[] =>
    some.map((one) => leafOf(one, [one], needOf(one), shareOf(one)));
  // Without `autoStrata()`, failing strata share alike with the others, unless some must be pooled.
  const outcomeOf = (one: S): string =>
    one.outcome ?? (isCrowded && hasOnlyFailures(one) ? 'error' : '');
  const byClass = groupBy(strata, (one) =>
    one.name === PRIORITY || one.name === LATE ? one.name : classOf(outcomeOf(one)),
  );

  const causes = (some: S[]): Node<S>[] =>
    [...groupBy(some, (one) => causeOf(outcomeOf(one)))].map(([cause, same]) => {
      const kinds = [...groupBy(same, outcomeOf)].map(([kind, routes]) =>
        branchOf(leaves(routes), kind, 1, 0),
      );
      return kinds.length > 1 ? branchOf(kinds, cause, 1, firstsOf(kinds)) : kinds[0]!;
    });

  const classes = Object.entries(CLASSES).flatMap(([name, { share, firstPlaces }]): Node<S>[] => {
    const members = byClass.get(name as Class);
    if (!members) return [];
    const most = Math.floor(firstPlaces * amount);
    if (name === PRIORITY || name === LATE) {
      // Each request with priority is like the first of its kind.
      const leaf = leafOf(members[0]!, members, needOf(members[0]!), share);
      return [{ ...leaf, least: Math.max(leaf.first, Math.min(leaf.demand, most)) }];
    }
    const children = name === 'ok' ? leaves(members) : causes(members);
    const least = Math.min(
      sum(children, (child) => child.least),
      most,
    );
    return [branchOf(children, name === 'ok' ? '' : name, share, least)];
  });
  return branchOf(classes, '', 1, 0);
}

export function hasOnlyFailures({ seen, failures }: Claimant): boolean {
  return seen > 0 && failures >= seen;
}

export function leafOf<S extends Claimant>(
  label: Label,
  strata: readonly S[],
  { demand, first, step }: Need,
  share: number,
): Node<S> {
  const [outcome, seen] = [label.outcome ?? '', sum(strata, (one) => one.seen)];
  return { strata, children: [], label, outcome, seen, share, least: first, demand, first, step };
}

export function branchOf<S>(
  children: readonly Node<S>[],
  outcome: string,
  share: number,
  least: number,
): Node<S> {
  const first = children.reduce((most, child) => Math.max(most, child.first), 0);
  const demand = sum(children, (child) => child.demand);
  return {
    strata: children.flatMap((child) => child.strata),
    children,
    label: undefined,
    outcome,
    seen: sum(children, (child) => child.seen),
    share,
    least: Math.max(first, least),
    demand,
    first,
    step: sum(children, (child) => child.step * child.demand) / demand,
  };
}

export function firstsOf<S>(nodes: readonly Node<S>[]): number {
  return sum(nodes, ({ first }) => first);
}

/** Under `autoStrata()`, spare ordinary places go by the square root of traffic. */
function shareOf({ share, outcome, seen }: Claimant): number {
  if (share > 0) return Math.min(Math.max(share, 1 / MAX_SHARE), MAX_SHARE);
  return outcome === '' ? Math.sqrt(Math.max(1, seen)) : 1;
}
