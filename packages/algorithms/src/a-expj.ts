import { drawExponential } from './draw.ts';
import { KeyReservoir } from './key-reservoir.ts';
import { takesPart } from './reservoir.ts';
import { load, type Snapshot } from './snapshot.ts';

/**
 * A-ExpJ (Efraimidis and Spirakis 2006): the sample of `ARes`, with one draw for each item kept
 * instead of one for each item seen.
 *
 * With T the largest `E / weight` held, an item is turned away with probability `exp(-weight * T)`.
 * So one exponential draw is a jump, and each item uses up `weight * T` of it. What is left when
 * an item outlasts the jump is an exponential below `weight * T`: that item's own E.
 */
export class AExpJ<T> extends KeyReservoir<T> {
  protected readonly algorithm = 'AExpJ';
  /** What is left of the jump, or 0 while the reservoir fills. */
  #jump = 0;
  /** The square root of T. T itself overflows for the smallest weights. */
  #rootRate = 1;

  add(item: T, weight = 1): boolean {
    if (this.trySkip(weight)) return false;
    const filling = this.#jump === 0;
    const key = Math.log(filling ? drawExponential(this.random) : this.#jump) - Math.log(weight);
    const jump = this.#drawJump(this.count + 1);
    // Rounding must not turn away an item that outlasted the jump.
    this.offer(item, weight, filling ? key : Math.min(key, this.held.entries[0]!.key));
    this.#startJump(jump);
    return true;
  }

  /**
   * Saves building an item that would be turned away: `if (!r.trySkip(w)) r.add(build(), w)`. True
   * means it is dealt with, as if added. False means nothing changed, and `add` will keep it.
   */
  trySkip(weight = 1): boolean {
    if (!takesPart(weight)) return true;
    const left = this.#jump - weight * this.#rootRate * this.#rootRate;
    if (left <= 0) return false;
    this.#jump = left;
    this.count++;
    return true;
  }

  override reset(): void {
    super.reset();
    this.#jump = 0;
  }

  override [load](snapshot: Snapshot<T>): void {
    super[load](snapshot);
    this.#startJump(this.#drawJump(snapshot.seen));
  }

  #drawJump(seen: number): number {
    return seen < this.size ? 0 : drawExponential(this.random);
  }

  #startJump(jump: number): void {
    this.#jump = jump;
    if (jump > 0) this.#rootRate = Math.exp(this.held.entries[0]!.key / 2);
  }
}
