import { sum } from '../config/lists.ts';
import { poolOf, type Label } from './classes.ts';
import { nameWithin, pool, type Naming } from './pooling.ts';
import { treeOf, type Claimant, type Need, type Node } from './tree.ts';

/** Beside other strata, a trace that needs more than this part of the budget is cut. */
const MOST_FOR_ONE = 0.75;
/** Where the largest traces of all strata do not fit, a first place costs at most this many average ones. */
const MOST_WHEN_TIGHT = 3;
const ROUNDING = 1e-9;

export interface Terms extends Naming {
  /** What there is to divide: places, spans, bytes of OTLP or bytes of heap. */
  readonly amount: number;
  /** The least that a trace can be cut to. It is infinite where traces cannot be cut. */
  readonly smallest: number;
  /** Before the close, this much more is divided, and every stratum that it has a place for keeps its name. */
  readonly headroom?: number;
}

/** What one stratum, or a pool of several, may have. */
export interface Grant<S> {
  readonly label: Label;
  readonly strata: readonly S[];
  readonly demand: number;
  amount: number;
}

/**
 * The one rule that divides a budget, for a window, a flush, a fleet and a memory limit.
 *
 * Each branch of the tree splits what it has among its children, max-min fairly: a child that needs
 * less lends the rest, so a flood stays within its own branch. First places come before second ones.
 * A branch with more children than first places pools some of them.
 *
 * It knows counts and prices, and no key. A stratum that then keeps its smallest keys, as far as its
 * grant goes, has unbiased counts, even if its traces also compete in other strata.
 */
export function divide<S extends Claimant>(
  strata: readonly S[],
  needOf: (stratum: S) => Need,
  terms: Terms,
): Grant<S>[] {
  const { smallest, maxStrata, headroom = 0 } = terms;
  const amount = terms.amount + headroom;
  const firsts = sum(strata, (stratum) => needOf(stratum).first);
  const isTight = firsts > amount;
  // A trace that is far larger than the others of its stratum must not evict those of all other strata.
  const priced = (stratum: S): Need => {
    const { demand, first, step } = needOf(stratum);
    const isHuge = first > MOST_FOR_ONE * amount;
    const most = isHuge ? amount / strata.length : isTight ? MOST_WHEN_TIGHT * step : Infinity;
    const price = Math.min(first, Math.max(smallest, Math.floor(most)));
    return { demand, first: price, step: Math.min(price, step) };
  };
  const isCrowded =
    strata.length > maxStrata || firsts > terms.amount || strata.some(({ isPool }) => isPool);
  const root = treeOf(strata, priced, amount, isCrowded);
  const grants: Grant<S>[] = [];
  const unused =
    amount -
    split(
      root.children,
      '',
      amount,
      headroom > 0 ? { ...terms, maxStrata: Infinity } : terms,
      grants,
    );
  const short = grants.findLast((grant) => grant.amount < grant.demand);
  if (short) short.amount += Math.floor(unused + ROUNDING);
  return grants;
}

/** Adds the grants for all that is below these siblings, and returns how much of `amount` they take. */
function split<S extends Claimant>(
  siblings: readonly Node<S>[],
  outcome: string,
  amount: number,
  terms: Terms,
  grants: Grant<S>[],
): number {
  const smallestOf = ({ first }: Node<S>): number => Math.min(first, terms.smallest);
  const nodes = [...siblings];
  while (nodes.length > 1 && sum(nodes, smallestOf) > amount + ROUNDING)
    nodes.push(pool(poolOf(outcome), nodes.splice(-2), 1));

  const hasLeast = sum(nodes, ({ least }) => least) <= amount + ROUNDING;
  const claims = nodes.map((node) => ({
    node,
    share: node.share,
    low: hasLeast ? node.least : smallestOf(node),
    high: hasLeast ? node.demand : node.least,
  }));
  const level = levelOf(claims, amount);
  // What rounding leaves over goes on to the next, and so to those that lack most.
  claims.sort((a, b) => a.high / a.share - b.high / b.share || byName(a.node, b.node));
  let [due, used] = [0, 0];
  for (const claim of claims) {
    due = Math.min(amount, due + filled(claim, level));
    used += give(claim.node, Math.min(due - used, claim.node.demand), terms, grants);
  }
  return used;
}

function give<S extends Claimant>(
  node: Node<S>,
  amount: number,
  terms: Terms,
  grants: Grant<S>[],
): number {
  const { label, strata, demand, first, step } = node;
  const whole = Math.floor(amount + ROUNDING);
  if (!label) return split(nameWithin(node, whole, terms), node.outcome, whole, terms, grants);
  const steps = Math.floor((whole - first) / step + ROUNDING);
  const used =
    whole >= demand || steps < 0 ? whole : Math.min(whole, Math.ceil(first + steps * step));
  grants.push({ label, strata, demand, amount: used });
  return used;
}

interface Claim {
  readonly share: number;
  readonly low: number;
  readonly high: number;
}

function filled({ share, low, high }: Claim, level: number): number {
  return Math.min(Math.max(level * share, low), high);
}

/** The amount for each unit of share at which the claims take all of `amount`, if they want that much. */
function levelOf(claims: readonly Claim[], amount: number): number {
  const total = (level: number): number => sum(claims, (claim) => filled(claim, level));
  if (total(Infinity) <= amount) return Infinity;
  // The total grows in a straight line between the levels at which a claim starts or stops growing.
  const bends = Float64Array.from([
    0,
    ...claims.flatMap((c) => [c.low / c.share, c.high / c.share]),
  ]);
  bends.sort();
  let [below, above] = [0, bends.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (total(bends[middle]!) <= amount) below = middle;
    else above = middle;
  }
  const [from, to] = [bends[below]!, bends[above]!];
  const part = (amount - total(from)) / (total(to) - total(from));
  return from + (to - from) * (part > 0 ? Math.min(1, part) : 0);
}

function byName<S>(a: Node<S>, b: Node<S>): number {
  return (a.label?.name ?? a.outcome) < (b.label?.name ?? b.outcome) ? -1 : 1;
}
