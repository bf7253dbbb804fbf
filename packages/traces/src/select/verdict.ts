import { SmallestKeys, type Rank, type StratifiedKeys } from '@otel-reservoir/algorithms/internal';
import type { Decision, Odds } from '../trace-record.ts';

/** The outcome for one stratum: its traces are kept if they rank below the threshold. */
export interface Verdict {
  readonly stratum: string;
  readonly threshold: Rank;
  /** `seen / kept`, given only where the kept traces are a simple random sample of those seen. */
  readonly exactCount: number | undefined;
  /** How many traces the stratum had, for the next window's shares. */
  readonly count: number;
}

/**
 * Cuts a reservoir down to `size` items. With too few places to give each stratum one, all strata
 * get one common threshold instead, under which every item still had a chance. Returns false then:
 * a stratum may be left empty, so `seen / kept` no longer counts it.
 */
export function fitStrata<T>(reservoir: StratifiedKeys<T>, size: number): boolean {
  if (reservoir.strata.length <= size) {
    reservoir.shrink(size);
    return true;
  }
  const pool = new SmallestKeys<T>();
  for (const { held } of reservoir.strata) {
    pool.lowerThreshold(held.threshold);
    for (const { item, key, tiebreak } of held.entries) pool.offer(size, item, key, tiebreak);
  }
  for (const { held } of reservoir.strata) held.lowerThreshold(pool.threshold);
  return false;
}

export function decisionFor(odds: Odds, { stratum, threshold, exactCount }: Verdict): Decision {
  // The minimum, not the product: the earlier stage and ours used the same random number.
  const probability = Math.min(odds.ceiling, odds.weight * threshold.key);
  const count = exactCount === undefined ? 1 / probability : exactCount / odds.ceiling;
  return { odds, stratum, probability, count: count / odds.factor };
}
