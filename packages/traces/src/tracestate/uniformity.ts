const LEVELS = 32;
/** By Chernoff's bound, uniform numbers fail a window less than once in 10^9. */
const LIMIT = 28;
const LONG_RUN = 2 ** 16;

/** Tells whether numbers in (0, 1] are plainly not uniform and independent. */
export class Uniformity {
  readonly #values = new Tally();
  /** The distances between neighbours are uniform too. They give away even a few sequential IDs. */
  readonly #steps = new Tally();
  #last = 0;

  add(u: number): void {
    const step = Math.abs(u - this.#last);
    this.#last = u;
    this.#values.add(u);
    // Traces may share an `rv` on purpose.
    if (step > 0) this.#steps.add(2 * Math.min(step, 1 - step));
  }

  /** Ends a window, and returns whether it fails, alone or with those before it. */
  fails(): boolean {
    return [this.#values.fails(), this.#steps.fails()].includes(true);
  }
}

/** Counts the numbers below 1/2, 1/4, 1/8 and so on. The smallest win, so a few too many must show. */
class Tally {
  /** How many numbers had each count of leading zero bits. */
  readonly #window: number[] = Array<number>(LEVELS + 1).fill(0);
  /** The same over many windows, in which a slight fault of quiet traffic adds up. */
  readonly #run: number[] = Array<number>(LEVELS + 1).fill(0);

  add(u: number): void {
    this.#window[Math.clz32(u * (2 ** LEVELS - 1))]!++;
  }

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
