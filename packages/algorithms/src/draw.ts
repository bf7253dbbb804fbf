import { fail } from '@otel-reservoir/common/check';
import type { Random } from './seeded-random.ts';

/** `drawOpen` returns this in place of 0. It is half a step of a 53-bit source. */
export const SMALLEST_DRAW: number = 2 ** -54;

/**
 * Draws uniformly from [0, 1). A source that strays outside would corrupt a sample silently, so it
 * throws. A reservoir therefore makes all the draws for an item before it changes anything.
 */
export function draw(random: Random): number {
  const value = random();
  if (typeof value === 'number' && value >= 0 && value < 1) return value;
  return fail('the result of random()', 'in [0, 1)', value);
}

/** Draws uniformly from (0, 1), so the result is safe as a divisor or in a logarithm. */
export function drawOpen(random: Random): number {
  return Math.max(draw(random), SMALLEST_DRAW);
}

/** Draws an integer uniformly from 0 to `count - 1`. `count` may exceed 2^32. */
export function drawIndex(random: Random, count: number): number {
  return Math.floor(draw(random) * count);
}

/** Draws from the exponential distribution with mean 1. The result is never 0 or infinite. */
export function drawExponential(random: Random): number {
  return -Math.log(drawOpen(random));
}
