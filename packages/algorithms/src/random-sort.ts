import { draw } from './draw.ts';
import { KeyReservoir } from './key-reservoir.ts';
import { takesPart } from './reservoir.ts';

/**
 * Gives each item a uniform key and keeps the k smallest: a uniform sample in random order. Keeping
 * the largest would be just as right. Merging two needs no further randomness.
 */
export class RandomSort<T> extends KeyReservoir<T> {
  protected readonly algorithm = 'RandomSort';

  add(item: T, weight = 1): boolean {
    return takesPart(weight) && this.offer(item, 1, draw(this.random));
  }
}
