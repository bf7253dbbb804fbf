/**
 * Every statistical test allows 4.5 standard errors. A correct sampler fails one comparison with
 * probability 7e-6 (two-sided, normal approximation), and the seeds are fixed.
 */
export const Z_LIMIT = 4.5;

/** How many standard errors `hits` out of `trials` lies from the probability `expected`. */
export function frequencyZ(hits: number, trials: number, expected: number) {
  const miss = Math.abs(hits - trials * expected);
  return miss < 1e-9 ? 0 : miss / Math.sqrt(trials * expected * (1 - expected));
}

/** How many standard errors the mean of `values` lies from `expected`. */
export function meanZ(values: number[], expected: number) {
  const mean = sum(values) / values.length;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
  const miss = Math.abs(mean - expected);
  return miss <= 1e-9 * Math.abs(expected) ? 0 : miss / Math.sqrt(variance / values.length);
}

export function sum(values: number[]) {
  return values.reduce((total, value) => total + value, 0);
}
