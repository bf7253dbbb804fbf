import { checkInteger, fail } from '@otel-reservoir/common/check';
import { hashString } from './hash-string.ts';
import { KeyReservoir, thresholdOrNull } from './key-reservoir.ts';
import { type ReservoirOptions, takesPart } from './reservoir.ts';
import { load, type Snapshot } from './snapshot.ts';

export interface DistinctKeysOptions extends Pick<ReservoirOptions, 'size'> {
  /**
   * Chooses the hash, which is all the randomness there is: an integer from 0 to 2^32 - 1.
   * Default: 0. The same seed and strings give the same sample, and only equal seeds merge.
   */
  readonly seed?: number | undefined;
}

export function checkSeed(name: string, seed: unknown): number {
  return checkInteger(name, seed, 0, 2 ** 32 - 1);
}

/**
 * A uniform sample of the distinct strings in a stream, however often each occurs, and an estimate
 * of their number. It keeps the k smallest hashes. `seen` counts repeats too.
 */
export class DistinctKeys extends KeyReservoir<string> {
  protected readonly algorithm = 'DistinctKeys';
  readonly #seed: number;
  #hashes = new Set<number>();

  constructor(options: DistinctKeysOptions) {
    super(options);
    this.#seed = checkSeed('seed', options.seed ?? 0);
  }

  add(item: string, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    if (typeof item !== 'string') fail('item', 'a string', item);
    const hash = hashString(item, this.#seed);
    if (hash <= this.held.threshold.key && this.#hashes.has(hash)) {
      this.count++;
      return true;
    }
    const largest = this.held.entries[0];
    if (!this.offer(item, 1, hash)) return false;
    if (this.#hashes.add(hash).size > this.size) this.#hashes.delete(largest!.key);
    return true;
  }

  /**
   * Estimates how many distinct strings were added. The result is exact up to `size`. Beyond that
   * it is unbiased, with a relative standard error of at most `1 / sqrt(size - 1)`.
   */
  estimateCount(): number {
    return this.#hashes.size / Math.min(1, this.held.threshold.key);
  }

  override reset(): void {
    super.reset();
    this.#hashes.clear();
  }

  override toJSON(): Snapshot<string> {
    return { ...super.toJSON(), threshold: thresholdOrNull(this.held), seed: this.#seed };
  }

  override [load](snapshot: Snapshot<string>): void {
    super[load](snapshot);
    this.#hashes = new Set(snapshot.keys);
  }
}
