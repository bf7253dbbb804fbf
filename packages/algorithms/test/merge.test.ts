import * as library from 'otel-reservoir/algorithms';
import { AChao, AlgorithmL, ARes, merge, seededRandom } from 'otel-reservoir/algorithms';
import type { Mergeable, Random } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { drawLaw, subsetLaw } from './laws.ts';
import { ascending, asSet, feed, type Law, ones, range, worstZ, Z_LIMIT } from './support.ts';

interface Plan {
  sizes: [number, number];
  /** The items of a, of b, and those added after the merge. */
  counts: [number, number, number];
}

const PLANS: Plan[] = [
  { sizes: [2, 2], counts: [3, 4, 0] },
  { sizes: [3, 2], counts: [1, 4, 2] },
  { sizes: [3, 3], counts: [1, 1, 3] },
  { sizes: [2, 4], counts: [0, 3, 2] },
];

const create = (name: string, size: number, random?: Random): Mergeable<number> =>
  new library[name]({ size, random });

function run(
  names: string[],
  { sizes, counts }: Plan,
  weights: number[],
  random: Random,
  join = merge,
) {
  const [first, second] = [counts[0], counts[0] + counts[1]];
  const a = feed(create(names[0], sizes[0], random), weights.slice(0, first));
  const b = feed(create(names[1], sizes[1], random), weights.slice(first, second), first);
  return feed(join(a, b), weights.slice(second), second).sample();
}

const shape = ({ sizes, counts }: Plan) => [counts[0] + counts[1] + counts[2], Math.min(...sizes)];

describe('every k-subset of the two streams, and of what follows, is equally likely', () => {
  const z = (names: string[], plan: Plan, join = merge) => {
    const [n, k] = shape(plan);
    return worstZ(subsetLaw(n, k), 4000, (random) =>
      asSet(run(names, plan, ones(n), random, join)),
    );
  };

  it.each([
    ['AlgorithmR', 'AlgorithmZ'],
    ['AlgorithmL', 'AlgorithmL'],
    ['AlgorithmZ', 'FisherYates'],
    ['RandomSort', 'RandomSort'],
  ])('%s with %s', (...names) => {
    for (const plan of PLANS) expect(z(names, plan)).toBeLessThan(Z_LIMIT);
  });

  const wrongly = (pick) => (a, b) =>
    library.restore({ ...a.toJSON(), seen: a.seen + b.seen, items: pick(a, b) });

  it('and pooling the two samples is caught', () => {
    const pooled = wrongly((a, b) => library.sample([...a.sample(), ...b.sample()], a));
    expect(z(['AlgorithmR', 'AlgorithmR'], PLANS[0], pooled)).toBeGreaterThan(Z_LIMIT);
  });

  it('and picking each slot in proportion to the counts is caught', () => {
    const binomial = wrongly((a, b) => {
      const sides = [a.sample(), b.sample()];
      return range(a.size).map(() => sides[Number(a.random() * (a.seen + b.seen) >= a.seen)].pop());
    });
    expect(z(['FisherYates', 'FisherYates'], PLANS[0], binomial)).toBeGreaterThan(Z_LIMIT);
  });
});

describe('every sequence has its probability', () => {
  const z = (names: string[], plan: Plan, allWeights: number[], replace = false) => {
    const [n, k] = shape(plan);
    const weights = allWeights.slice(0, n);
    const law = drawLaw(weights, k, String, replace);
    return worstZ(law, 4000, (random) => String(run(names, plan, weights, random)));
  };
  const WEIGHTS = [3, 2, 5, 2, 4, 3, 6];

  it.each(PLANS)('for %j', (plan) => {
    expect(z(['AExpJ', 'ARes'], plan, WEIGHTS)).toBeLessThan(Z_LIMIT);
    expect(z(['FisherYates', 'AlgorithmR'], plan, ones(7))).toBeLessThan(Z_LIMIT);
    expect(z(['WithReplacement', 'WithReplacement'], plan, ones(7), true)).toBeLessThan(Z_LIMIT);
  });

  it('and ignoring weights is caught', () => {
    expect(z(['RandomSort', 'RandomSort'], PLANS[0], WEIGHTS)).toBeGreaterThan(Z_LIMIT);
  });
});

it('weighs counts past 2^32 in full', () => {
  const shard = (item: string, seen: number, random: Random) =>
    library.restore(
      { version: 1, algorithm: 'AlgorithmR', size: 1, seen, items: [item] },
      { random },
    );
  const law: Law = new Map(Object.entries({ a: 0.25, b: 0.75 }));
  const z = (seenByB: number) =>
    worstZ(law, 4000, (random) =>
      String(merge(shard('a', 2 ** 40 + 1, random), shard('b', seenByB, random)).sample()),
    );
  expect(z(3 * 2 ** 40 + 1)).toBeLessThan(Z_LIMIT);
  expect(z(2 * 2 ** 40 + 1)).toBeGreaterThan(Z_LIMIT);
});

describe.each(['RandomSort', 'ARes', 'PrioritySampling'])('%s', (name) => {
  it('merges to exactly what one reservoir would hold with the same draws, in any grouping', () => {
    const weights = range(60).map((item) => 1 + (item % 7));
    const whole = feed(create(name, 5, seededRandom(1)), weights).toJSON();
    const random = seededRandom(1);
    const a = feed(create(name, 5, random), weights.slice(0, 3));
    const b = feed(create(name, 9, random), weights.slice(3, 40), 3);
    const c = feed(create(name, 5, random), weights.slice(40), 40);
    expect(merge(merge(a, b), c).toJSON()).toEqual(whole);
    expect(merge(b, merge(c, a)).toJSON()).toEqual(whole);
  });

  it('loses no place to equal keys', () => {
    const [a, b] = [0, 10].map((from) =>
      feed(
        create(name, 3, () => 0.5),
        ones(10),
        from,
      ),
    );
    expect(new Set(merge(a, b).sample()).size).toBe(3);
  });
});

it('returns a new reservoir like a, and leaves both alone', () => {
  const a = feed(create('AlgorithmL', 5, seededRandom(1)), ones(20));
  const b = feed(create('AlgorithmR', 3), ones(30), 20);
  const before = JSON.stringify([a, b]);
  const merged = feed(merge(a, b), ones(100), 50);
  expect(merged).toBeInstanceOf(AlgorithmL);
  expect([merged.size, merged.seen, merged.random]).toEqual([3, 150, a.random]);
  expect(JSON.stringify([a, b])).toBe(before);
  const random = seededRandom(2);
  expect(merge(a, b, { random }).random).toBe(random);
});

it('keeps everything while there is room', () => {
  const [a, b] = [0, 2].map((from) => feed(create('AlgorithmZ', 9), ones(2), from));
  expect(ascending(merge(a, b).sample())).toEqual([0, 1, 2, 3]);
  expect(merge(create('AExpJ', 2), create('AExpJ', 2)).sample()).toEqual([]);
});

it('refuses what it cannot merge exactly', () => {
  const a = new ARes({ size: 2 });
  expect(() => merge(a, new AlgorithmL({ size: 2 }))).toThrow(
    'b must be ARes or AExpJ to merge with ARes, got "AlgorithmL"',
  );
  expect(() => merge(new AChao({ size: 2 }) as never, a)).toThrow(
    'a must be a mergeable reservoir',
  );
  expect(() => merge(a, a.toJSON() as never)).toThrow('b must be a mergeable reservoir');
  expect(() => merge(a, a)).toThrow('cannot merge with itself');
});
