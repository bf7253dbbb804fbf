import fc from 'fast-check';
import { seededRandom, SlidingWindow } from 'otel-reservoir/algorithms';
import { expect, it, vi } from 'vitest';
import { subsetLaw } from './laws.ts';
import { ascending, asSet, FAST_CHECK, feed, ones, range, worstZ, Z_LIMIT } from './support.ts';

it('always holds what keeping the whole window would give', () => {
  const small = fc.integer({ min: 1, max: 20 });
  const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(9)), { maxLength: 120, size: 'max' });
  const source = seededRandom(1);
  const property = fc.property(small, small, small, steps, (k, windowItems, windowMillis, list) => {
    const size = Math.ceil(k / 4);
    const all: { item: number; time: number; key: number }[] = [];
    let time = 0;
    const options = { now: () => time, random: () => all.at(-1)!.key };
    const reservoir = new SlidingWindow({ size, windowItems, windowMillis, ...options });
    list.forEach(([pause, look], item) => {
      all.push({ item, time, key: source() });
      reservoir.add(item);
      time += pause;
      if (look > 1) return;
      const live = all.slice(-windowItems).filter((entry) => time - entry.time < windowMillis);
      const smallest = live.sort((a, b) => a.key - b.key).slice(0, size);
      expect(reservoir.sample()).toEqual(smallest.map((entry) => entry.item));
    });
  });
  fc.assert(property, FAST_CHECK);
});

it('makes every k-subset of the window equally likely, unless later keys are favoured', () => {
  const z = (drift: number) =>
    worstZ(subsetLaw(6, 2), 8000, (source) => {
      let draws = 0;
      const random = () => source() * drift ** draws++;
      const reservoir = new SlidingWindow<number>({ size: 2, windowItems: 6, random });
      return asSet(feed(reservoir, ones(17), -11).sample());
    });
  expect(z(1)).toBeLessThan(Z_LIMIT);
  expect(z(0.95)).toBeGreaterThan(Z_LIMIT);
});

it.each([1000, 100_000])('retains about k (1 + ln(w / k)) of a window of %d', (windowItems) => {
  const size = 20;
  const reservoir = new SlidingWindow({ size, windowItems, random: seededRandom(2) });
  let most = 0;
  for (let item = 0; item < 200_000; item++) {
    reservoir.add(item);
    most = Math.max(most, reservoir.retained);
  }
  // The list doubles between sweeps. The count after one has a variance below its mean.
  const mean = size * (1 + Math.log(windowItems / size));
  expect(most).toBeLessThan(2 * (mean + Z_LIMIT * Math.sqrt(mean)));
  expect(most).toBeGreaterThan(mean);
});

it.each([{ windowItems: 10 }, { windowMillis: 10 }])(
  'retains at most twice a window of %o, however large the size',
  (window) => {
    let time = 0;
    const options = { size: 1e6, now: () => time, random: seededRandom(3) };
    const reservoir = new SlidingWindow({ ...options, ...window });
    for (; time < 1000; time++) {
      reservoir.add(time);
      expect(reservoir.retained).toBeLessThanOrEqual(20);
    }
  },
);

it('does not bring items back when the clock steps back', () => {
  let time = 100;
  const reservoir = new SlidingWindow<number>({ size: 9, windowMillis: 10, now: () => time });
  for (time of [100, 112, 50]) reservoir.add(time);
  expect(ascending(reservoir.sample())).toEqual([50, 112]);
  time = 122;
  expect([reservoir.sample(), reservoir.retained, reservoir.seen]).toEqual([[], 0, 3]);
});

it('uses the monotonic clock by default', () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const reservoir = feed(new SlidingWindow<number>({ size: 1, windowMillis: 10 }), [1]);
  const samples = range(2, 9).map((time) => (now.mockReturnValue(time), reservoir.sample()));
  now.mockRestore();
  expect(samples).toEqual([[0], []]);
});

it.each([
  [{}, 'windowItems or windowMillis must be given'],
  [{ windowItems: 0.5 }, 'windowItems must be an integer of at least 1, got 0.5'],
  [{ windowMillis: NaN }, 'windowMillis must be a finite number above 0, got NaN'],
  [{ windowMillis: 1, now: 5 }, 'now must be a function, got 5'],
  [{ windowMillis: 1, now: () => NaN }, 'the result of now() must be a finite number, got NaN'],
])('rejects %o', (options, message) => {
  expect(() => new SlidingWindow({ size: 1, ...options } as never).add(1)).toThrow(message);
});
