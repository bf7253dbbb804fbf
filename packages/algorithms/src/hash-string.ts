import { mix } from './seeded-random.ts';

/**
 * Spreads strings evenly over (0, 1), with 52 bits. It does not resist chosen input. Snapshots hold
 * its results, so it can never change.
 */
export function hashString(text: string, seed: number): number {
  let low = mix(seed ^ 0x9e3779b9);
  let high = mix(low + text.length);
  for (let index = 0; index < text.length; index++) {
    low = (mix(low ^ text.charCodeAt(index)) + high) | 0;
    high = mix(high ^ low);
  }
  return ((high >>> 0) * 2 ** 20 + (mix(low + high) >>> 12) + 0.5) / 2 ** 52;
}
