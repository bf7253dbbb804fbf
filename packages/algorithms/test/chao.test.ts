import fc from 'fast-check';
import { AChao, AChaoJumps, ARes, seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { inclusionLaw, proportional } from './laws.ts';
import { type Create, FAST_CHECK, feed, type Law, meanZ, range, repeat } from './support.ts';
import { sum, worstZ, Z_LIMIT } from './support.ts';

const STREAMS = {
  'unequal first items': [1, 5, 2, 1, 3, 2, 4],
  'a heavy item first, certain for a while': [9, 1, 1, 2, 1, 3, 4, 5, 6],
  'heavy items late': [1, 2, 1, 1, 40, 2, 30, 1, 25, 35],
  'doubling weights': [1, 2, 4, 8, 16, 32, 64],
  'halving weights': [64, 32, 16, 8, 4, 2, 1],
  'certain items that give way together': [1, 1, 10, 11, 1, 12, 13],
};

/** Compares inclusion after every item with min(1, c * weight). */
function z(create: Create, weights: number[], k: number, scale = 1) {
  const law: Law = new Map();
  for (const last of range(weights.length)) {
    const prefix = inclusionLaw(proportional(weights.slice(0, last + 1), k));
    for (const [item, p] of prefix) law.set(`${item} after ${last}`, p);
  }
  return worstZ(law, 5000, (random) => {
    const reservoir = create(k, random);
    return weights.flatMap((weight, last) => {
      reservoir.add(last, weight * scale);
      return reservoir.sample().map((item) => `${item} after ${last}`);
    });
  });
}

describe.each(Object.entries({ AChao, AChaoJumps }))('%s', (_, Algorithm) => {
  const create = (size, random) => new Algorithm<number>({ size, random });

  it.each(Object.entries(STREAMS))('includes in proportion at every prefix: %s', (_, weights) => {
    expect(z(create, weights, 3)).toBeLessThan(Z_LIMIT);
  });

  it('does so with one place', () => {
    expect(z(create, STREAMS['unequal first items'], 1)).toBeLessThan(Z_LIMIT);
  });

  it.each([Number.MIN_VALUE, Number.MAX_VALUE / 40])('does so at a scale of %d', (scale) => {
    expect(z(create, STREAMS['heavy items late'], 2, scale)).toBeLessThan(Z_LIMIT);
  });

  it('reports exact probabilities, and the exact total', () => {
    const weight = fc.integer({ min: -20, max: 20 }).map((power) => 1.5 ** power);
    const streams = fc.array(weight, { minLength: 1, maxLength: 40, size: 'max' });
    const random = seededRandom(1);
    const property = fc.property(streams, fc.integer({ min: 1, max: 6 }), (weights, k) => {
      const reservoir = feed(create(k, random), weights);
      const expected = proportional(weights, k);
      for (const { item, weight, probability } of reservoir.entries()) {
        expect(weight).toBe(weights[item]);
        expect(probability / expected[item]).toBeCloseTo(1, 6);
      }
      expect(reservoir.estimateSum() / sum(weights)).toBeCloseTo(1, 10);
    });
    fc.assert(property, FAST_CHECK);
  });

  it('does not let a draw of 0 admit an item whose probability is next to nothing', () => {
    const reservoir = feed(
      create(1, () => 0),
      [1e22, 1, 1e-300],
    );
    expect([reservoir.sample(), reservoir.estimateSum()]).toEqual([[0], 1e22]);
  });

  it('estimates a subset without bias, where scaling up the sample does not', () => {
    const weights = STREAMS['heavy items late'];
    const isEven = (item: number) => item % 2 === 0;
    const truth = sum(weights.filter((_, item) => isEven(item)));
    const runs = repeat(5000, (random) => feed(create(3, random), weights));
    const estimates = runs.map((run) => run.estimateSum(isEven));
    const scaled = runs.map(
      (run) =>
        (sum(
          run
            .sample()
            .filter(isEven)
            .map((i) => weights[i]),
        ) *
          10) /
        3,
    );
    expect(meanZ(estimates, truth)).toBeLessThan(Z_LIMIT);
    expect(meanZ(scaled, truth)).toBeGreaterThan(Z_LIMIT);
  });
});

describe('planted biases are caught', () => {
  it('the popular pseudocode, even with the factor k put back', () => {
    const popular: Create = (size, random) => {
      const slots: number[] = [];
      let total = 0;
      const add = (item: number, weight: number) => {
        total += weight;
        if (slots.length < size) slots.push(item);
        else if (random() < (size * weight) / total) slots[Math.floor(random() * size)] = item;
      };
      return { add, sample: () => slots } as never;
    };
    expect(z(popular, STREAMS['unequal first items'], 3)).toBeGreaterThan(Z_LIMIT);
  });

  it('successive draws', () => {
    const successive: Create = (size, random) => new ARes({ size, random });
    expect(z(successive, [2, 3, 2, 3, 1], 2)).toBeGreaterThan(Z_LIMIT);
  });
});
