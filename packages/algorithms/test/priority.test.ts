import { ARes, merge, PrioritySampling, restore, seededRandom } from 'otel-reservoir/algorithms';
import type { Random } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { inclusionLaw, priorityInclusion } from './laws.ts';
import { feed, meanZ, ones, range, repeat, scripted, sum, viaJson } from './support.ts';
import { worstZ, Z_LIMIT } from './support.ts';

const WEIGHTS = [4, 1, 30, 2, 6, 1, 3, 2];
const create = (size: number, random?: Random) => new PrioritySampling<number>({ size, random });

const WAYS = {
  'in one stream': (random: Random) => feed(create(3, random), WEIGHTS),
  'merged from two sizes, restored and continued': (random: Random) => {
    const a = feed(create(3, random), WEIGHTS.slice(0, 5));
    const b = feed(create(4, random), WEIGHTS.slice(5, 7), 5);
    const resumed = restore(viaJson(merge(a, b)), { random }) as PrioritySampling<number>;
    return feed(resumed, WEIGHTS.slice(7), 7);
  },
  'at a tiny scale': (random: Random) =>
    feed(
      create(3, random),
      WEIGHTS.map((weight) => weight * Number.MIN_VALUE),
    ),
};

describe('inclusion follows the integral over u', () => {
  const law = inclusionLaw(priorityInclusion(WEIGHTS, 3));
  const z = (run) => worstZ(law, 10_000, (random) => run(random).sample().map(String));

  it.each(Object.entries(WAYS))('%s', (_, run) => expect(z(run)).toBeLessThan(Z_LIMIT));

  it('and successive draws are caught', () => {
    expect(z((random) => feed(new ARes({ size: 3, random }), WEIGHTS))).toBeGreaterThan(Z_LIMIT);
  });
});

describe('1 / probability counts each item once on average', () => {
  function z(run: (random: Random) => PrioritySampling<number>) {
    const samples = repeat(10_000, (random) => run(random).entries());
    const counts = (item: number) =>
      samples.map((entries) => 1 / (entries.find((e) => e.item === item)?.probability ?? Infinity));
    return Math.max(...WEIGHTS.map((_, item) => meanZ(counts(item), 1)));
  }

  it.each(Object.entries(WAYS))('%s', (_, run) => expect(z(run)).toBeLessThan(Z_LIMIT));

  it('and taking the largest key kept as the threshold is caught', () => {
    const offByOne = (random: Random) => {
      const snapshot = WAYS['in one stream'](random).toJSON();
      return restore({ ...snapshot, threshold: snapshot.keys!.at(-1) }) as PrioritySampling<number>;
    };
    expect(z(offByOne)).toBeGreaterThan(Z_LIMIT);
  });
});

it('works through an example', () => {
  // The keys are 0.5 / 10, 0.1 / 1 and 0.5 / 2, so the threshold is 0.25.
  const reservoir = feed(create(2, scripted([0.5, 0.1, 0.5])), [10, 1, 2]);
  expect(reservoir.entries()).toEqual([
    { item: 0, weight: 10, probability: 1 },
    { item: 1, weight: 1, probability: expect.closeTo(0.25, 12) },
  ]);
  expect(reservoir.estimateSum()).toBeCloseTo(14, 12);
  expect(reservoir.estimateSum((item) => item > 0)).toBeCloseTo(4, 12);
  // With none sampled, a mean of m has probability e^-m, and each stands for 4.
  expect(reservoir.sumBounds((item) => item === 2, 0.9)).toEqual({
    lower: 0,
    upper: expect.closeTo(4 * Math.log(20), 9),
  });
});

describe('sumBounds', () => {
  const heavyTailed = range(100).map((item) => 100 / (1 + ((item * 37) % 100)));
  const everyNth = (n: number) => (item: number) => item % n === 1 % n;

  function missRate(weights: number[], k: number, n: number, confidence: number, narrow = 1) {
    const truth = sum(weights.filter((_, item) => everyNth(n)(item)));
    const misses = repeat(1000, (random) => {
      const reservoir = feed(create(k, random), weights);
      const estimate = reservoir.estimateSum(everyNth(n));
      const { lower, upper } = reservoir.sumBounds(everyNth(n), confidence);
      const reach = truth < estimate ? estimate - lower : upper - estimate;
      return Number(Math.abs(truth - estimate) > narrow * reach);
    });
    return sum(misses) / misses.length;
  }

  it.each([1, 5, 30])('hold as often as promised at k = %d', (k) => {
    for (const n of [1, 3, 50]) {
      expect(missRate(heavyTailed, k, n, 0.95)).toBeLessThan(0.05);
      expect(missRate(ones(100), k, n, 0.8)).toBeLessThan(0.2);
    }
  });

  it('would not if they were half as wide', () => {
    expect(missRate(ones(100), 5, 1, 0.95, 0.5)).toBeGreaterThan(0.05);
  });

  it('are exact while nothing has been left out', () => {
    expect(feed(create(5), [1, 2, 4]).sumBounds()).toEqual({ lower: 7, upper: 7 });
    expect(create(5).sumBounds()).toEqual({ lower: 0, upper: 0 });
  });

  it('reject bad arguments', () => {
    const reservoir = feed(create(2, seededRandom(1)), WEIGHTS);
    expect(() => reservoir.sumBounds(undefined, 95)).toThrow(
      'confidence must be above 0 and below 1, got 95',
    );
    expect(() => reservoir.sumBounds(0.9 as never)).toThrow('where must be a function, got 0.9');
  });
});
