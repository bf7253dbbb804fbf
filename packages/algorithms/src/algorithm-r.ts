import { drawIndex } from './draw.ts';
import { takesPart } from './reservoir.ts';
import { SlotReservoir } from './slot-reservoir.ts';

/** Waterman's Algorithm R: a uniform sample, with one draw for each item after the first k. */
export class AlgorithmR<T> extends SlotReservoir<T> {
  protected readonly algorithm = 'AlgorithmR';

  add(item: T, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    const slot = this.count < this.size ? this.count : drawIndex(this.random, this.count + 1);
    this.count++;
    if (slot >= this.size) return false;
    this.slots[slot] = item;
    return true;
  }
}
