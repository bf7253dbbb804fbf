import { ChaoReservoir } from './chao-reservoir.ts';
import { drawIndex, drawOpen } from './draw.ts';

/**
 * Chao's plan (1982): exactly k items, each included with probability `min(1, c * weight)` at every
 * point in the stream. It makes one draw for each item.
 */
export class AChao<T> extends ChaoReservoir<T> {
  protected drawPlace(probability: number, places: number): number {
    // A draw of 0 would admit any item, even one whose probability then rounds to 0.
    return drawOpen(this.random) < probability ? drawIndex(this.random, places) : -1;
  }
}
