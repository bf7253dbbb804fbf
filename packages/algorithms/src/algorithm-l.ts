import { drawExponential } from './draw.ts';
import { SkipReservoir } from './skip-reservoir.ts';

/**
 * Li's Algorithm L (1994): a uniform sample in about 3 k ln(n / k) draws. Use it by default.
 *
 * Imagine a uniform key on every item, with the k smallest kept. Only the largest of those, W,
 * matters: the wait for a smaller key is geometric, and the next W is the largest of k below it.
 */
export class AlgorithmL<T> extends SkipReservoir<T> {
  protected readonly algorithm = 'AlgorithmL';
  /** This is W, or 1 while the reservoir fills. */
  #largestKey = 1;

  override reset(): void {
    super.reset();
    this.#largestKey = 1;
  }

  protected drawGap(seen: number): number {
    const resuming = this.#largestKey === 1 && seen > this.size;
    const largestKey = resuming
      ? this.#drawLargestKey(seen)
      : this.#largestKey * Math.exp(-drawExponential(this.random) / this.size);
    const gap = Math.floor(drawExponential(this.random) / -Math.log1p(-largestKey));
    this.#largestKey = largestKey;
    return gap;
  }

  /**
   * Draws the k-th smallest of `seen` uniform keys, from its spacings. It is independent of which
   * items hold those keys, so a merged or restored reservoir may draw it afresh.
   */
  #drawLargestKey(seen: number): number {
    let logComplement = 0;
    for (let rank = 0; rank < this.size; rank++) {
      logComplement -= drawExponential(this.random) / (seen - rank);
    }
    return -Math.expm1(logComplement);
  }
}
