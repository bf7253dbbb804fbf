import * as library from 'otel-reservoir/algorithms';
import { AlgorithmL, AlgorithmZ, restore, seededRandom } from 'otel-reservoir/algorithms';
import type { Random } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { counting, type Law, meanZ, range, repeat, sum, worstZ, Z_LIMIT } from './support.ts';

function resume(algorithm: string, size: number, seen: number, random: Random) {
  const snapshot = { version: 1, algorithm, size, seen, items: range(size) };
  return restore(snapshot, { random }) as AlgorithmL<number>;
}

/** The chance that none of the s items after the first t is kept: C(t, k) / C(t + s, k). */
const tail = (k: number, t: number, s: number) =>
  range(k).reduce((product, i) => (product * (t - i)) / (t + s - i), 1);

describe('the gap after t items follows its closed form', () => {
  function z(algorithm: string, k: number, t: number, claimed = t) {
    const cuts = [0, 0.1, 0.3, 0.6, 1, 2, 4].map((share) => Math.ceil((share * t) / k));
    const law: Law = new Map(cuts.map((cut) => [`at least ${cut}`, tail(k, t, cut)]));
    return worstZ(law, 8000, (random) => {
      const gap = resume(algorithm, k, claimed, random).skippable;
      return [...new Set(cuts)].filter((cut) => gap >= cut).map((cut) => `at least ${cut}`);
    });
  }

  it.each(['AlgorithmL', 'AlgorithmZ'])('%s', (algorithm) => {
    expect(z(algorithm, 3, 3)).toBeLessThan(Z_LIMIT);
    expect(z(algorithm, 5, 6)).toBeLessThan(Z_LIMIT);
    expect(z(algorithm, 1, 12)).toBeLessThan(Z_LIMIT);
    expect(z(algorithm, 1, 23)).toBeLessThan(Z_LIMIT);
    expect(z(algorithm, 10, 221)).toBeLessThan(Z_LIMIT);
    expect(z(algorithm, 5, 2 ** 40)).toBeLessThan(Z_LIMIT);
  });

  it('and a count that is a tenth off is caught', () => {
    expect(z('AlgorithmL', 10, 221, 243)).toBeGreaterThan(Z_LIMIT);
  });
});

// Too few proposals are near the boundary for a frequency test to find a fault there.
it.each([0.5, 3.2, 9.9, 10.1, 57.7, 400.4])(
  'Z accepts proposal %d with probability f / cg',
  (x) => {
    const [k, t, s] = [10, 221, Math.floor(x)];
    const density = (k / (t + x)) * (t / (t + x)) ** k;
    const limit = (tail(k, t, s) - tail(k, t, s + 1)) / (((t + 1) / (t - k + 1)) * density);
    const gapWith = (u: number) => {
      const draws = [(t / (t + x)) ** k, u, (t / (t + 77.5)) ** k, 0];
      return resume('AlgorithmZ', k, t, () => draws.shift()!).skippable;
    };
    expect([gapWith(limit * (1 - 1e-9)), gapWith(limit * (1 + 1e-9))]).toEqual([s, 77]);
  },
);

describe.each(Object.entries({ AlgorithmL, AlgorithmZ }))('%s.skip', (name, Algorithm) => {
  it('gives the sample of add alone', () => {
    const [stepped, jumped] = range(2).map(
      () => new Algorithm({ size: 4, random: seededRandom(1) }),
    );
    while (jumped.seen < 50_000) {
      jumped.skip(Math.floor(jumped.skippable / 2));
      jumped.skip(jumped.skippable);
      expect(jumped.add(jumped.seen)).toBe(true);
    }
    for (let item = 0; item < jumped.seen; item++) stepped.add(item);
    expect(jumped.sample()).toEqual(stepped.sample());
  });

  it('refuses to pass an item that would be kept', () => {
    const reservoir = resume(name, 2, 1000, seededRandom(2));
    const { skippable } = reservoir;
    for (const count of [skippable + 1, -1, 0.5]) {
      expect(() => reservoir.skip(count)).toThrow(
        `count must be an integer from 0 to ${skippable}`,
      );
    }
    expect([reservoir.seen, reservoir.skippable]).toEqual([1000, skippable]);
  });

  it('counts exactly through a gap longer than 2^32', () => {
    const reservoir = resume(name, 2, 2 ** 45, seededRandom(3));
    const gap = reservoir.skippable;
    expect(gap).toBeGreaterThan(2 ** 32);
    expect(reservoir.add(-1)).toBe(false);
    reservoir.skip(gap - 2);
    expect([reservoir.add(-1), reservoir.add(-2)]).toEqual([false, true]);
    expect(reservoir.seen).toBe(2 ** 45 + gap + 1);
  });
});

it('add alone passes over millions of items in a row', () => {
  const reservoir = resume('AlgorithmL', 2, 2 ** 45, seededRandom(3));
  const gap = reservoir.skippable;
  let kept = 0;
  for (let item = 0; item < 3e6; item++) if (reservoir.add(item)) kept++;
  expect([kept, reservoir.skippable]).toEqual([0, gap - 3e6]);
});

describe('draws grow as k ln(n / k)', () => {
  const k = 20;
  /** Item i > k enters with probability k / i, which adds up to about k ln(n / k). */
  const entries = (n: number) => sum(range(n - k, k + 1).map((i) => k / i));
  const drawsPerEntry = (name: string, n: number) =>
    repeat(20, (source) => {
      const random = counting(source);
      const reservoir = new library[name]({ size: k, random });
      for (let item = 0; item < n; item++) reservoir.add(item);
      return (random.draws - k) / entries(n);
    });

  it.each([
    ['AlgorithmL', 3],
    ['AlgorithmZ', 3],
    ['AExpJ', 2],
    ['AChaoJumps', 2],
  ])('%s takes up to about %d for each item that enters', (name, each) => {
    for (const n of [500, 5000, 50_000]) {
      const mean = sum(drawsPerEntry(name, n)) / 20;
      // The number of entries has a standard error of under 2.5% here.
      expect(mean).toBeLessThan(each * 1.1);
      expect(mean).toBeGreaterThan(0.9);
    }
  });

  it('and one draw for each item is caught', () => {
    expect(Math.min(...drawsPerEntry('AlgorithmR', 1000))).toBeGreaterThan(3 * 1.1);
  });
});

describe('a sample of 2^40 items is spread evenly', () => {
  const z = (create: (random: Random) => AlgorithmL<number> | AlgorithmZ<number>) => {
    const positions = repeat(300, (random) => {
      const reservoir = create(random);
      while (reservoir.seen + reservoir.skippable < 2 ** 40) {
        reservoir.skip(reservoir.skippable);
        reservoir.add(reservoir.seen / 2 ** 40);
      }
      return reservoir.sample();
    });
    return meanZ(positions.flat(), 0.5);
  };

  it.each(Object.entries({ AlgorithmL, AlgorithmZ }))('%s', (_, Algorithm) => {
    expect(z((random) => new Algorithm({ size: 10, random }))).toBeLessThan(Z_LIMIT);
  });

  it('and a planted bias is caught', () => {
    const early = (random: Random) =>
      new AlgorithmZ<number>({ size: 10, random: () => random() ** 1.3 });
    expect(z(early)).toBeGreaterThan(Z_LIMIT);
  });
});
