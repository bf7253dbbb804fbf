import {
  checkCallback,
  checkInteger,
  checkObject,
  checkPositive,
  fail,
  show,
} from '@otel-reservoir/common/check';
import { type Entry, estimateSum, type Weighted, type Where } from './estimate.ts';
import { drawPriorityKey, priorityEntries } from './priority.ts';
import { BaseReservoir, type RandomOptions, takesPart } from './reservoir.ts';
import { defaultMaxStrata, StratifiedKeys, type StratifiedKeysOptions } from './stratified-keys.ts';

const MAX_STRATA_WITHOUT_BUDGET = 1000;

export interface StratifiedOptions<T> extends RandomOptions {
  /** Names an item's stratum. Required. */
  readonly stratify: (item: T) => string;
  /**
   * One budget for all strata. Quiet strata keep everything, and busy ones split the rest evenly.
   * Default: room for `sizePerStratum` in every stratum. Give this, that or both.
   */
  readonly size?: number | undefined;
  /** The most items any one stratum holds. Default: no limit but `size`. */
  readonly sizePerStratum?: number | undefined;
  /**
   * How many names get a stratum of their own. Later ones share one called `(overflow)`, so this
   * must be below `size`. Default: four fifths of `size`, or 1,000 without a `size`.
   */
  readonly maxStrata?: number | undefined;
  /**
   * A stratum's claim on `size` relative to the others, finite and above 0. Twice the share gives a
   * busy stratum twice the places. It is called once for each stratum. Default: 1 for all.
   */
  readonly share?: ((stratum: string) => number) | undefined;
}

export interface StratumSample<T> {
  readonly name: string;
  /** The number of items that belonged to the stratum. */
  readonly seen: number;
  readonly items: T[];
}

/**
 * A sample from every stratum, so that rare kinds of item are not drowned by common ones. Within a
 * stratum it is a priority sample, which is uniform when the weights are equal.
 */
export class Stratified<T> extends BaseReservoir<T> {
  readonly #stratify: (item: T) => string;
  readonly #layout: StratifiedKeysOptions;
  #keys: StratifiedKeys<Weighted<T>>;

  constructor(options: StratifiedOptions<T>) {
    const layout = toLayout(options);
    super({ size: layout.size, random: options.random });
    const { stratify } = options;
    this.#stratify =
      checkCallback('stratify', stratify) ?? fail('stratify', 'a function', stratify);
    this.#layout = layout;
    this.#keys = new StratifiedKeys(layout);
  }

  add(item: T, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    const name = this.#stratify(item);
    if (typeof name !== 'string') fail('the result of stratify()', 'a string', name);
    const key = drawPriorityKey(this.random, weight);
    const stratum = this.#keys.stratum(name);
    return this.#keys.offer(stratum, { item, weight }, key, -++this.count);
  }

  sample(): T[] {
    return this.entries().map((entry) => entry.item);
  }

  /** Returns the sample by stratum, in order of first use. */
  strata(): StratumSample<T>[] {
    return this.#keys.strata.map(({ name, seen, held }) => {
      return { name, seen, items: priorityEntries(held).map((entry) => entry.item) };
    });
  }

  /**
   * Returns the sample, with each item's weight and its probability given its stratum's threshold.
   */
  entries(): Entry<T>[] {
    return this.#keys.strata.flatMap((stratum) => priorityEntries(stratum.held));
  }

  /** Estimates the total weight of the items that match, in any strata, without bias. */
  estimateSum(where?: Where<T>): number {
    return estimateSum(this.entries(), where);
  }

  override reset(): void {
    super.reset();
    this.#keys = new StratifiedKeys(this.#layout);
  }
}

function toLayout<T>(options: StratifiedOptions<T>): StratifiedKeysOptions {
  const { size, sizePerStratum: maxPlaces, maxStrata } = checkObject('options', options);
  const askShare = checkCallback('share', options.share);
  const share =
    askShare && ((name: string) => checkPositive(`share(${show(name)})`, askShare(name)));
  if (maxPlaces !== undefined) checkInteger('sizePerStratum', maxPlaces);

  if (size === undefined && maxPlaces !== undefined) {
    const named = checkInteger('maxStrata', maxStrata ?? MAX_STRATA_WITHOUT_BUDGET, 0);
    const room = Math.min(maxPlaces * (named + 1), Number.MAX_SAFE_INTEGER);
    return { size: room, maxStrata: named, maxPlaces, share };
  }
  const budget = checkInteger('size', size);
  const named = checkInteger('maxStrata', maxStrata ?? defaultMaxStrata(budget), 0, budget - 1);
  return { size: budget, maxStrata: named, maxPlaces, share };
}
