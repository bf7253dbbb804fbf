import { draw, drawIndex } from './draw.ts';
import { type Entry, estimateSum, type Weighted, type Where } from './estimate.ts';
import { Heap } from './heap.ts';
import { BaseReservoir, takesPart } from './reservoir.ts';

const isLighter = <T>(a: Weighted<T>, b: Weighted<T>): boolean => a.weight < b.weight;

/**
 * Chao's plan (1982). After every item, each one so far is in the sample with probability
 * `min(1, c * weight)`, where c makes those add up to k.
 *
 * The items at probability 1 are "certain". All others, sampled or not, form the pool, which shares
 * the remaining places in proportion to weight. c only falls, so an item may go from certain to the
 * pool but never back.
 */
export abstract class ChaoReservoir<T> extends BaseReservoir<T> {
  #certain = new Heap<Weighted<T>>(isLighter);
  /** The sampled part of the pool. */
  #pooled: Weighted<T>[] = [];
  /** The pool's weight, in units of its heaviest item, so that it cannot overflow. */
  #poolWeight = 0;
  #unit = Number.MIN_VALUE;

  /** Returns a random place with this probability, independently each time, and otherwise -1. */
  protected abstract drawPlace(probability: number, places: number): number;

  add(item: T, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    const held = this.#joinsPoolAlone(weight)
      ? this.#joinPool(item, weight)
      : this.#rebalance({ item, weight });
    this.count++;
    return held;
  }

  sample(): T[] {
    return this.entries().map((entry) => entry.item);
  }

  /** Returns the sample, with each item's weight and its exact inclusion probability. */
  entries(): Entry<T>[] {
    const places = this.#pooled.length;
    return [
      ...this.#certain.nodes.map((held) => ({ ...held, probability: 1 })),
      ...this.#pooled.map((held) => ({
        ...held,
        probability: Math.min(1, this.#poolProbability(held.weight, places)),
      })),
    ];
  }

  /**
   * Estimates the total weight of the items that match, without bias. The estimate for all items is
   * exact.
   */
  estimateSum(where?: Where<T>): number {
    return estimateSum(this.entries(), where);
  }

  override reset(): void {
    super.reset();
    this.#certain = new Heap<Weighted<T>>(isLighter);
    this.#pooled = [];
    this.#poolWeight = 0;
    this.#unit = Number.MIN_VALUE;
  }

  /** In the usual case, the new item is not certain, and every certain item stays so. */
  #joinsPoolAlone(weight: number): boolean {
    const places = this.#pooled.length;
    if (places === 0) return false;
    const poolWeight = this.#poolWeight + weight / this.#unit;
    const lightest = this.#certain.nodes[0];
    return (
      places * (weight / this.#unit) < poolWeight &&
      (!lightest || places * (lightest.weight / this.#unit) >= poolWeight)
    );
  }

  #joinPool(item: T, weight: number): boolean {
    const places = this.#pooled.length;
    const units = weight / this.#unit;
    const place = this.drawPlace((places * units) / (this.#poolWeight + units), places);
    this.#addToPool(weight);
    if (place < 0) return false;
    this.#pooled[place] = { item, weight };
    return true;
  }

  /** Takes the new item as certain, demotes those that cannot be, and drops one of the k + 1. */
  #rebalance(added: Weighted<T>): boolean {
    if (this.count < this.size) {
      this.#certain.push(added);
      return true;
    }
    let u = draw(this.random);
    const spare = drawIndex(this.random, this.#pooled.length);
    this.#certain.push(added);

    const demoted: Weighted<T>[] = [];
    let places = this.#pooled.length - 1;
    for (let next = this.#certain.nodes[0]; next; next = this.#certain.nodes[0]) {
      if (places > 0 && this.#poolProbability(next.weight, places) >= 1) break;
      demoted.push(this.#certain.pop()!);
      this.#addToPool(next.weight);
      places++;
    }

    // A demoted item is dropped with the probability it has just lost. The others all lose the same
    // fraction of theirs, so they share what remains evenly.
    let dropped = demoted.find((held) => (u -= 1 - this.#poolProbability(held.weight, places)) < 0);
    // With no others, nothing remains but rounding error.
    dropped ??= this.#pooled.length > 0 ? this.#removePooled(spare) : demoted[0];
    for (const held of demoted) if (held !== dropped) this.#pooled.push(held);
    return dropped !== added;
  }

  #removePooled(index: number): Weighted<T> {
    const removed = this.#pooled[index]!;
    this.#pooled[index] = this.#pooled.at(-1)!;
    this.#pooled.pop();
    return removed;
  }

  #addToPool(weight: number): void {
    if (weight > this.#unit) {
      this.#poolWeight *= this.#unit / weight;
      this.#unit = weight;
    }
    this.#poolWeight += weight / this.#unit;
  }

  #poolProbability(weight: number, places: number): number {
    return (places * (weight / this.#unit)) / this.#poolWeight;
  }
}
