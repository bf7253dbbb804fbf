import { checkCallback, checkInteger, checkObject, fail } from '@otel-reservoir/common/check';
import type { Random } from './seeded-random.ts';

export interface RandomOptions {
  /**
   * Where randomness comes from. Default: `Math.random`. Pass `seededRandom(seed)` for a repeatable
   * sample, or `cryptoRandom()` for one that cannot be predicted.
   */
  readonly random?: Random | undefined;
}

export interface ReservoirOptions extends RandomOptions {
  /**
   * How many items the sample holds: an integer of at least 1. Required. Memory grows with it, and
   * the error of an estimate falls with its square root.
   */
  readonly size: number;
}

/** Every reservoir has these members. */
export interface Reservoir<T> {
  /** The most items a sample holds. */
  readonly size: number;
  /** Items added since the last reset, kept or not. Those of weight zero do not count. */
  readonly seen: number;
  /**
   * Offers an item, and returns whether it is held for now. The weight defaults to 1. Zero makes
   * the call do nothing, and a negative, NaN or infinite weight throws before anything changes.
   * Uniform reservoirs treat all positive weights alike.
   */
  add(item: T, weight?: number): boolean;
  /**
   * Returns the sample so far, as a new array. Reading it draws nothing and does not end the
   * stream.
   */
  sample(): T[];
  /** Forgets the stream, and keeps the options. */
  reset(): void;
}

export abstract class BaseReservoir<T> implements Reservoir<T> {
  readonly size: number;
  /** The source of randomness in use. */
  readonly random: Random;
  protected count = 0;

  constructor(options: ReservoirOptions) {
    this.size = checkInteger('size', checkObject('options', options).size);
    this.random = randomOption(options) ?? Math.random;
  }

  get seen(): number {
    return this.count;
  }

  abstract add(item: T, weight?: number): boolean;
  abstract sample(): T[];

  reset(): void {
    this.count = 0;
  }
}

export function randomOption(options: RandomOptions): Random | undefined {
  return checkCallback('random', checkObject('options', options).random);
}

/** Returns false for a weight of zero and true for a finite one above it. Any other throws. */
export function takesPart(weight: number): boolean {
  if (typeof weight === 'number' && weight >= 0 && weight < Infinity) return weight > 0;
  return fail('weight', 'a finite number of at least 0', weight);
}
