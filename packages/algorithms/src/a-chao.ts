import { ChaoReservoir } from './chao-reservoir.ts';
import { draw } from './draw.ts';

/**
 * Chao's plan (1982): exactly k items, each included with probability `min(1, c * weight)` at every
 * point in the stream. One draw for each item.
 */
export class AChao<T> extends ChaoReservoir<T> {
  protected enters(probability: number): boolean {
    return draw(this.random) < probability;
  }
}
