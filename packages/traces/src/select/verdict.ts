import {
  SmallestKeys,
  type StratifiedKeys,
  type Stratum,
} from '@otel-reservoir/algorithms/internal';
import type { Verdict } from '../model/fleet.ts';

export interface Population {
  readonly count: number;
  /** Given only if all that were seen are distinct and had the same odds. */
  readonly seen: number | undefined;
}

/**
 * Cuts a reservoir down to `size` items, and gives the verdicts in the order of its strata.
 * `fitCost` may lower thresholds further. It returns the strata that had to risk their last item.
 */
export function judge<T>(
  reservoir: StratifiedKeys<T>,
  size: number,
  populationOf: (stratum: Stratum<T>) => Population,
  fitCost?: () => ReadonlySet<unknown>,
): Verdict[] {
  const roomy = reservoir.strata.length <= size;
  if (roomy) reservoir.shrink(size);
  else pool(reservoir, size);
  const pooled = fitCost?.();
  return reservoir.strata.map((stratum) => {
    const { count, seen } = populationOf(stratum);
    const exact = roomy && !pooled?.has(stratum);
    return verdictOf(stratum, { count, seen: exact ? seen : undefined });
  });
}

/** The verdict that keeps all that the stratum holds. */
export function verdictOf<T>({ name, held }: Stratum<T>, { count, seen }: Population): Verdict {
  const exactCount = seen === undefined ? undefined : seen / held.entries.length;
  return { stratum: name, threshold: held.threshold, exactCount, count };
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
