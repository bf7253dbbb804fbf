import { checkMethods } from '@otel-reservoir/common/check';
import type { Random } from './seeded-random.ts';

/** A call to the system costs as much as hundreds of draws, so words are fetched in bulk. */
const BUFFERED_WORDS = 1024;

/** A generator that cannot be predicted, with 53 random bits a draw, from Web Crypto. */
export function cryptoRandom(): Random {
  const source = checkMethods('globalThis.crypto', globalThis.crypto, 'Web Crypto', [
    'getRandomValues',
  ]);
  const words = new Uint32Array(BUFFERED_WORDS);
  let used = words.length;
  return () => {
    if (used === words.length) {
      source.getRandomValues(words);
      used = 0;
    }
    return ((words[used++]! >>> 5) * 2 ** 26 + (words[used++]! >>> 6)) / 2 ** 53;
  };
}
