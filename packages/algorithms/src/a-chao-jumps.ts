import { ChaoReservoir } from './chao-reservoir.ts';
import { drawIndex, drawOpen } from './draw.ts';

/**
 * The sample of `AChao`, with draws only for the items that enter it. One draw stands for a whole
 * run of items: the run ends when the chance that one of them has entered passes that draw.
 */
export class AChaoJumps<T> extends ChaoReservoir<T> {
  /** This is the draw for the current run of items, or 0 between runs. */
  #target = 0;
  #chanceSoFar = 0;

  override reset(): void {
    super.reset();
    this.#target = this.#chanceSoFar = 0;
  }

  protected drawPlace(probability: number, places: number): number {
    const target = this.#target || drawOpen(this.random);
    const chance = this.#chanceSoFar + probability * (1 - this.#chanceSoFar);
    if (chance < target) {
      this.#target = target;
      this.#chanceSoFar = chance;
      return -1;
    }
    const place = drawIndex(this.random, places);
    this.#target = this.#chanceSoFar = 0;
    return place;
  }
}
