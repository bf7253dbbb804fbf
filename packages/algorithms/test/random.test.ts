import { cryptoRandom, type Random, seededRandom } from 'otel-reservoir/algorithms';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ALMOST_ONE, type Law, range, worstZ, Z_LIMIT } from './support.ts';

/** Checks each of the 53 bits, and the top two bits of successive pairs. */
function z(random: Random) {
  const law: Law = new Map([
    ...range(53).map((bit) => [`bit ${bit}`, 1 / 2] as const),
    ...range(16).map((pair) => [`pair ${pair}`, 1 / 16] as const),
  ]);
  return worstZ(law, 5000, () => {
    const value = random();
    const set = range(53).filter((bit) => Math.floor(value * 2 ** (bit + 1)) % 2 === 1);
    const pair = 4 * Math.floor(4 * value) + Math.floor(4 * random());
    return [...set.map((bit) => `bit ${bit}`), `pair ${pair}`];
  });
}

it('the test of evenness catches a source of 32 bits, and one that repeats itself', () => {
  const random = seededRandom(1);
  let last = 0;
  expect(z(() => Math.floor(random() * 2 ** 32) / 2 ** 32)).toBeGreaterThan(Z_LIMIT);
  expect(z(() => (random() < 0.2 ? last : (last = random())))).toBeGreaterThan(Z_LIMIT);
});

describe('seededRandom', () => {
  it('is even, within a stream and across neighbouring seeds', () => {
    let [low, high] = [0, 0];
    expect(z(seededRandom(0))).toBeLessThan(Z_LIMIT);
    expect(z(() => seededRandom(low++)())).toBeLessThan(Z_LIMIT);
    expect(z(() => seededRandom(2 ** 32 * high++)())).toBeLessThan(Z_LIMIT);
  });

  it('gives the same stream in every release', () => {
    expect(range(3).map(seededRandom(42))).toMatchInlineSnapshot(`
      [
        0.6553784353498703,
        0.5461771376422331,
        0.8626234831689009,
      ]
    `);
  });

  it.each([-1, 0.5, NaN, undefined])('rejects seed %o', (seed) => {
    expect(() => seededRandom(seed as number)).toThrow('seed must be an integer of at least 0');
  });
});

describe('cryptoRandom', () => {
  afterEach(() => vi.unstubAllGlobals());
  const stubWords = (word: () => number) =>
    vi.stubGlobal('crypto', {
      getRandomValues: (words: Uint32Array) => words.set(words.map(word)),
    });

  it('draws from the real Web Crypto without repeating, past its buffer', () => {
    // Two of 2,000 draws are equal with probability 2e-10.
    expect(new Set(range(2000).map(cryptoRandom())).size).toBe(2000);
  });

  it('turns even words into even numbers below 1', () => {
    const random = seededRandom(2);
    stubWords(() => random() * 2 ** 32);
    expect(z(cryptoRandom())).toBeLessThan(Z_LIMIT);
    stubWords(() => 2 ** 32 - 1);
    expect(cryptoRandom()()).toBe(ALMOST_ONE);
  });

  it('says so when there is no Web Crypto', () => {
    vi.stubGlobal('crypto', undefined);
    expect(cryptoRandom).toThrow('globalThis.crypto must be Web Crypto');
  });
});
