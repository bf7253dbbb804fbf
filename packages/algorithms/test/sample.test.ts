import { Readable } from 'node:stream';
import { AExpJ, AlgorithmL, sample, sampleAsync, seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { feed, ones, range } from './support.ts';

const weight = (item: number) => item % 5;

describe.each([0, 3, 4, 5, 500])('of %d items', (count) => {
  const items = range(count);
  const options = () => ({ size: 4, random: seededRandom(1) });
  const uniform = feed(new AlgorithmL<number>(options()), ones(count)).sample();
  const weighted = feed(new AExpJ<number>(options()), items.map(weight)).sample();

  it.each([
    ['an array', () => items],
    ['a typed array', () => Int32Array.from(items)],
    ['an array-like', () => ({ ...items, length: count })],
    ['an iterator', () => items.values()],
    ['a list with a length but no indexes', () => Object.assign(new Set(items), { length: count })],
  ])('sample gives what the reservoirs give, from %s', (_, source) => {
    expect(sample(source(), options())).toEqual(uniform);
    expect(sample(source(), { ...options(), weight })).toEqual(weighted);
  });

  it('sampleAsync does too', async () => {
    expect(await sampleAsync(Readable.from(items), options())).toEqual(uniform);
    expect(await sampleAsync(items, { ...options(), weight })).toEqual(weighted);
  });
});

it('reads only the items it returns, of a trillion', () => {
  const read: number[] = [];
  const get = (target, name) =>
    typeof name === 'string' && name !== 'length'
      ? read[read.push(Number(name)) - 1]
      : target[name];
  const taken = sample(new Proxy({ length: 1e12 }, { get }), {
    size: 100,
    random: seededRandom(2),
  });
  expect(taken).toEqual(read);
  expect(new Set(taken).size).toBe(100);
});

it('takes a string by code points', () => {
  expect(sample('a😀', { size: 5 })).toEqual(['a', '😀']);
});

it('rejects bad arguments', async () => {
  expect(() => sample([1], 3 as never)).toThrow('options must be an object, got 3');
  expect(() => sample([1], { size: 0 })).toThrow('size must be an integer of at least 1, got 0');
  expect(() => sample([1], { size: 1, weight: () => undefined as never })).toThrow(
    'the result of weight() must be a number, got undefined',
  );
  expect(() => sample({ length: -1 }, { size: 1 })).toThrow('source.length must be an integer');
  expect(() => sample(Readable.from([]) as never, { size: 1 })).toThrow('sampleAsync takes async');
  await expect(sampleAsync(null as never, { size: 1 })).rejects.toThrow('source must be an async');
});

it('closes the source when a weight is bad', async () => {
  const source = Readable.from([1, -1, 1]);
  await expect(sampleAsync(source, { size: 1, weight: Number })).rejects.toThrow('weight must be');
  expect(source.destroyed).toBe(true);
});
