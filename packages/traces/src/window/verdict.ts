import type { Rank, SmallestKeys } from '@otel-reservoir/algorithms/internal';
import { COSTS, type Cost } from '../config/budget.ts';
import { CostFit, itemsOf, sum, type Holder, type Pool } from './cost-fit.ts';
import { ORDINARY, PRIORITY } from './stratum-names.ts';

/** A trace that is cut keeps about this much at least: its root, and a span to count the others by. */
const LEAST_CUT = { spans: 2, bytes: 1000 };
/** Other traces are cut for the sake of several priority traces until these have this part of the budget. */
const PRIORITY_PART = 0.75;

/** What is known of all the traces offered to a stratum, held or not. */
export interface StratumTotals {
  /** Those of its first trace. */
  readonly weight: number;
  readonly ceiling: number;
  /** Whether the held ones are a simple random sample: all had that weight and ceiling, and a place. */
  isSimple: boolean;
  /** How many traces they stand for, given the sampling before us. */
  count: number;
}

export interface Entrant<T> extends Holder<T>, Readonly<StratumTotals> {
  readonly name: string;
}

/** The strata that are decided together: one process's, or those merged from a fleet's. */
export interface Contest<T> {
  readonly strata: readonly Entrant<T>[];
  /** Stored traces that have further spans. They take no place, but share the room as a stratum does. */
  readonly late: SmallestKeys<T>;
  sizeOf(item: T, cost: Cost): number;
}

/** The outcome for one stratum: its traces are kept if they rank below the threshold. */
export interface Verdict {
  readonly stratum: string;
  readonly threshold: Rank;
  /** `seen / kept`, given only where the kept traces are a simple random sample of those seen. */
  readonly exactCount: number | undefined;
  /** How many traces the stratum had, for the next window's shares. */
  readonly count: number;
}

/** A trace that is too big for the budget, and the size that it is to be cut to. */
export interface Cut<T> {
  readonly item: T;
  readonly cost: Cost;
  readonly limit: number;
}

/**
 * Lowers thresholds until the contest fits in its places and in the room that `roomFor` gives.
 * Returns the verdicts in the order of the strata.
 */
export function decide<T>(
  contest: Contest<T>,
  places: number,
  roomFor: (cost: Cost) => number,
): { verdicts: Verdict[]; cuts: Cut<T>[] } {
  const { strata, late } = contest;
  const fit = fitOf(contest);
  if (strata.length > places) {
    const placed = new Set(strata.flatMap(itemsOf));
    fit.fit((item) => Number(placed.has(item)), places, Infinity);
  }

  const cuts: Cut<T>[] = [];
  for (const cost of COSTS) {
    const room = Math.max(0, roomFor(cost));
    if (room === Infinity) continue;
    // A trace that is cut in spans is charged for as many of its bytes.
    const before = new Map(cuts.map((cut) => [cut.item, cut.limit]));
    const sizeOf = (item: T): number => {
      const [size, spans] = [contest.sizeOf(item, cost), before.get(item)];
      return spans === undefined ? size : Math.ceil((size * spans) / contest.sizeOf(item, 'spans'));
    };
    fit.fit(priceList(fit.pools, sizeOf, cost, room), room, LEAST_CUT[cost]);
    const prices = [...fit.prices];
    const cut = prices.filter(([item, price]) => price < contest.sizeOf(item, cost));
    // They share what the others have left over.
    const extra = Math.floor(Math.max(0, room - sum(prices, ([, price]) => price)) / cut.length);
    for (const [item, price] of cut) cuts.push({ item, cost, limit: price + extra });
  }

  const exactCounts = new Map<SmallestKeys<T>, number | undefined>();
  for (const pool of fit.pools) {
    const count = pool.members.some(({ held }) => held === late) ? undefined : exactCountOf(pool);
    for (const { held } of pool.members) exactCounts.set(held, count);
  }
  return { verdicts: strata.map((one) => verdictOf(one, exactCounts.get(one.held))), cuts };
}

/** Evicts the traces that have no chance within `room`, and leaves the decision to `decide`. */
export function trimTo<T>(contest: Contest<T>, cost: Cost, room: number, limit: number): void {
  const fit = fitOf(contest);
  const sizeOf = (item: T): number => contest.sizeOf(item, cost);
  fit.trim(priceList(fit.pools, sizeOf, cost, room), limit);
}

export function fitOf<T>(contest: Contest<T>): CostFit<T> {
  const late = { held: contest.late, share: 1, standing: ORDINARY, seen: 0, isShared: false };
  return new CostFit([...contest.strata, late]);
}

export function verdictOf<T>(stratum: Entrant<T>, exactCount: number | undefined): Verdict {
  const { name, held, count } = stratum;
  return { stratum: name, threshold: held.threshold, exactCount, count };
}

function exactCountOf<T>({ members, isEstimate, seen, held }: Pool<T>): number | undefined {
  const strata = members as readonly Entrant<T>[];
  const { weight, ceiling } = strata[0]!;
  const same = strata.every((one) => one.weight === weight && one.ceiling === ceiling);
  return same && !isEstimate && strata.every(({ isSimple }) => isSimple)
    ? seen / held.entries.length
    : undefined;
}

/**
 * A trace that cannot stay whole costs its stratum's equal part, so that it does not evict the other
 * strata's traces only to be cut itself. Priority traces are served first. Prices depend on which
 * traces are held and not on their keys, so counts stay unbiased.
 */
function priceList<T>(
  holders: readonly Holder<T>[],
  sizeOf: (item: T) => number,
  cost: Cost,
  limit: number,
): (item: T) => number {
  const oversized = new Map<T, number>();
  const priceOf = (item: T): number => oversized.get(item) ?? sizeOf(item);
  const largest = (items: T[]): number =>
    items.reduce((most, item) => Math.max(most, priceOf(item)), 0);

  const first = new Set(holders.filter(({ standing }) => standing === PRIORITY).flatMap(itemsOf));
  const others = holders
    .map((holder) => itemsOf(holder).filter((item) => !first.has(item)))
    .filter(({ length }) => length > 0);
  const room = limit - others.length * LEAST_CUT[cost];
  if (room < (first.size > 0 ? LEAST_CUT[cost] : 0)) return priceOf;
  for (const item of first) if (priceOf(item) > room) oversized.set(item, room);
  const most = Math.min(room, Math.max(PRIORITY_PART * limit, largest([...first])));
  const rest = limit - Math.min(sum([...first], priceOf), most);
  const part = Math.floor(rest / others.length);
  const crowded = first.size > 0 && sum(others, largest) > rest;
  for (const item of others.flat())
    if (priceOf(item) > (crowded ? part : rest)) oversized.set(item, part);
  return priceOf;
}
