const LEVELS = 32;
/** By Chernoff's bound, uniform numbers fail one look less than once in 10^10. */
const LIMIT = 28;
const LONG_RUN = 2 ** 16;

/**
 * Tells whether numbers in (0, 1] are plainly not uniform, from how many are below 1/2, 1/4, 1/8 and
 * so on. The smallest numbers win, so a few too many of those are enough to fail.
 */
export class Uniformity {
  /** How many numbers had each count of leading zero bits. */
  readonly #window: number[] = Array<number>(LEVELS + 1).fill(0);
  /** The same over many windows, in which a slight fault of quiet traffic adds up. */
  readonly #run: number[] = Array<number>(LEVELS + 1).fill(0);

  add(u: number): void {
    this.#window[Math.clz32(u * (2 ** LEVELS - 1))]!++;
  }

  /** Ends a window, and returns whether it fails, alone or with those before it. */
  fails(): boolean {
    this.#window.forEach((count, level) => (this.#run[level]! += count));
    const fails = isSkewed(this.#window) || isSkewed(this.#run);
    this.#window.fill(0);
    if (fails || total(this.#run) >= LONG_RUN) this.#run.fill(0);
    return fails;
  }
}

function isSkewed(counts: number[]): boolean {
  const all = total(counts);
  let below = all;
  return counts.slice(0, LEVELS).some((count, level) => {
    below -= count;
    const expected = all / 2 ** (level + 1);
    return surprise(below, expected) + surprise(all - below, all - expected) > LIMIT;
  });
}

function surprise(seen: number, expected: number): number {
  return seen === 0 ? 0 : seen * Math.log(seen / expected);
}

function total(counts: number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}
