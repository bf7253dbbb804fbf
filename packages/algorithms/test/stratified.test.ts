import { type Random, seededRandom, Stratified } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { subsetLaw } from './laws.ts';
import { asSet, feed, type Law, meanZ, ones, range, repeat, worstZ, Z_LIMIT } from './support.ts';

/** Each stratum's [seen, kept] after a stream of letters. */
function layout(options: object, stream: string) {
  const reservoir = new Stratified<string>({
    stratify: String,
    random: seededRandom(1),
    ...options,
  });
  for (const letter of stream) reservoir.add(letter);
  const strata = reservoir.strata();
  expect(strata.flatMap((stratum) => stratum.items)).toEqual(reservoir.sample());
  return Object.fromEntries(strata.map(({ name, seen, items }) => [name, [seen, items.length]]));
}

const SKEWED = 'a'.repeat(100) + 'b'.repeat(30) + 'cc';

it('shares one budget: quiet strata keep everything, and busy ones split the rest', () => {
  expect(layout({ size: 14 }, SKEWED)).toEqual({ a: [100, 6], b: [30, 6], c: [2, 2] });
  const share = (name: string) => (name === 'b' ? 2 : 1);
  expect(layout({ size: 14, share }, SKEWED)).toEqual({ a: [100, 4], b: [30, 8], c: [2, 2] });
});

it('keeps k for each stratum, with or without a budget on top', () => {
  expect(layout({ sizePerStratum: 5 }, SKEWED)).toEqual({ a: [100, 5], b: [30, 5], c: [2, 2] });
  expect(layout({ sizePerStratum: 5, size: 20 }, SKEWED).a).toEqual([100, 5]);
  expect(layout({ sizePerStratum: 5, size: 8 }, SKEWED).a).toEqual([100, 3]);
});

it('bounds the number of strata', () => {
  expect(layout({ sizePerStratum: 2, maxStrata: 1 }, SKEWED)).toEqual({
    a: [100, 2],
    '(overflow)': [32, 2],
  });
  const unique = feed(new Stratified<number>({ sizePerStratum: 1, stratify: String }), ones(3000));
  expect([unique.strata().length, unique.sample().length, unique.size]).toEqual([1001, 1001, 1001]);
});

describe('with a busy stratum that gives way to later ones', () => {
  const stratify = (item: number) => (item < 6 ? 'busy' : item < 10 ? 'later' : 'rare');
  const run = (size: number, weights: number[], random: Random) =>
    feed(new Stratified<number>({ size, stratify, random }), weights);

  it('each stratum is a uniform sample, unless its weights differ', () => {
    const law: Law = subsetLaw(6, 2);
    const z = (weights: number[]) =>
      worstZ(law, 8000, (random) => asSet(run(5, weights, random).strata()[0].items));
    expect(z(ones(11))).toBeLessThan(Z_LIMIT);
    expect(z([1.3, ...ones(10)])).toBeGreaterThan(Z_LIMIT);
  });

  it('each weight is estimated without bias, unless the probabilities are ignored', () => {
    const weights = range(11).map((item) => 1 + (item % 4));
    const runs = repeat(5000, (random) => run(7, weights, random));
    const z = (estimate) =>
      Math.max(
        ...weights.map((weight, item) =>
          meanZ(
            runs.map((r) => estimate(r, item)),
            weight,
          ),
        ),
      );
    expect(z((r, item) => r.estimateSum((other) => other === item))).toBeLessThan(Z_LIMIT);
    expect(
      z((r, item) => (r.sample().includes(item) ? (weights[item] * 11) / 7 : 0)),
    ).toBeGreaterThan(Z_LIMIT);
  });
});

it.each([
  [{ size: 5, stratify: undefined }, 'stratify must be a function, got undefined'],
  [{ size: 5, maxStrata: 5 }, 'maxStrata must be an integer from 0 to 4, got 5'],
  [{ sizePerStratum: 0 }, 'sizePerStratum must be an integer of at least 1, got 0'],
  [{ size: 5, share: {} }, 'share must be a function, got an object'],
])('rejects %o', (options, message) => {
  expect(() => new Stratified({ stratify: String, ...options } as never)).toThrow(message);
});

it.each([
  [{ stratify: () => 404 }, 'the result of stratify() must be a string, got 404'],
  [{ share: () => 0 }, 'share("a") must be a finite number above 0, got 0'],
])('is unchanged by a callback that returns nonsense: %#', (options, message) => {
  const reservoir = new Stratified({ size: 5, stratify: String, ...options } as never);
  expect(() => reservoir.add('a')).toThrow(message);
  expect([reservoir.seen, reservoir.strata()]).toEqual([0, []]);
});
