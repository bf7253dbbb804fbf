import type { Cost } from '../model/budget.ts';
import { CostFit, type CostStratum } from './fit-cost.ts';
import { PRIORITY_STRATUM } from './stratum-names.ts';

/** A trace that is cut keeps about this much at least: its root, and a span to count the others by. */
const LEAST = { spans: 2, bytes: 1000 };
/** Other traces are cut for the sake of several priority traces until these have this part of the budget. */
const PRIORITY_PART = 0.75;

export interface BudgetFit<T> {
  readonly holders: readonly CostStratum<T>[];
  readonly fit: CostFit<T>;
  /** The traces that will be cut if they stay, with the cost that `fit` gives them. */
  readonly oversized: ReadonlyMap<T, number>;
}

/**
 * Prices held traces against a budget. One that cannot stay whole costs its stratum's equal
 * part, so that it does not evict the other strata's traces only to be cut itself. Priority traces
 * are served first. Prices depend on which traces are held and not on their keys, so counts stay
 * unbiased.
 */
export function budgetFit<T>(
  holders: readonly (CostStratum<T> & { readonly name?: string })[],
  sizeOf: (item: T, cost: Cost) => number,
  cost: Cost,
  limit: number,
): BudgetFit<T> {
  const oversized = new Map<T, number>();
  const costOf = (record: T): number => oversized.get(record) ?? sizeOf(record, cost);
  const largest = (records: T[]): number =>
    records.reduce((most, record) => Math.max(most, costOf(record)), 0);

  const priority = holders.find(({ name }) => name === PRIORITY_STRATUM);
  const first = new Set(priority ? itemsOf(priority) : []);
  const others = holders
    .map((holder) => itemsOf(holder).filter((record) => !first.has(record)))
    .filter(({ length }) => length > 0);
  const room = limit - others.length * LEAST[cost];
  if (room >= (first.size > 0 ? LEAST[cost] : 0)) {
    for (const record of first) if (costOf(record) > room) oversized.set(record, room);
    const wanted = [...first].reduce((total, record) => total + costOf(record), 0);
    const most = Math.min(room, Math.max(PRIORITY_PART * limit, largest([...first])));
    const rest = limit - Math.min(wanted, most);
    const part = Math.floor(rest / others.length);
    const crowded = first.size > 0 && others.reduce((sum, one) => sum + largest(one), 0) > rest;
    for (const record of others.flat())
      if (costOf(record) > (crowded ? part : rest)) oversized.set(record, part);
  }
  return { holders, fit: new CostFit(holders, costOf), oversized };
}

/** What each oversized trace that has stayed is cut to. They share what the others have left over. */
export function cutsOf<T>({ holders, fit, oversized }: BudgetFit<T>, limit: number): [T, number][] {
  const held = new Set(oversized.size > 0 ? holders.flatMap(itemsOf) : []);
  const stayed = [...oversized].filter(([record]) => held.has(record));
  const extra = Math.floor(Math.max(0, limit - fit.total) / stayed.length);
  return stayed.map(([record, price]) => [record, price + extra]);
}

function itemsOf<T>({ held }: CostStratum<T>): T[] {
  return held.entries.map(({ item }) => item);
}
