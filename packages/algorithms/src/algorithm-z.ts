import { drawExponential, drawOpen } from './draw.ts';
import { SkipReservoir } from './skip-reservoir.ts';

/** Vitter found that rejection is faster than search once a stream reaches this many times k. */
const SHORT_STREAM = 22;
/**
 * A working source needs this many tries with probability below 1e-41. A stuck one might never
 * stop.
 */
const MAX_ATTEMPTS = 32;

/**
 * Vitter's Algorithm Z (1985), with his Algorithm X while the stream is short: a uniform sample in
 * O(k log(n / k)) draws. After t items, a gap exceeds s with probability
 * `(1 - k / (t + 1)) ... (1 - k / (t + s + 1))`.
 */
export class AlgorithmZ<T> extends SkipReservoir<T> {
  protected readonly algorithm = 'AlgorithmZ';

  /**
   * Algorithm X multiplies out the tail until it falls to a draw. It hands over where the stream
   * stops being short, even in mid-gap: at small k a low draw would keep it going for years.
   */
  protected drawGap(seen: number): number {
    const shortUntil = SHORT_STREAM * this.size;
    if (seen >= shortUntil) return this.#drawLongGap(seen);
    const u = drawOpen(this.random);
    let tail = 1;
    for (let t = seen; t < shortUntil; t++) {
      tail *= 1 - this.size / (t + 1);
      if (tail <= u) return t - seen;
    }
    return shortUntil - seen + this.#drawLongGap(shortUntil);
  }

  /**
   * Algorithm Z draws from a continuous distribution close to the gap's, and corrects it by
   * rejection.
   */
  #drawLongGap(seen: number): number {
    for (let attempt = 1; ; attempt++) {
      const proposal = seen * Math.expm1(drawExponential(this.random) / this.size);
      if (attempt === MAX_ATTEMPTS || accepts(this.size, seen, proposal, drawOpen(this.random))) {
        return Math.floor(proposal);
      }
    }
  }
}

/**
 * Returns whether `u <= f(s) / (c g(x))`, where f is the probability of the gap `s = floor(x)`,
 * `g(x) = k / (t + x) * (t / (t + x))^k` is the proposal's density, and
 * `c = (t + 1) / (t - k + 1)`.
 */
function accepts(k: number, t: number, x: number, u: number): boolean {
  const s = Math.floor(x);
  const logBar = Math.log((u * (t + 1)) / (t - k + 1) / (t + x)) - k * Math.log1p(x / t);
  // A lower bound on ln(f(s) / k) settles nearly every case without the product.
  if (logBar <= -Math.log(t + 1) - (k + 1) * Math.log1p(s / (t - k + 1))) return true;

  // The product has s factors, and all but k of them cancel.
  const [factors, step] = s < k ? [s, k] : [k, s];
  let logMass = -Math.log(t + s + 1);
  for (let i = 0; i < factors; i++) logMass += Math.log1p(-step / (t + s - i));
  return logBar <= logMass;
}
