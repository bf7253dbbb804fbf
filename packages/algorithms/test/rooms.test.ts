import fc from 'fast-check';
import { seededRandom } from 'otel-reservoir/algorithms';
import { expect, it } from 'vitest';
import { quickOrLong } from '../../../test/support/form.ts';
import { meanZ, Z_LIMIT } from '../../../test/support/statistics.ts';
import { StratifiedKeys } from '../src/internal.ts';
import { FAST_CHECK, range, sum } from './support.ts';

const ROOMS = {
  a: { names: 2, places: 0 },
  b: { names: 1, places: 0.1 },
  c: { names: 1, places: 0 },
};

/** A name's first letter is its room. Room b overflows into c0, and c1 into a1. */
function placement(name: string) {
  const overflow = name[0] === 'b' ? 'c0' : name === 'c1' && 'a1';
  return { name, room: ROOMS[name[0]], overflow: overflow ? placement(overflow) : undefined };
}

function run(options, names: string[], random = seededRandom(1)) {
  const keys = new StratifiedKeys({ size: 10, maxStrata: 8, ...options });
  names.forEach((name, index) => keys.offer(keys.place(placement(name)), index, random()));
  return keys;
}
const flood = (room: string, count: number) => range(count).map((i) => `${room}${i}`);
const inRoom = (keys, room: string) => keys.strata.filter(({ name }) => name[0] === room);

it('lends unused names, and takes them back from the quietest strata', () => {
  const lent = [...flood('a', 50), ...flood('a', 4)];
  expect(inRoom(run({}, lent), 'a')).toHaveLength(8);
  const keys = run({}, [...lent, ...flood('b', 50), ...flood('c', 50)]);
  expect(inRoom(keys, 'a').map(({ name }) => name)).toEqual(flood('a', 4));
  expect([inRoom(keys, 'b').length, inRoom(keys, 'c').length]).toEqual([2, 2]);
});

it('sends a stratum without room to its parent, if that exists', () => {
  const keys = run({ maxStrata: 1 }, ['a0']);
  const places = ['a0', 'a1'].map((parent) => keys.place({ name: 'a2', room: ROOMS.a, parent }));
  expect(places.map(({ name }) => name)).toEqual(['a0', '(overflow)']);
});

it('leaves a room its places against any shares, and lends them until then', () => {
  const options = { size: 40, share: (name) => (name === 'a0' ? 1e6 : 1) };
  const busy = Array(100).fill('a0');
  expect(run(options, busy).find('a0').places).toBe(40);
  expect(run(options, [...busy, ...Array(100).fill('b0')]).find('b0').places).toBe(5);
});

it('keeps the cap, the total and a trace of every stratum, and lets no key move a place', () => {
  const name = fc.tuple(fc.constantFrom(...'aabc'), fc.nat(5)).map((parts) => parts.join(''));
  const streams = fc.array(name, { maxLength: 100, size: 'max' });
  const layoutOf = ({ strata }) => strata.map(({ name, seen, places }) => [name, seen, places]);
  const sizes = fc.integer({ min: 1, max: 20 });
  const random = seededRandom(2);
  const property = fc.property(streams, sizes, fc.nat(19), (names, size, limit) => {
    const told = new Set();
    const onEvict = (item) => expect(told.delete(item)).toBe(true);
    const maxStrata = limit % size;
    const keys = run({ size, maxStrata, onEvict }, []);
    names.forEach((name, index) => {
      if (keys.offer(keys.place(placement(name)), index, random())) told.add(index);
    });
    const held = keys.strata.map((one) => one.held.entries.map(({ item }) => item));
    expect(held.flat().sort()).toEqual([...told].sort());
    expect(told.size).toBeLessThanOrEqual(size);
    expect(keys.strata.length).toBeLessThanOrEqual(maxStrata + 1);
    expect(held.filter(({ length }) => length === 0)).toEqual([]);
    expect(sum(keys.strata.map(({ seen }) => seen))).toBe(names.length);
    expect(layoutOf(run({ size, maxStrata }, names, random))).toEqual(layoutOf(keys));
  });
  fc.assert(property, { ...FAST_CHECK, numRuns: 300 });
});

it('counts every item without bias when strata that were sampled at different rates merge', () => {
  const names = 'a0 a0 a0 a0 a0 a0 a1 a1 a1 a1 a1 a2 a2 a2 a2 a2 a2 a3 b0 b1 c1 a2'.split(' ');
  const random = seededRandom(3);
  let merges = 0;
  const options = { size: 6, maxStrata: 3, onMerge: () => merges++ };
  const runs = range(quickOrLong(2000, 100_000)).map(() => run(options, names, random));
  expect(merges).toBeGreaterThanOrEqual(2 * runs.length);
  const worstBias = (weightOf) => {
    const estimates = names.map(() => runs.map(() => 0));
    runs.forEach(({ strata }, trial) => {
      for (const one of strata)
        for (const { item } of one.held.entries) estimates[item][trial] = weightOf(one);
    });
    return Math.max(...estimates.map((values) => meanZ(values, 1)));
  };
  expect(worstBias(({ seen, held }) => seen / held.entries.length)).toBeLessThan(Z_LIMIT);
  expect(worstBias(({ held }) => 1 / Math.min(1, held.threshold.key))).toBeLessThan(Z_LIMIT);
  // A merged stratum may not fill its places, so this weight is too low.
  expect(worstBias(({ seen, places }) => seen / places)).toBeGreaterThan(Z_LIMIT);
});
