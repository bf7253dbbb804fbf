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
    const due = this.count === 0 || this.#turns.nodes[0]!.after <= this.count;
    if (due) this.#fillDueSlots(item);
    this.count++;
    return due;
  }

  override reset(): void {
    super.reset();
    this.#turns = new Heap(comesFirst);
  }

  override [load](snapshot: Snapshot<T>): void {
    super[load](snapshot);
    this.slots.forEach((_, slot) => this.#turns.push({ slot, after: this.#drawTurn(this.count) }));
  }

  #fillDueSlots(item: T): void {
    const first = this.count === 0;
    const due = first ? this.size : this.#turns.countTop((turn) => turn.after <= this.count);
    const turns = Array.from({ length: due }, () => this.#drawTurn(this.count + 1));
    turns.forEach((after, index) => {
      const slot = first ? index : this.#turns.pop()!.slot;
      this.slots[slot] = item;
      this.#turns.push({ slot, after });
    });
  }

  /** A pick among n items outlives the m-th with probability n / m. */
  #drawTurn(seen: number): number {
    return Math.floor(seen / drawOpen(this.random));
  }
}
