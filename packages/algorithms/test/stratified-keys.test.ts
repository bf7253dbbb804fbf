import fc from 'fast-check';
import { seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { defaultMaxStrata, OVERFLOW_STRATUM, StratifiedKeys } from '../src/stratified-keys.ts';
import { ascending, FAST_CHECK, range, sum } from './support.ts';

interface Offer {
  name: string;
  key: number;
}
type Keys = StratifiedKeys<Offer>;

const RUNS = { ...FAST_CHECK, numRuns: 300 };
const random = seededRandom(1);
const names = fc.array(fc.constantFrom(...'aaaaaabbbccde'), { maxLength: 120, size: 'max' });
const streams = names.map((list) => list.map((name) => ({ name, key: random() })));
const tiedStreams = names.map((list) =>
  list.map((name) => ({ name, key: Math.floor(random() * 6) })),
);
/** This size is large enough for all five names to get a stratum. */
const sizes = fc.integer({ min: 6, max: 40 });
const shareTables = fc
  .array(fc.constantFrom(0.01, 0.5, 1, 2, 3, 100), { minLength: 5, maxLength: 5 })
  .map((shares) => (name: string) => shares['abcde'.indexOf(name)]);
const anyShares = fc.option(shareTables, { nil: undefined, freq: 2 });

function offerAll(keys: Keys, offers: Offer[]) {
  for (const offer of offers) keys.offer(keys.stratum(offer.name), offer, offer.key);
  return keys;
}
const run = (options: object, offers: Offer[]) =>
  offerAll(new StratifiedKeys({ size: 10, maxStrata: 5, ...options }), offers);
const offersOf = (list: Iterable<string>) => [...list].map((name) => ({ name, key: random() }));
const heldOffers = (keys: Keys) => keys.strata.flatMap((s) => s.held.entries.map((e) => e.item));
const byName = (keys: Keys, read) => Object.fromEntries(keys.strata.map((s) => [s.name, read(s)]));
const placesOf = (keys: Keys) => byName(keys, (stratum) => stratum.places);
const stateOf = (keys: Keys) =>
  byName(keys, ({ seen, places, held }) => {
    return [seen, places, held.threshold, ascending(held.entries.map((entry) => entry.key))];
  });

it('holds min(size, seen) after every offer, with or without overflow', () => {
  const anySize = fc.integer({ min: 1, max: 20 });
  const property = fc.property(streams, anySize, fc.nat(19), (offers, size, limit) => {
    const keys = run({ size, maxStrata: limit % size }, []);
    offers.forEach((offer, index) => {
      const isHeld = keys.offer(keys.stratum(offer.name), offer, offer.key);
      const held = heldOffers(keys);
      expect(held.length).toBe(Math.min(size, index + 1));
      const taken = sum(keys.strata.map(({ places }) => places));
      expect([taken, held.includes(offer)]).toEqual([held.length, isHeld]);
    });
    for (const { held } of keys.strata) expect(held.entries.length).toBeGreaterThan(0);
    expect(sum(keys.strata.map((stratum) => stratum.seen))).toBe(offers.length);
  });
  fc.assert(property, FAST_CHECK);
});

it('is max-min fair: no stratum could take a place from another and still have less', () => {
  const property = fc.property(streams, sizes, anyShares, (offers, size, share) => {
    const { strata } = run({ size, share }, offers);
    for (const poor of strata.filter(({ places, seen }) => places < seen)) {
      for (const rich of strata.filter(({ places }) => places > 1)) {
        const wanted = (poor.places + 1) / (share?.(poor.name) ?? 1);
        expect(wanted).toBeGreaterThanOrEqual(rich.places / (share?.(rich.name) ?? 1));
      }
    }
  });
  fc.assert(property, RUNS);
});

describe.each([
  ['distinct', streams],
  ['tied', tiedStreams],
])('with %s keys', (_, arbitrary) => {
  it('ends the same for any order of arrival', () => {
    const property = fc.property(arbitrary, sizes, anyShares, (offers, size, share) => {
      const expected = stateOf(run({ size, share }, offers));
      const grouped = offers.toSorted((a, b) => a.name.localeCompare(b.name) || b.key - a.key);
      for (const order of [offers.toReversed(), grouped, grouped.toReversed()]) {
        expect(stateOf(run({ size, share }, order))).toEqual(expected);
      }
    });
    fc.assert(property, RUNS);
  });

  it('holds what lies below the first key that has no place, and lets no key move a place', () => {
    const property = fc.property(arbitrary, sizes, anyShares, (offers, size, share) => {
      const keys = run({ size, share }, offers);
      for (const { name, places, held } of keys.strata) {
        const own = ascending(offers.filter((one) => one.name === name).map((one) => one.key));
        expect(held.threshold.key).toBe(own[places] ?? Infinity);
        const below = own.filter((key) => key < held.threshold.key);
        expect(ascending(held.entries.map((entry) => entry.key))).toEqual(below);
      }
      const rekeyed = offersOf(offers.map((one) => one.name));
      expect(placesOf(run({ size, share }, rekeyed))).toEqual(placesOf(keys));
    });
    fc.assert(property, RUNS);
  });
});

it('orders equal keys by their tiebreak', () => {
  const keys = new StratifiedKeys<number>({ size: 2, maxStrata: 1 });
  const kept = [3, 1, 4, 2].map((tiebreak) =>
    keys.offer(keys.stratum('a'), tiebreak, 0.5, tiebreak),
  );
  expect(kept).toEqual([true, true, false, true]);
  expect(keys.strata[0].held.threshold).toEqual({ key: 0.5, tiebreak: 3 });
});

describe('the overflow stratum', () => {
  it('takes later names and its own, and is asked for its share once', () => {
    const asked: string[] = [];
    const share = (name: string) => (asked.push(name), 1);
    const keys = run({ maxStrata: 2, share }, offersOf([OVERFLOW_STRATUM, ...'abcadc']));
    expect(byName(keys, (s) => [keys.strata.indexOf(s), s.seen])).toEqual({
      '(overflow)': [0, 4],
      a: [1, 2],
      b: [2, 1],
    });
    expect(asked).toEqual([OVERFLOW_STRATUM, 'a', 'b']);
  });

  it('keeps a fifth of the places against any shares, and leaves them to others until it needs them', () => {
    const share = (name: string) => (name === OVERFLOW_STRATUM ? 1 : 1000);
    const keys = run({ size: 20, maxStrata: 2, share }, offersOf('ab'.repeat(50)));
    expect(placesOf(keys)).toEqual({ a: 10, b: 10 });
    offerAll(keys, offersOf(range(50).map(String)));
    expect(placesOf(keys)).toEqual({ a: 8, b: 8, '(overflow)': 4 });
  });

  it('always has room by default', () => {
    expect([1, 2, 5, 6, 100].map(defaultMaxStrata)).toEqual([0, 1, 4, 4, 80]);
  });
});
