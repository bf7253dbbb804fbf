import { drawIndex } from './draw.ts';
import { takesPart } from './reservoir.ts';
import { SlotReservoir } from './slot-reservoir.ts';

/**
 * The first k places of a streaming Fisher-Yates shuffle: a uniform sample, in an order that is
 * uniform too. A stream of at most k items comes back shuffled.
 */
export class FisherYates<T> extends SlotReservoir<T> {
  protected readonly algorithm = 'FisherYates';

  add(item: T, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    const slot = drawIndex(this.random, this.count + 1);
    this.count++;
    if (slot >= this.size) return false;
    if (this.slots.length < this.size) this.slots.push(this.slots[slot]!);
    this.slots[slot] = item;
    return true;
  }
}
