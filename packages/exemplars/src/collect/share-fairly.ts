import type { Random } from '@otel-reservoir/algorithms';
import { StratifiedKeys } from '@otel-reservoir/algorithms/internal';

/**
 * Cuts lists down to `limit` items in all. No list loses an item while another keeps two more. With
 * more lists than places, those that keep one are chosen at random.
 */
export function shareFairly<Key, T>(
  lists: ReadonlyMap<Key, readonly T[]>,
  limit: number,
  random: Random,
): Map<Key, T[]> {
  // Strata are opened on a first-come basis and tie by name, so both are left to chance.
  const shuffled = [...lists]
    .filter(([, items]) => items.length > 0)
    .map(([key, items]) => ({ key, items, order: random() }))
    .sort((a, b) => a.order - b.order)
    .slice(0, limit);
  const sample = new StratifiedKeys<T>({ size: limit, maxStrata: limit - 1 });
  const strata = shuffled.map(({ key, items }, position) => {
    const stratum = sample.stratum(String(position));
    for (const item of items) sample.offer(stratum, item, random());
    return { key, stratum };
  });
  return new Map(
    strata.map(({ key, stratum }) => [key, stratum.held.entries.map(({ item }) => item)]),
  );
}
