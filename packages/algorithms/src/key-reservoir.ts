import type { Weighted } from './estimate.ts';
import { BaseReservoir } from './reservoir.ts';
import { type Keyed, SmallestKeys } from './smallest-keys.ts';
import { type AlgorithmName, load, type Snapshot, SNAPSHOT_VERSION } from './snapshot.ts';

/** A reservoir that gives each item a key and keeps the smallest. */
export abstract class KeyReservoir<T> extends BaseReservoir<T> {
  protected abstract readonly algorithm: AlgorithmName;
  protected held = new SmallestKeys<Weighted<T>>();

  /** Returns the sample so far, as a new array, smallest key first. */
  sample(): T[] {
    return inKeyOrder(this.held).map((entry) => entry.item.item);
  }

  override reset(): void {
    super.reset();
    this.held = new SmallestKeys();
  }

  /** Returns a snapshot for `restore`. `JSON.stringify` calls this. */
  toJSON(): Snapshot<T> {
    const { algorithm, size, seen } = this;
    const keys = inKeyOrder(this.held).map((entry) => entry.key);
    return { version: SNAPSHOT_VERSION, algorithm, size, seen, items: this.sample(), keys };
  }

  [load]({ seen, items, keys, weights, threshold }: Snapshot<T>): void {
    this.count = seen;
    this.held.lowerThreshold({ key: threshold ?? Infinity, tiebreak: Infinity });
    items.forEach((item, index) => {
      this.held.offer(this.size, { item, weight: weights?.[index] ?? 1 }, keys![index]!, index);
    });
  }

  /** Counts an item and offers it. Of equal keys the later wins, so a tie never costs a place. */
  protected offer(item: T, weight: number, key: number): boolean {
    this.count++;
    if (key > this.held.threshold.key) return false;
    return this.held.offer(this.size, { item, weight }, key, -this.count);
  }
}

/** A snapshot writes an infinite threshold as null, because JSON has no infinity. */
export function thresholdOrNull<T>(held: SmallestKeys<T>): number | null {
  return held.threshold.key < Infinity ? held.threshold.key : null;
}

export function inKeyOrder<T>(held: SmallestKeys<T>): Keyed<T>[] {
  return held.entries.slice().sort((a, b) => a.key - b.key || a.tiebreak - b.tiebreak);
}
