import { mixText } from '@otel-reservoir/algorithms/internal';
import { sum } from '../config/lists.ts';
import { poolOf, type Label } from './classes.ts';
import { branchOf, firstsOf, leafOf, type Claimant, type Node } from './tree.ts';

/** A pool stands for many, so named siblings leave it this part of their branch's amount. */
const POOL_PART = 0.1;
/** Its share is this part of all of theirs. */
const POOL_SHARE = 0.25;

export interface Naming {
  /** The most children of one branch that keep their names. */
  readonly maxStrata: number;
  /** It differs from window to window, and is the same throughout a fleet. */
  readonly turn: number;
}

/** Where a name comes in this window's order. The first keep their names. */
export function turnOf(name: string, turn: number): number {
  return (mixText(name, turn) >>> 0) / 2 ** 32;
}

/** The children of a class or a kind, with those pooled for which `amount` has no first place. */
export function nameWithin<S extends Claimant>(
  branch: Node<S>,
  amount: number,
  { maxStrata, turn }: Naming,
): readonly Node<S>[] {
  const { children } = branch;
  const named = children.filter(({ label }) => !label?.isPool);
  const hasNames = named.length === children.length && named.length <= maxStrata;
  if (hasNames && (named.length === 1 || firstsOf(named) <= amount)) return children;

  let room = amount - Math.max(POOL_PART * amount, branch.first);

  // Rare kinds keep their names. So do the busiest routes, which would drown a pool, and the other
  // routes take turns.
  const busy = (2 * branch.seen) / Math.min(maxStrata, (room * named.length) / firstsOf(named));
  const rankOf = ({ label, outcome, seen }: Node<S>): number => {
    if (!label) return seen + turnOf(outcome, turn);
    return seen >= busy ? -seen : turnOf(label.name, turn);
  };
  const ranks = new Map(named.map((node) => [node, rankOf(node)]));
  const kept = new Set<Node<S>>();
  for (const node of named.sort((a, b) => ranks.get(a)! - ranks.get(b)!)) {
    if (node.first > room || (node.label && kept.size >= maxStrata)) continue;
    kept.add(node);
    room -= node.first;
  }
  const rest = children.filter((node) => !kept.has(node));
  const share = POOL_SHARE * sum([...kept], ({ share }) => share) || 1;
  return rest.length > 0 ? [...kept, pool(poolOf(branch.outcome), rest, share)] : children;
}

/** One leaf for all the strata of these nodes. */
export function pool<S extends Claimant>(
  label: Label,
  nodes: readonly Node<S>[],
  share: number,
): Node<S> {
  const all = branchOf(nodes, '', share, 0);
  return leafOf(label, all.strata, all, share);
}
