import fc from 'fast-check';
import { DistinctKeys, merge, RandomSort, restore } from 'otel-reservoir/algorithms';
import type { Random, Reservoir } from 'otel-reservoir/algorithms';
import { expect, it } from 'vitest';
import { subsetLaw } from './laws.ts';
import { asSet, FAST_CHECK, meanZ, range, repeat, viaJson, worstZ, Z_LIMIT } from './support.ts';

function addAll<R extends Reservoir<string>>(reservoir: R, items: unknown[]) {
  for (const item of items) reservoir.add(String(item));
  return reservoir;
}

const reseeded = (size: number, random: Random) =>
  new DistinctKeys({ size, seed: Math.floor(random() * 2 ** 32) });

it('depends only on the set of strings, whatever their order, repeats or shards', () => {
  const streams = fc.array(fc.nat(25), { maxLength: 50, size: 'max' });
  const property = fc.property(streams, streams, fc.integer({ min: 1, max: 8 }), (a, b, size) => {
    const once = addAll(new DistinctKeys({ size }), [...new Set([...b, ...a])]);
    const expected = { ...once.toJSON(), seen: a.length + b.length };
    const left = addAll(new DistinctKeys({ size }), a);
    const right = addAll(new DistinctKeys({ size: size + 2 }), b);
    expect(merge(right, left).toJSON()).toEqual(expected);
    expect(addAll(restore(viaJson(left)), b).toJSON()).toEqual(expected);
    expect(addAll(left, b).toJSON()).toEqual(expected);
    expect(left.estimateCount()).toBe(once.estimateCount());
  });
  fc.assert(property, FAST_CHECK);
});

it('makes every k-subset equally likely, which a plain reservoir does not', () => {
  const stream = [0, 0, 1, 0, 2, 3, 0, 1, 4, 0, 5];
  const z = (create) =>
    worstZ(subsetLaw(6, 2), 10_000, (random) =>
      asSet(addAll(create(2, random), stream).sample().map(Number)),
    );
  expect(z(reseeded)).toBeLessThan(Z_LIMIT);
  expect(z((size, random) => new RandomSort({ size, random }))).toBeGreaterThan(Z_LIMIT);
});

it('counts exactly up to its size', () => {
  expect(
    addAll(new DistinctKeys({ size: 4 }), ['', 'a', 'a', 'a\0', '😀', '']).estimateCount(),
  ).toBe(4);
  expect(new DistinctKeys({ size: 4 }).estimateCount()).toBe(0);
});

it('counts similar strings without bias, and with the stated error', () => {
  const [n, size] = [200, 16];
  const users = range(n).map((id) => `user-${id}@example.com`);
  const runs = repeat(2000, (random) => addAll(reseeded(size, random), users));
  const estimates = runs.map((run) => run.estimateCount());
  const offByOne = runs.map((run) => size / run.toJSON().keys!.at(-1)!);
  const variance = (n * (n - size)) / (size - 1);
  const squares = (values: number[]) => values.map((value) => (value - n) ** 2);
  expect(meanZ(estimates, n)).toBeLessThan(Z_LIMIT);
  expect(meanZ(squares(estimates), variance)).toBeLessThan(Z_LIMIT);
  expect(meanZ(offByOne, n)).toBeGreaterThan(Z_LIMIT);
  expect(meanZ(squares(estimates.map((value) => 1.3 * value - 0.3 * n)), variance)).toBeGreaterThan(
    Z_LIMIT,
  );
});

it('rejects other items, bad seeds and mixed seeds', () => {
  const reservoir = new DistinctKeys({ size: 2 });
  expect(() => reservoir.add(7 as never)).toThrow('item must be a string, got 7');
  expect(reservoir.seen).toBe(0);
  expect(() => new DistinctKeys({ size: 2, seed: -1 })).toThrow(
    'seed must be an integer from 0 to 4294967295, got -1',
  );
  expect(() => merge(reservoir, new DistinctKeys({ size: 2, seed: 5 }))).toThrow(
    'the seed of b must be 0, as for a, got 5',
  );
});
