import { checkInteger } from '@otel-reservoir/common/check';
import { drawIndex } from './draw.ts';
import { takesPart } from './reservoir.ts';
import { SlotReservoir } from './slot-reservoir.ts';
import { load, type Snapshot } from './snapshot.ts';

/** A stretch this long fits in any engine's small integers, and is rarely renewed. */
const MAX_STRETCH = 2 ** 20;

/**
 * A uniform reservoir that draws how many items to skip before it next keeps one.
 *
 * Skipping an item costs one decrement of a small integer. For that, a gap is counted as seen
 * in advance, one stretch at a time, and `seen` subtracts what is left of the stretch.
 */
export abstract class SkipReservoir<T> extends SlotReservoir<T> {
  #stretch = 0;
  /** The part of the gap that lies beyond the stretch. */
  #beyond = 0;

  /** Draws how many items to skip, given a full reservoir that has seen `seen`. */
  protected abstract drawGap(seen: number): number;

  override get seen(): number {
    return this.count - this.#stretch;
  }

  /** How many of the coming items will be rejected. The one after them will be kept. */
  get skippable(): number {
    return this.#stretch + this.#beyond;
  }

  add(item: T, weight = 1): boolean {
    // All but a few calls end here. The rest is kept apart, so that this is cheap to inline.
    if (weight === 1 && this.#stretch > 0) {
      this.#stretch--;
      return false;
    }
    return this.#offer(item, weight);
  }

  /**
   * Saves building an item that would be rejected: `if (!r.trySkip()) r.add(build())`. True means
   * that the item was counted and skipped. False means nothing changed, and `add` will keep it.
   */
  trySkip(weight = 1): boolean {
    if (weight !== 1 && !takesPart(weight)) return true;
    if (this.#stretch > 0) {
      this.#stretch--;
      return true;
    }
    if (this.#beyond === 0) return false;
    this.skip(1);
    return true;
  }

  /** Counts `count` items as seen without being given them, from 0 to `skippable`. */
  skip(count: number): void {
    checkInteger('count', count, 0, this.skippable);
    this.#setGap(this.seen + count, this.skippable - count);
  }

  override reset(): void {
    super.reset();
    this.#setGap(0, 0);
  }

  override [load](snapshot: Snapshot<T>): void {
    super[load](snapshot);
    this.#startGap(snapshot.seen);
  }

  #offer(item: T, weight: number): boolean {
    if (this.trySkip(weight)) return false;
    const slot = this.count < this.size ? this.count : drawIndex(this.random, this.size);
    this.#startGap(this.count + 1);
    this.slots[slot] = item;
    return true;
  }

  #startGap(seen: number): void {
    const gap = seen < this.size ? 0 : this.drawGap(seen);
    this.#setGap(seen, Math.min(gap, Number.MAX_SAFE_INTEGER - seen));
  }

  #setGap(seen: number, gap: number): void {
    this.#stretch = Math.min(gap, MAX_STRETCH) | 0;
    this.#beyond = gap - this.#stretch;
    this.count = seen + this.#stretch;
  }
}
