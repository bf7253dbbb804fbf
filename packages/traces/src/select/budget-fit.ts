import type { Cost } from '../model/budget.ts';
import { sizeOf } from '../model/segment.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import { CostFit, type CostStratum } from './fit-cost.ts';
import type { Round } from './round.ts';
import { PRIORITY_STRATUM } from './stratum-names.ts';

/** A trace that is cut keeps about this much at least: its root, and a span to count the others by. */
const LEAST = { spans: 2, bytes: 1000 };
/** Other traces are cut for the sake of several priority traces until these have this part of the budget. */
const PRIORITY_PART = 0.75;

export interface BudgetFit {
  readonly fit: CostFit<TraceRecord>;
  /** The traces that will be cut if they stay, with the cost that `fit` gives them. */
  readonly oversized: ReadonlyMap<TraceRecord, number>;
}

/**
 * Prices a round's traces against a budget. One that cannot stay whole costs its stratum's equal
 * part, so that it does not evict the other strata's traces only to be cut itself. Priority traces
 * are served first. Prices depend on which traces are held and not on their keys, so counts stay
 * unbiased.
 */
export function budgetFit(round: Round, cost: Cost, limit: number): BudgetFit {
  const oversized = new Map<TraceRecord, number>();
  const costOf = (record: TraceRecord): number => oversized.get(record) ?? sizeOf(record, cost);
  const largest = (records: TraceRecord[]): number =>
    records.reduce((most, record) => Math.max(most, costOf(record)), 0);

  const priority = round.reservoir.strata.find(({ name }) => name === PRIORITY_STRATUM);
  const first = new Set(priority ? itemsOf(priority) : []);
  const others = round.holders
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
  return { fit: new CostFit(round.holders, costOf), oversized };
}

/** What each oversized trace that has stayed is cut to. They share what the others have left over. */
export function cutsOf(
  round: Round,
  { fit, oversized }: BudgetFit,
  limit: number,
): [TraceRecord, number][] {
  const held = new Set(oversized.size > 0 ? round.holders.flatMap(itemsOf) : []);
  const stayed = [...oversized].filter(([record]) => held.has(record));
  const extra = Math.floor(Math.max(0, limit - fit.total) / stayed.length);
  return stayed.map(([record, price]) => [record, price + extra]);
}

function itemsOf({ held }: CostStratum<TraceRecord>): TraceRecord[] {
  return held.entries.map(({ item }) => item);
}
