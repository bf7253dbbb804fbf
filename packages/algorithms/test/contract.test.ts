import fc from 'fast-check';
import * as library from 'otel-reservoir/algorithms';
import { type Random, type Reservoir, seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ALMOST_ONE, counting, FAST_CHECK, range } from './support.ts';

const REQUIRED_OPTIONS = {
  AlgorithmR: {},
  AlgorithmL: {},
  AlgorithmZ: {},
  RandomSort: {},
  FisherYates: {},
  WithReplacement: {},
  ARes: {},
  AExpJ: {},
  AChao: {},
  AChaoJumps: {},
  PrioritySampling: {},
  Stratified: { stratify: () => 'all' },
  SlidingWindow: { windowItems: 1e6 },
  DistinctKeys: {},
};
const NAMES = Object.keys(REQUIRED_OPTIONS);

const sizes = fc.integer({ min: 1, max: 8 });
const weightLists = fc.array(
  fc.oneof(
    fc.constantFrom(0, 1, 2, Number.MIN_VALUE, Number.MAX_VALUE),
    fc.double({ min: 0, max: Number.MAX_VALUE, noNaN: true }),
  ),
  { maxLength: 60, size: 'max' },
);

it('exports these names and no others', () => {
  const functions = ['merge', 'restore', 'sample', 'sampleAsync', 'seededRandom', 'cryptoRandom'];
  expect(Object.keys(library).sort()).toEqual([...NAMES, ...functions].sort());
});

describe.each(NAMES)('%s', (name) => {
  const create = (size: unknown, random?: Random): Reservoir<string> =>
    new library[name]({ size, random, ...REQUIRED_OPTIONS[name] });
  const run = (reservoir: Reservoir<string>, count: number) => {
    for (const item of range(count)) reservoir.add(String(item), 1 + (item % 3));
    return reservoir;
  };

  /** Checks everything that must hold after each item, whatever the draws. */
  function checkStream(size: number, weights: number[], random: Random) {
    const reservoir = create(size, random);
    let before: string[] = [];
    let seen = 0;
    weights.forEach((weight, index) => {
      const item = String(index);
      const held = reservoir.add(item, weight);
      const after = reservoir.sample();
      if (weight > 0) seen++;
      expect(reservoir.seen).toBe(seen);
      if (name === 'WithReplacement') expect(after.length).toBe(seen && size);
      else expect([after.length, new Set(after).size]).toEqual(Array(2).fill(Math.min(size, seen)));
      expect(after.filter((kept) => kept !== item && !before.includes(kept))).toEqual([]);
      expect(held).toBe(name === 'SlidingWindow' ? weight > 0 : after.includes(item));
      if (weight === 0) expect(after).toEqual(before);
      before = after;
    });
  }

  it('keeps its size, count and answer right for any weights', () => {
    const random = seededRandom(1);
    const property = fc.property(sizes, weightLists, (k, list) => checkStream(k, list, random));
    fc.assert(property, { ...FAST_CHECK, numRuns: 50 });
  });

  it.each([0, 0.5, ALMOST_ONE])('survives a source stuck at %d', (value) => {
    checkStream(1, Array(30).fill(1), () => value);
    checkStream(3, range(80, 1), () => value);
  });

  it('survives a source that keeps hitting both ends', () => {
    const random = seededRandom(2);
    const ends = () => [0, ALMOST_ONE, random()][Math.floor(random() * 3)];
    const property = fc.property(sizes, weightLists, (k, list) => checkStream(k, list, ends));
    fc.assert(property, { ...FAST_CHECK, numRuns: 15 });
  });

  it.each([-1, NaN, Infinity, -Infinity, '2', null])('rejects weight %o untouched', (weight) => {
    const [tried, control] = range(2).map(() => create(3, seededRandom(3)));
    for (const item of range(100).map(String)) {
      expect(() => tried.add('bad', weight as number)).toThrow(
        /^weight must be a finite number of at least 0, got/,
      );
      tried.add('weightless', 0);
      expect(tried.add(item)).toBe(control.add(item));
    }
    expect([tried.seen, tried.sample()]).toEqual([100, control.sample()]);
  });

  it('can be read without drawing, and hands out a copy', () => {
    const random = counting(seededRandom(4));
    const reservoir = run(create(3, random), 50);
    const { draws } = random;
    const taken = reservoir.sample().splice(0);
    expect(reservoir.sample()).toEqual(taken);
    expect([taken.length, random.draws]).toEqual([3, draws]);
  });

  it('is as new after a reset', () => {
    let source = seededRandom(5);
    const reservoir = create(3, () => source());
    for (const item of range(500)) reservoir.add(`old ${item}`, 1e6);
    reservoir.reset();
    expect([reservoir.size, reservoir.seen, reservoir.sample()]).toEqual([3, 0, []]);
    source = seededRandom(6);
    expect(run(reservoir, 200).sample()).toEqual(run(create(3, seededRandom(6)), 200).sample());
  });

  it('gives the same seeded sample on an engine that rounds differently', () => {
    const expected = run(create(3, seededRandom(8)), 20_000).sample();
    for (const method of ['exp', 'expm1', 'log', 'log1p'] as const) {
      const exact = Math[method];
      Math[method] = (value) => exact(value) * (1 - Number.EPSILON);
      onTestFinished(() => void (Math[method] = exact));
    }
    expect(run(create(3, seededRandom(8)), 20_000).sample()).toEqual(expected);
  });

  it('works without a source of its own, and allocates nothing for a huge size', () => {
    expect(run(create(3), 10).sample()).toHaveLength(3);
    expect(create(2 ** 40).sample()).toEqual([]);
  });

  it.each([0, -1, 1.5, NaN, Infinity, '3', undefined])('rejects size %o', (size) => {
    expect(() => create(size)).toThrow(/^size must be an integer of at least 1, got/);
  });

  it('rejects other bad options', () => {
    expect(() => new library[name](100)).toThrow('options must be an object, got 100');
    expect(() => create(1, 0.5 as never)).toThrow('random must be a function, got 0.5');
  });

  if (name === 'DistinctKeys') return;

  it.each([1, -0.1, NaN, null])('rejects a source that returns %o', (value) => {
    const reservoir = create(2, () => value as number);
    expect(() => run(reservoir, 10)).toThrow(`random() must be in [0, 1), got ${value}`);
  });

  it('is untouched by an add in which the source fails, at whichever draw', () => {
    const draws = range(3000).map(seededRandom(7));
    const replay = () => {
      const random = () => (random.next === random.failAt ? 1 : draws[random.next++]);
      random.next = 0;
      random.failAt = -1;
      return random;
    };
    const state = (reservoir) => [reservoir.seen, reservoir.sample(), reservoir.entries?.()];
    const random = replay();
    const [tried, control] = [create(3, random), create(3, replay())];
    for (const index of range(200)) {
      const [item, weight] = [String(index), index % 20 === 9 ? 10 * index : 1 + (index % 3)];
      const start = random.next;
      // The source fails at the first draw, then at the second, and so on until the add goes
      // through.
      for (random.failAt = start; ; random.failAt++) {
        random.next = start;
        try {
          tried.add(item, weight);
          break;
        } catch (error) {
          expect(error.message).toContain('random() must be in [0, 1)');
          expect(state(tried)).toEqual(state(control));
        }
      }
      control.add(item, weight);
      expect(state(tried)).toEqual(state(control));
    }
  });

  it('holds falsy items like any others', () => {
    const reservoir = create(9) as Reservoir<unknown>;
    reservoir.add(undefined);
    expect(new Set(reservoir.sample())).toEqual(new Set([undefined]));
  });
});
