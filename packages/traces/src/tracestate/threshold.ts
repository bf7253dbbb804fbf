// Randomness R and thresholds T are 56-bit numbers, written as 14 hex digits. A trace is sampled
// when R >= T. We work with their complements as doubles, where small values keep their precision.

const DIGITS = 14;
const HALF = 2 ** 28;
const RANGE = 2 ** 56;

/** Up to eight hex digits, in either letter case. */
export function readHex(hex: string, from: number, to: number = from + 7): number {
  let value = 0;
  for (let i = from; i < to; i++) {
    const code = hex.charCodeAt(i);
    value = (value << 4) | ((code + (code >> 6) * 9) & 15);
  }
  return value;
}

/** `(2^56 - x) / 2^56` of the last 14 digits, in (0, 1]: `u` for an R, the probability for a T. */
export function complement(hex: string): number {
  return exactComplement(hex).u;
}

/** The same, with what rounding took away. That orders neighbouring values, such as sequential IDs. */
export function exactComplement(hex: string): { u: number; tiebreak: number } {
  const high = (HALF - 1 - readHex(hex, hex.length - DIGITS)) * HALF;
  const low = HALF - readHex(hex, hex.length - 7);
  return { u: (high + low) / RANGE, tiebreak: low - (high + low - high) };
}

/** Whether R >= T, for the last 14 digits of `randomness` and a threshold of 14 digits. */
export function passes(randomness: string, threshold: string): boolean {
  return randomness.slice(-DIGITS).toLowerCase() >= threshold;
}

/** The 14 digits whose complement is this probability, rounded up. */
export function fromProbability(probability: number): string {
  const accepted = BigInt(Math.max(1, Math.ceil(probability * RANGE)));
  return (BigInt(RANGE) - accepted).toString(16).padStart(DIGITS, '0');
}

/** The threshold of 14 digits for a trace kept with this probability. Rounding never lifts it past R. */
export function thresholdFor(probability: number, randomness: string): string {
  const threshold = fromProbability(probability);
  return passes(randomness, threshold) ? threshold : randomness.slice(-DIGITS).toLowerCase();
}
