import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as library from 'otel-reservoir/algorithms';
import { merge, restore, seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { ALMOST_ONE, FAST_CHECK, range, viaJson } from './support.ts';

/** The first release wrote this file. Never edit it: every later release must open it. */
const VERSION_1 = JSON.parse(readFileSync(new URL('snapshots-v1.json', import.meta.url), 'utf8'));

describe.each(Object.keys(VERSION_1))('%s', (name) => {
  const pinned = VERSION_1[name];

  it('opens a version 1 snapshot, and goes on', () => {
    const reservoir = restore<string>(pinned, { random: seededRandom(1) });
    expect(reservoir).toBeInstanceOf(library[name]);
    expect([reservoir.size, reservoir.seen, reservoir.sample()]).toEqual([3, 7, pinned.items]);
    for (const item of range(1000)) reservoir.add(`new ${item}`, 10);
    expect(reservoir.seen).toBe(1007);
    expect(reservoir.sample().map((item) => item.slice(0, 3))).toEqual(['new', 'new', 'new']);
    expect(pinned.items.join()).not.toContain('new');
  });

  it.each([0, 1, 3, 4, 50])('survives JSON after %d items of extreme weight', (count) => {
    for (const random of [seededRandom(2), () => 0, () => ALMOST_ONE]) {
      const reservoir = new library[name]({ size: 3, random });
      for (const i of range(count))
        reservoir.add(`${i}`, i % 2 ? Number.MAX_VALUE : Number.MIN_VALUE);
      expect(restore(viaJson(reservoir)).toJSON()).toEqual(reservoir.toJSON());
    }
  });

  it.each(Object.keys(pinned))('needs its %s', (field) => {
    expect(() => restore({ ...pinned, [field]: undefined })).toThrow(`snapshot.${field} must be`);
  });

  it('either names the damage or gives a working reservoir', () => {
    const damage = fc.oneof(fc.jsonValue(), fc.nat(9), fc.array(fc.double(), { maxLength: 3 }));
    const fields = fc.constantFrom(...Object.keys(pinned));
    const property = fc.property(fields, damage, (field, value) => {
      let reservoir;
      try {
        reservoir = restore({ ...pinned, [field]: value });
      } catch (error) {
        return void expect(error.message).toMatch(/^snapshot\.\S+ must be .+, got /);
      }
      for (const item of range(20)) reservoir.add(`new ${item}`);
      expect(merge(reservoir, restore(viaJson(reservoir))).sample()).toHaveLength(3);
    });
    fc.assert(property, FAST_CHECK);
  });
});

it('reads the same estimates from version 1', () => {
  const { weights, threshold } = VERSION_1.PrioritySampling;
  const total = weights.reduce((sum, weight) => sum + Math.max(weight, Math.exp(-threshold)), 0);
  expect(restore(VERSION_1.PrioritySampling).estimateSum()).toBeCloseTo(total, 10);
  expect(restore(VERSION_1.DistinctKeys).estimateCount()).toBe(
    3 / VERSION_1.DistinctKeys.threshold,
  );
});

it.each([
  ['AlgorithmL', { version: 2 }, 'version must be 1, the newest this release reads, got 2'],
  ['AlgorithmL', { algorithm: 'toString' }, 'algorithm must be one of AlgorithmR, '],
  ['AlgorithmL', { seen: 2 }, 'items.length must be 2 for this size and seen, got 3'],
  ['AlgorithmL', { size: 4 }, 'items.length must be 4 for this size and seen, got 3'],
  ['AlgorithmL', { seen: 2 ** 53 }, 'seen must be an integer of at least 0'],
  ['RandomSort', { keys: [0.1, 0.2, 7] }, 'keys[2] must be a number from 0.2 to 1'],
  ['ARes', { keys: [0, -1, 2] }, 'keys[1] must be a number from 0 to 1000 (keys ascend), got -1'],
  ['AExpJ', { keys: Array(3) }, 'keys[0] must be a number'],
  ['PrioritySampling', { weights: [1, 0, 1] }, 'weights[1] must be a finite number above 0'],
  ['PrioritySampling', { weights: [4, 70, 6] }, 'weights[1] must be one that can give its key'],
  ['PrioritySampling', { weights: [5e-324, 7, 6] }, 'weights[0] must be one that can give its key'],
  ['PrioritySampling', { threshold: null }, 'threshold must be a number'],
  ['PrioritySampling', { threshold: -99 }, 'threshold must be a number'],
  ['PrioritySampling', { seen: 3 }, 'threshold must be null when no item was left out'],
  ['DistinctKeys', { seed: 1 }, 'items[0] must be a distinct string that hashes to its key'],
])('rejects %s with %j', (name, damage, message) => {
  expect(() => restore({ ...VERSION_1[name], ...damage })).toThrow(`snapshot.${message}`);
});

it('rejects what is not a snapshot', () => {
  expect(() => restore(null)).toThrow('snapshot must be an object, got null');
  expect(() => restore(JSON.stringify(VERSION_1.ARes))).toThrow('call JSON.parse first');
});

it('ignores fields it has no use for', () => {
  const padded = { ...VERSION_1.ARes, host: 'web-1', threshold: -999 };
  expect(restore(padded).toJSON()).toEqual(VERSION_1.ARes);
});
