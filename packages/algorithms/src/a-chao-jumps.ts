import { ChaoReservoir } from './chao-reservoir.ts';
import { drawOpen } from './draw.ts';

/**
 * The sample of `AChao`, with draws only for the items that enter it. One draw stands for a whole
 * run of items: the run ends when the chance that one of them has entered passes that draw.
 */
export class AChaoJumps<T> extends ChaoReservoir<T> {
  /** The run's draw, or 0 between runs. */
  #target = 0;
  #chanceSoFar = 0;

  override reset(): void {
    super.reset();
    this.#target = this.#chanceSoFar = 0;
  }

  protected enters(probability: number): boolean {
    this.#target ||= drawOpen(this.random);
    this.#chanceSoFar += probability * (1 - this.#chanceSoFar);
    if (this.#chanceSoFar < this.#target) return false;
    this.#target = this.#chanceSoFar = 0;
    return true;
  }
}
