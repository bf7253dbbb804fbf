import { checkCallback, checkInteger, checkPositive, fail } from '@otel-reservoir/common/check';
import { draw } from './draw.ts';
import { inKeyOrder } from './key-reservoir.ts';
import { BaseReservoir, type ReservoirOptions, takesPart } from './reservoir.ts';
import { SmallestKeys } from './smallest-keys.ts';

export interface SlidingWindowOptions extends ReservoirOptions {
  /**
   * Samples from this many of the latest items. Default: no limit. Give this, `windowMillis` or
   * both.
   */
  readonly windowItems?: number | undefined;
  /** Samples from the items added less than this long ago. Default: no limit. */
  readonly windowMillis?: number | undefined;
  /**
   * The clock for `windowMillis`. Default: `() => performance.now()`. If it steps back, time stands
   * still until it has caught up.
   */
  readonly now?: (() => number) | undefined;
}

interface Candidate<T> {
  readonly item: T;
  readonly key: number;
  readonly position: number;
  readonly time: number;
}

/**
 * A uniform sample of the latest items (Babcock, Datar and Motwani 2002): the k smallest random
 * keys in the window. An item with k smaller keys after it can never be among them, and dropping
 * those leaves about `k (1 + ln(w / k))` of a window of w. They are dropped in a sweep each time
 * the list has doubled, so an item costs O(log k) on average and no timer is needed.
 */
export class SlidingWindow<T> extends BaseReservoir<T> {
  readonly #windowItems: number;
  readonly #windowMillis: number;
  readonly #now: () => number;
  /** The oldest item comes first. */
  #candidates: Candidate<T>[] = [];
  #afterSweep = 0;
  #time = -Infinity;

  constructor(options: SlidingWindowOptions) {
    super(options);
    const { windowItems: items, windowMillis: millis } = options;
    if (items === undefined && millis === undefined) {
      fail('windowItems or windowMillis', 'given', undefined);
    }
    this.#windowItems = items === undefined ? Infinity : checkInteger('windowItems', items);
    this.#windowMillis = millis === undefined ? Infinity : checkPositive('windowMillis', millis);
    const now = checkCallback('now', options.now) ?? (() => performance.now());
    this.#now = millis === undefined ? () => 0 : now;
  }

  /** How many items are in memory: the sample, and those that may join it as others expire. */
  get retained(): number {
    return this.#candidates.length;
  }

  /** Returns true for any positive weight: the newest item may always be sampled, now or later. */
  add(item: T, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    const time = this.#readClock();
    this.#candidates.push({ item, key: draw(this.random), position: this.count++, time });
    if (this.retained >= 2 * this.#afterSweep) this.#sweep(time);
    return true;
  }

  /** Returns the sample of the window as it is now, as a new array, in random order. */
  sample(): T[] {
    return inKeyOrder(this.#sweep(this.#readClock())).map((entry) => entry.item);
  }

  override reset(): void {
    super.reset();
    this.#candidates = [];
    this.#afterSweep = 0;
    this.#time = -Infinity;
  }

  #readClock(): number {
    const time = this.#now();
    if (!Number.isFinite(time)) fail('the result of now()', 'a finite number', time);
    return (this.#time = Math.max(this.#time, time));
  }

  /**
   * Drops items that have expired or have k smaller keys after them, and returns the smallest keys.
   */
  #sweep(now: number): SmallestKeys<T> {
    const smallest = new SmallestKeys<T>();
    const survivors: Candidate<T>[] = [];
    for (let index = this.retained - 1; index >= 0; index--) {
      const candidate = this.#candidates[index]!;
      const { item, key, position, time } = candidate;
      if (this.count - position > this.#windowItems || now - time >= this.#windowMillis) break;
      if (smallest.offer(this.size, item, key, -position)) survivors.push(candidate);
    }
    this.#candidates = survivors.reverse();
    this.#afterSweep = survivors.length;
    return smallest;
  }
}
