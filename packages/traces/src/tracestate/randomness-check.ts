import { Warnings } from '@otel-reservoir/common';
import type { PriorSampling } from './prior-sampling.ts';
import { complement } from './threshold.ts';

const BINS = 16;
const FIRST_LOOK = 64;
const LAST_LOOK = 2 ** 14;
/** Uniform numbers pass this chi-squared value, of 15 degrees of freedom, once in 10^10 looks. */
const LIMIT = 80;

/** Warns once if the random numbers that callers send are plainly not uniform. */
export class RandomnessCheck {
  readonly #warnings = new Warnings({ loud: true });
  readonly #bins = new Uint16Array(BINS);
  #count = 0;

  add({ randomness, ceiling }: PriorSampling): void {
    this.#bins[Math.min(BINS - 1, Math.floor((BINS * complement(randomness)) / ceiling))]!++;
    const count = ++this.#count;
    // It looks at each power of two, so that a gross fault shows early and a slight one later.
    if (count < FIRST_LOOK || (count & (count - 1)) !== 0) return;
    const expected = count / BINS;
    if (this.#bins.reduce((sum, seen) => sum + (seen - expected) ** 2 / expected, 0) > LIMIT) {
      this.#warnings.once(
        'randomness',
        "the callers' trace IDs are not uniformly random, so counts can be far off. If a caller samples by ratio, set upstreamRatio to that ratio. Otherwise set salt",
      );
    }
    if (count < LAST_LOOK) return;
    this.#bins.fill(0);
    this.#count = 0;
  }
}
