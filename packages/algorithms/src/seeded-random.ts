import { checkInteger } from '@otel-reservoir/common/check';

/** A source of numbers spread evenly over [0, 1), like `Math.random`. It may return 0. */
export type Random = () => number;

/**
 * A repeatable generator with 53 random bits a draw: xoshiro128** (Blackman and Vigna), its state
 * filled by hashing the seed, so that neighbouring seeds give unrelated streams. Do not use it for
 * secrets.
 */
export function seededRandom(seed: number): Random {
  checkInteger('seed', seed, 0);
  const high = Math.floor(seed / 2 ** 32);
  const word = (n: number): number => mix(mix(seed + Math.imul(n, 0x9e3779b9)) + high);
  const state = Int32Array.of(word(1), word(2), word(3), word(4));

  const next = (): number => {
    const s0 = state[0]!;
    const s1 = state[1]!;
    const s2 = state[2]! ^ s0;
    const s3 = state[3]! ^ s1;
    state[0] = s0 ^ s3;
    state[1] = s1 ^ s2;
    state[2] = s2 ^ (s1 << 9);
    state[3] = rotate(s3, 11);
    return Math.imul(rotate(Math.imul(s1, 5), 7), 9);
  };
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Scrambles 32 bits, one to one (MurmurHash3's finalizer). */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
