import { drawExponential, drawOpen } from './draw.ts';
import { KeyReservoir } from './key-reservoir.ts';
import { takesPart } from './reservoir.ts';
import { load, type Snapshot } from './snapshot.ts';

/**
 * A-ExpJ (Efraimidis and Spirakis 2006): the sample of `ARes`, with two draws for each item kept
 * instead of one for each item seen.
 *
 * With T the largest `E / weight` held, an item is rejected with probability `exp(-weight * T)`. So
 * one exponential draw is a jump, and each item uses up `weight * T` of it. The item that outlasts
 * the jump then draws its own E, below `weight * T`.
 *
 * What is left of the jump has the distribution of that E too, and would save the draw. But it
 * magnifies a rounding error in T at every step, until one seed gives different samples on
 * different engines.
 */
export class AExpJ<T> extends KeyReservoir<T> {
  protected readonly algorithm = 'AExpJ';
  /** What is left of the jump, or 0 while the reservoir fills. */
  #jump = 0;
  /** The square root of T. T itself overflows for the smallest weights. */
  #rootRate = 1;

  add(item: T, weight = 1): boolean {
    if (this.trySkip(weight)) return false;
    const key = this.#drawKey(weight);
    const jump = this.#drawJump(this.count + 1);
    this.offer(item, weight, key);
    this.#startJump(jump);
    return true;
  }

  /**
   * Saves building an item that would be rejected: `if (!r.trySkip(w)) r.add(build(), w)`. True
   * means that the item was counted and skipped. False means nothing changed, and `add` will keep
   * it.
   */
  trySkip(weight = 1): boolean {
    if (!takesPart(weight)) return true;
    const left = this.#jump - this.#reach(weight);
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

  /** Returns `weight * T`, which is how much of a jump an item uses up. */
  #reach(weight: number): number {
    return weight * this.#rootRate * this.#rootRate;
  }

  #drawKey(weight: number): number {
    if (this.#jump === 0) return Math.log(drawExponential(this.random)) - Math.log(weight);
    const belowReach = -Math.log1p(drawOpen(this.random) * Math.expm1(-this.#reach(weight)));
    // Rounding must not reject an item that outlasted the jump.
    return Math.min(Math.log(belowReach) - Math.log(weight), this.held.entries[0]!.key);
  }

  #drawJump(seen: number): number {
    return seen < this.size ? 0 : drawExponential(this.random);
  }

  #startJump(jump: number): void {
    this.#jump = jump;
    if (jump > 0) this.#rootRate = Math.exp(this.held.entries[0]!.key / 2);
  }
}
