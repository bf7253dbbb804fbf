import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SmallestKeys } from '../src/internal.ts';
import { ascending, FAST_CHECK } from './support.ts';

const heldItems = (keys: SmallestKeys<number>) =>
  ascending(keys.entries.map((entry) => entry.item));

it('holds exactly the ranks below the (k + 1)-th, ties and all, and reports each eviction', () => {
  const ranks = fc.array(fc.tuple(fc.nat(15), fc.nat(1)), { maxLength: 60, size: 'max' });
  const property = fc.property(ranks, fc.nat(12), (list, size) => {
    const told = new Set<number>();
    const keys = new SmallestKeys<number>((item) => expect(told.delete(item)).toBe(true));
    const order = list.map(([key, tiebreak]) => 2 * key + tiebreak);
    list.forEach(([key, tiebreak], item) => {
      if (keys.offer(size, item, key, tiebreak)) told.add(item);
      const sofar = order.slice(0, item + 1);
      const threshold = ascending(sofar)[size] ?? Infinity;
      expect(2 * keys.threshold.key + keys.threshold.tiebreak).toBe(threshold);
      expect(heldItems(keys)).toEqual(sofar.flatMap((rank, i) => (rank < threshold ? [i] : [])));
      expect(ascending([...told])).toEqual(heldItems(keys));
    });
  });
  fc.assert(property, FAST_CHECK);
});

it('never raises its threshold, even when there is room again', () => {
  const keys = new SmallestKeys<number>();
  for (const key of [5, 1, 4, 2, 3]) keys.offer(9, key, key);
  keys.trim(3);
  expect([heldItems(keys), keys.threshold.key]).toEqual([[1, 2, 3], 4]);
  keys.lowerThreshold({ key: 2, tiebreak: 0 });
  keys.lowerThreshold({ key: 8, tiebreak: 0 });
  expect([2, 3, NaN, 1.5].map((key) => keys.offer(9, key, key))).toEqual([
    false,
    false,
    false,
    true,
  ]);
  expect(heldItems(keys)).toEqual([1, 1.5]);
});
