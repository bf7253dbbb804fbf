import { createHash } from 'node:crypto';
import { readHex } from './threshold.ts';

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/**
 * Gives hex digits a number in (0, 1] that cannot be predicted without the secret. It runs the
 * rounds of HalfSipHash-1-3, because a call into `node:crypto` for each request is too slow.
 */
export function keyedHash(secret: string): (digits: string) => number {
  const key = createHash('sha256').update(secret).digest();
  const [k0, k1, k2, k3] = [0, 4, 8, 12].map((offset) => key.readInt32LE(offset));
  return (digits) => {
    let [a, b, c, d] = [k0!, k1!, k2!, k3!];
    const words = (digits.length + 7) >> 3;
    let high = 0;
    // Each word takes a round, and so does the length. Each half of the result takes three more.
    for (let i = 0; i < words + 7; i++) {
      let word = i === words ? digits.length << 24 : 0;
      if (i < words) word = readHex(digits, 8 * i, Math.min(digits.length, 8 * i + 8));
      else if (i === words + 1) c ^= 0xee;
      else if (i === words + 4) {
        high = b ^ d;
        b ^= 0xdd;
      }
      d ^= word;
      a = (a + b) | 0;
      b = rotate(b, 5) ^ a;
      c = (c + d) | 0;
      d = rotate(d, 8) ^ c;
      a = (rotate(a, 16) + d) | 0;
      d = rotate(d, 7) ^ a;
      c = (c + b) | 0;
      b = rotate(b, 13) ^ c;
      c = rotate(c, 16);
      a ^= word;
    }
    return ((high >>> 0) * 2 ** 21 + ((b ^ d) >>> 11) + 1) / 2 ** 53;
  };
}
