import { drawOpen } from './draw.ts';
import type { Entry, Weighted } from './estimate.ts';
import { inKeyOrder } from './key-reservoir.ts';
import type { Random } from './seeded-random.ts';
import type { SmallestKeys } from './smallest-keys.ts';

/** The key is `ln(u / weight)`. Without the logarithm, extreme weights would overflow. */
export function drawPriorityKey(random: Random, weight: number): number {
  return Math.log(drawOpen(random)) - Math.log(weight);
}

/** Returns the items held, each with its chance of drawing a key below the threshold. */
export function priorityEntries<T>(held: SmallestKeys<Weighted<T>>): Entry<T>[] {
  return inKeyOrder(held).map(({ item: { item, weight } }) => {
    const probability = Math.min(1, Math.exp(Math.log(weight) + held.threshold.key));
    return { item, weight, probability };
  });
}
