import { drawOpen } from './draw.ts';
import { Heap } from './heap.ts';
import { takesPart } from './reservoir.ts';
import { SlotReservoir } from './slot-reservoir.ts';
import { load, type Snapshot } from './snapshot.ts';

/** A slot is next overwritten by the item that follows `after` others. */
interface Turn {
  readonly slot: number;
  readonly after: number;
}

const comesFirst = (a: Turn, b: Turn): boolean => a.after < b.after;

/**
 * k independent uniform picks, so an item may appear more than once, and one item is enough to fill
 * the sample. Each slot is a reservoir of one that skips ahead: about k ln(n) draws in all.
 */
export class WithReplacement<T> extends SlotReservoir<T> {
  protected readonly algorithm = 'WithReplacement';
  #turns = new Heap(comesFirst);

  add(item: T, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    const before = this.count++;
    if (before === 0) {
      for (let slot = 0; slot < this.size; slot++) this.#fill(slot, item);
      return true;
    }
    if (this.#turns.nodes[0]!.after > before) return false;
    do this.#fill(this.#turns.pop()!.slot, item);
    while (this.#turns.nodes[0]!.after <= before);
    return true;
  }

  override reset(): void {
    super.reset();
    this.#turns = new Heap(comesFirst);
  }

  override [load](snapshot: Snapshot<T>): void {
    super[load](snapshot);
    snapshot.items.forEach((item, slot) => this.#fill(slot, item));
  }

  /** A pick among n items outlives the m-th with probability n / m. */
  #fill(slot: number, item: T): void {
    this.slots[slot] = item;
    this.#turns.push({ slot, after: Math.floor(this.count / drawOpen(this.random)) });
  }
}
