import {
  SmallestKeys,
  type StratifiedKeys,
  type Stratum,
} from '@otel-reservoir/algorithms/internal';
import type { Verdict } from '../model/fleet.ts';
import type { Decision, Odds } from '../model/trace-record.ts';

export interface Population {
  readonly count: number;
  /** Given only if all that were seen are distinct and had the same odds. */
  readonly seen: number | undefined;
}

/** Cuts a reservoir down to `size` items, and gives the verdicts in the order of its strata. */
export function judge<T>(
  reservoir: StratifiedKeys<T>,
  size: number,
  populationOf: (stratum: Stratum<T>) => Population,
): Verdict[] {
  const roomy = reservoir.strata.length <= size;
  if (roomy) reservoir.shrink(size);
  else pool(reservoir, size);
  return reservoir.strata.map((stratum) => {
    const { name, held } = stratum;
    const { count, seen } = populationOf(stratum);
    const exactCount = roomy && seen !== undefined ? seen / held.entries.length : undefined;
    return { stratum: name, threshold: held.threshold, exactCount, count };
  });
}

/**
 * With too few places to give each stratum one, all get one common threshold, under which every
 * item still had a chance. A stratum may be left empty, so `seen / kept` would no longer count it.
 */
function pool<T>(reservoir: StratifiedKeys<T>, size: number): void {
  const pooled = new SmallestKeys<T>();
  for (const { held } of reservoir.strata) {
    pooled.lowerThreshold(held.threshold);
    for (const { item, key, tiebreak } of held.entries) pooled.offer(size, item, key, tiebreak);
  }
  for (const { held } of reservoir.strata) held.lowerThreshold(pooled.threshold);
}

export function decisionFor(odds: Odds, { stratum, threshold, exactCount }: Verdict): Decision {
  // The minimum, not the product: the earlier stage and ours used the same random number.
  const probability = Math.min(odds.ceiling, odds.weight * threshold.key);
  const count = exactCount === undefined ? 1 / probability : exactCount / odds.ceiling;
  return { odds, stratum, probability, count: count / odds.factor };
}
