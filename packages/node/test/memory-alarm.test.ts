import { expect, it } from 'vitest';
import { Alarm } from '../src/ending/memory-watch.ts';

const PER_MINUTE = 240;

/** The percentages of free memory at which the alarm rings, given one for each check. */
function rings(percentages: number[]) {
  let now = 0;
  const alarm = new Alarm(() => now / 100);
  return percentages.filter((free) => ((now = free), alarm.rings()));
}
const falling = (from: number, step: number) =>
  Array.from({ length: from / step }, (_, index) => from - index * step);
const steady = (free: number, minutes: number) => Array(minutes * PER_MINUTE).fill(free);

it('rings ever more often as a leak nears the limit', () => {
  // At 5 points a check, a quarter is a second away below 45. Each further ring is a third lower.
  expect(rings([...falling(92, 5), 2])).toEqual([42, 27, 17, 7, 2]);
});

it('rings a second ahead of a fast leak', () => {
  expect(rings(falling(90, 15))).toEqual([60, 30, 15]);
});

it('stops ringing for an app that lives near its limit, until it gets worse', () => {
  const hour = Array.from({ length: 60 * PER_MINUTE }, (_, check) => 20 - (check % 10));
  expect(rings(hour)).toEqual([20, 13]);
  expect(rings([...hour, 10, 9, 8])).toEqual([20, 13, 8]);
});

it('rings once beyond a limit that was estimated too low', () => {
  expect(rings(steady(-5, 30))).toEqual([-5]);
});

it('forgets a spike', () => {
  expect(rings([2, ...steady(60, 20), ...steady(30, 1), 24])).toEqual([2, 30]);
});
