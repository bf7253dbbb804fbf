import { AExpJ, ARes, type Random } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { drawLaw } from './laws.ts';
import { feed, range, worstZ, Z_LIMIT } from './support.ts';

type Sampler = (weights: number[], size: number, random: Random) => number[];

const WEIGHTS = [3, 1, 8, 2, 5];

/** Compares the samples, order included, with k draws made one after another. */
const z = (sampler: Sampler, weights: number[], k: number, scale = 1) => {
  const scaled = weights.map((weight) => weight * scale);
  return worstZ(drawLaw(weights, k, String), 15_000, (random) =>
    String(sampler(scaled, k, random)),
  );
};

describe.each(Object.entries({ ARes, AExpJ }))('%s gives successive draws', (_, Algorithm) => {
  const sampler: Sampler = (weights, size, random) =>
    feed(new Algorithm<number>({ size, random }), weights).sample();

  it('at n = k + 1, and beyond', () => {
    expect(z(sampler, [2, 3, 1], 2)).toBeLessThan(Z_LIMIT);
    expect(z(sampler, WEIGHTS, 2)).toBeLessThan(Z_LIMIT);
    expect(z(sampler, range(30, 5).reverse(), 1)).toBeLessThan(Z_LIMIT);
  });

  it.each([Number.MIN_VALUE, 1e-20, 1e20, Number.MAX_VALUE / 8])('at a scale of %d', (scale) => {
    expect(z(sampler, WEIGHTS, 2, scale)).toBeLessThan(Z_LIMIT);
  });
});

describe('planted biases are caught', () => {
  const byKey =
    (key: (u: number, weight: number) => number): Sampler =>
    (weights, size, random) => {
      const keys = weights.map((weight) => key(random(), weight));
      const largestFirst = range(keys.length).sort((a, b) => keys[b] - keys[a]);
      return largestFirst.slice(0, size);
    };

  it('the key u^(1 / weight), which is right until it rounds', () => {
    const power = byKey((u, weight) => u ** (1 / weight));
    expect(z(power, WEIGHTS, 2)).toBeLessThan(Z_LIMIT);
    expect(z(power, WEIGHTS, 2, 1e-20)).toBeGreaterThan(Z_LIMIT);
    expect(z(power, WEIGHTS, 2, 1e20)).toBeGreaterThan(Z_LIMIT);
  });

  it('the key of priority sampling', () => {
    const priority = byKey((u, weight) => weight / u);
    expect(z(priority, WEIGHTS, 2)).toBeGreaterThan(Z_LIMIT);
  });
});
