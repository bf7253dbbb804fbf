import { fail } from '@otel-reservoir/common/check';
import type { Random } from './seeded-random.ts';

/** What `drawOpen` makes of 0: half a step of a 53-bit source. */
export const SMALLEST_DRAW: number = 2 ** -54;

/**
 * Uniform on [0, 1). A source that strays outside would corrupt a sample silently, so it throws.
 * A reservoir therefore makes all the draws for an item before it changes anything.
 */
export function draw(random: Random): number {
  const value = random();
  if (typeof value === 'number' && value >= 0 && value < 1) return value;
  return fail('the result of random()', 'in [0, 1)', value);
}

/** Uniform on (0, 1), so safe to divide by or take the logarithm of. */
export function drawOpen(random: Random): number {
  return Math.max(draw(random), SMALLEST_DRAW);
}

/** Uniform on the integers from 0 to `count - 1`. `count` may pass 2^32. */
export function drawIndex(random: Random, count: number): number {
  return Math.floor(draw(random) * count);
}

/** Exponential with mean 1, and never 0 or infinite. */
export function drawExponential(random: Random): number {
  return -Math.log(drawOpen(random));
}
