/** Four times this is 5 ms more than it, so nothing within 5 ms of the usual is slow. */
const MIN_MILLIS = 5 / 3;
/** A route's first requests are too few for a quantile. After them it moves in steps. */
const FIRST_REQUESTS = 20;
/** One step up undoes 19 steps down, so the estimate settles where one request in 20 is above it. */
const STEP_UP = 1.2;
const STEP_DOWN = STEP_UP ** (-1 / 19);
/** Steps down are small, so the estimate also falls at once to the longest of this many requests. */
const BLOCK = 64;
/** The multiples of the usual time at which a band of slow requests begins. */
const BANDS = [4, 8, 16, 64, 256, 1024, 4096] as const;

/** How long a route's slower requests take: a running 95th percentile, in constant time and space. */
export class Baseline {
  /** It is infinite until the first request, so that nothing is slow beside it. */
  #usualMillis = Infinity;
  #requests = 0;
  #longest = 0;
  #secondLongest = 0;

  /** A band such as `slow 16x`, or '' for a duration that is not rare here. */
  bandOf(millis: number): string {
    const multiple = millis / this.#usualMillis;
    if (!(multiple >= BANDS[0])) return '';
    return `slow ${BANDS.findLast((band) => band <= multiple)}x`;
  }

  add(durationMillis: number): void {
    const millis = durationMillis > MIN_MILLIS ? durationMillis : MIN_MILLIS;
    if (++this.#requests <= FIRST_REQUESTS) return this.#addFirst(millis);
    const usual = this.#usualMillis;
    this.#usualMillis =
      millis > usual ? Math.min(millis, usual * STEP_UP) : Math.max(millis, usual * STEP_DOWN);
    if (millis > this.#longest) this.#longest = millis;
    if (this.#requests % BLOCK !== 0) return;
    this.#usualMillis = Math.min(this.#usualMillis, this.#longest);
    this.#longest = 0;
  }

  /** The longest may be a cold start, so this takes the next, with a margin for how little is known. */
  #addFirst(millis: number): void {
    this.#secondLongest = Math.max(this.#secondLongest, Math.min(millis, this.#longest));
    this.#longest = Math.max(this.#longest, millis);
    this.#usualMillis = (this.#secondLongest || millis) * (FIRST_REQUESTS / this.#requests) ** 0.6;
  }
}
