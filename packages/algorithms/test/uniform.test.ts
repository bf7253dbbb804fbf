import * as library from 'otel-reservoir/algorithms';
import { AlgorithmL, AlgorithmR, FisherYates, WithReplacement } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { drawLaw, inclusionLaw, subsetLaw } from './laws.ts';
import { asSet, type Create, feed, ones, range, scripted, worstZ, Z_LIMIT } from './support.ts';

const UNIFORM = ['AlgorithmR', 'AlgorithmL', 'AlgorithmZ', 'RandomSort', 'FisherYates'];
/** With equal weights these must be uniform too. */
const WEIGHTED = ['ARes', 'AExpJ', 'AChao', 'AChaoJumps', 'PrioritySampling'];

function named(name: string): Create {
  return (size, random) => new library[name]({ size, random });
}

/** This sampler has the classic off-by-one error: item k + 1 cannot enter. */
const offByOne: Create = (size, random) => {
  const reservoir = new AlgorithmL<number>({ size, random });
  const add = reservoir.add.bind(reservoir);
  return Object.assign(reservoir, { add: (item: number) => item !== size && add(item) });
};

/** This sampler favours late items a little, by drawing low slots too often. */
const skewed: Create = (size, random) => new AlgorithmR({ size, random: () => random() ** 1.1 });

describe('every k-subset is equally likely', () => {
  const z = (create: Create, n: number, k: number) =>
    worstZ(subsetLaw(n, k), 10_000, (random) => asSet(feed(create(k, random), ones(n)).sample()));

  it.each([...UNIFORM, ...WEIGHTED])('%s', (name) => {
    expect(z(named(name), 2, 1)).toBeLessThan(Z_LIMIT);
    expect(z(named(name), 4, 3)).toBeLessThan(Z_LIMIT);
    expect(z(named(name), 7, 3)).toBeLessThan(Z_LIMIT);
  });

  it('and planted biases are caught', () => {
    expect(z(offByOne, 4, 3)).toBeGreaterThan(Z_LIMIT);
    expect(z(skewed, 7, 3)).toBeGreaterThan(Z_LIMIT);
  });
});

describe('every item of a stream past 22 k, where Z leaves X, is equally likely', () => {
  const stream = ones(120);
  const law = inclusionLaw(stream.map(() => 2 / 120));
  const z = (create: Create) =>
    worstZ(law, 20_000, (random) => feed(create(2, random), stream).sample().map(String));

  it.each(['AlgorithmL', 'AlgorithmZ', 'AExpJ', 'AChaoJumps'])('%s', (name) => {
    expect(z(named(name))).toBeLessThan(Z_LIMIT);
  });

  it('and a planted bias is caught', () => expect(z(skewed)).toBeGreaterThan(Z_LIMIT));
});

describe('every order is equally likely', () => {
  const z = (create: Create, n: number, k: number, replace = false) =>
    worstZ(drawLaw(ones(n), replace ? k : Math.min(n, k), String, replace), 10_000, (random) =>
      String(feed(create(k, random), ones(n)).sample()),
    );

  it.each(['FisherYates', 'RandomSort'])('%s', (name) => {
    expect(z(named(name), 5, 2)).toBeLessThan(Z_LIMIT);
    expect(z(named(name), 4, 6)).toBeLessThan(Z_LIMIT);
  });

  it('WithReplacement, repeats included', () => {
    expect(z(named('WithReplacement'), 2, 3, true)).toBeLessThan(Z_LIMIT);
    expect(z(named('WithReplacement'), 6, 2, true)).toBeLessThan(Z_LIMIT);
  });

  it('and planted biases are caught', () => {
    const lowSlots: Create = (size, random) =>
      new FisherYates({ size, random: () => random() * 0.9 });
    const late: Create = (size, random) =>
      new WithReplacement({ size, random: () => random() ** 0.8 });
    expect(z(named('AlgorithmR'), 5, 2)).toBeGreaterThan(Z_LIMIT);
    expect(z(lowSlots, 4, 6)).toBeGreaterThan(Z_LIMIT);
    expect(z(late, 6, 2, true)).toBeGreaterThan(Z_LIMIT);
  });
});

it('AlgorithmR follows the textbook run', () => {
  // The i-th item draws j from 0 to i - 1.
  const random = scripted([1, 4, 0, 5].map((j, index) => (j + 0.5) / (4 + index)));
  const reservoir = new AlgorithmR({ size: 3, random });
  for (const item of 'ABCDEFG') reservoir.add(item);
  expect(reservoir.sample()).toEqual(['F', 'D', 'C']);
});

it.each([...UNIFORM, 'WithReplacement'])('%s treats positive weights alike', (name) => {
  const run = (weights: number[]) =>
    feed(named(name)(4, library.seededRandom(1)), weights).sample();
  expect(run(range(200, 1))).toEqual(run(ones(200)));
});
