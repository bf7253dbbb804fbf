import { ranksAfter, SmallestKeys, type Rank } from '@otel-reservoir/algorithms/internal';
import { sum } from '../config/lists.ts';
import type { Label } from './classes.ts';
import type { Claimant, Need } from './tree.ts';

/** What is known of all the traces that a stratum has seen, held or not. No key has a say in it. */
export interface Totals extends Claimant {
  /** How many traces they stand for, given the sampling before us. */
  readonly count: number;
  /** The weight that all had. It is 0 if `seen / kept` would be a biased count for them. */
  readonly weight: number;
  /** The incoming probability that all had, unless `weight` is 0. */
  readonly ceiling: number;
  /** The most traces that it may hold. */
  readonly places: number;
  /** Whether one of them has also competed in another stratum. */
  readonly isShared: boolean;
  /** Whether one of them began in another process. */
  readonly hasCallers: boolean;
}

/** How a decision ended for a stratum. The traces that it still holds have won. */
export interface Result {
  /** The stratum's name, or that of the pool that took it in. */
  readonly name: string;
  /** `seen / kept`, or 0 where counts come from the threshold. */
  readonly exactCount: number;
  /** The index of the period in which it was decided. */
  readonly period: number;
}

/**
 * Holds each trace once, if its key is below a threshold that only falls.
 *
 * Every limit keeps the longest run of smallest keys that fits it. A winner's key therefore has no
 * effect on its threshold, which makes `1 / probability` unbiased (Ting, "Adaptive threshold
 * sampling"). The order of keys within that run has no effect either, which makes `seen / kept`
 * unbiased where all had the same odds. Dropping the biggest or the oldest trace would break both.
 */
export class Stratum<T> implements Totals {
  readonly name: string;
  readonly outcome: string | undefined;
  readonly isPool: boolean;
  readonly share: number;
  readonly held: SmallestKeys<T>;
  seen = 0;
  failures = 0;
  count = 0;
  weight = 0;
  ceiling = 0;
  places: number;
  isShared = false;
  hasCallers = false;
  /** The readable text behind the digest in its name. It is reported, and never exported. */
  learned: string | undefined = undefined;
  result: Result | undefined = undefined;
  #pool: Stratum<T> | undefined = undefined;

  constructor(label: Label, share: number, places: number, onEvict?: (item: T) => void) {
    this.name = label.name;
    this.outcome = label.outcome;
    this.isPool = label.isPool;
    this.share = share;
    this.places = places;
    this.held = new SmallestKeys(onEvict);
  }

  /** The pool that has taken it in, or else itself. */
  get current(): Stratum<T> {
    return this.#pool?.current ?? this;
  }

  get exactCount(): number {
    return this.weight > 0 && this.held.entries.length > 0
      ? this.seen / this.held.entries.length
      : 0;
  }

  admits(rank: Rank): boolean {
    return ranksAfter(this.held.threshold, rank);
  }

  /** Notes the odds of traces that are about to be counted. `mayRepeat` is whether it may have seen one before. */
  noteOdds(weight: number, ceiling: number, mayRepeat: boolean): void {
    if (this.ceiling === 0) this.weight = weight;
    else if (mayRepeat || weight !== this.weight || ceiling !== this.ceiling) this.weight = 0;
    this.ceiling = ceiling;
  }

  /** Adds the totals of another stratum, or of another member's. */
  addTotals(other: Totals, mayRepeat: boolean): void {
    this.noteOdds(other.weight, other.ceiling, mayRepeat);
    this.seen += other.seen;
    this.failures += other.failures;
    this.count += other.count;
    this.isShared ||= other.isShared;
    this.hasCallers ||= other.hasCallers;
  }

  /** Offers a trace. `mayHold` is whether it may be held already, with another key. */
  offer(item: T, rank: Rank, mayHold: boolean): void {
    if (!(mayHold && this.held.lowerKey(item, rank)))
      this.held.offer(this.places, item, rank.key, rank.tiebreak);
  }

  /** Becomes the pool of these strata. It keeps what all their thresholds admit. */
  absorb(strata: readonly Stratum<T>[]): void {
    const { held } = this;
    const items = new Set(held.entries.map(({ item }) => item));
    for (const other of strata) held.lowerThreshold(other.held.threshold);
    for (const other of strata) {
      this.addTotals(other, this.isShared || other.isShared);
      other.#pool = this;
      other.held.lowerThreshold(held.threshold);
      for (const entry of other.held.removeWhere(() => true)) {
        if (items.has(entry.item)) held.lowerKey(entry.item, entry);
        else held.offer(Infinity, entry.item, entry.key, entry.tiebreak);
        items.add(entry.item);
      }
    }
  }

  /** What it wants in places or, given the price of a trace, in that measure. */
  need(priceOf?: (item: T, stratum: Stratum<T>) => number): Need {
    if (!priceOf) return { demand: Math.min(this.seen, this.places), first: 1, step: 1 };
    const prices = this.held.entries.map(({ item }) => priceOf(item, this));
    const [demand, first] = [sum(prices, Number), prices.reduce((a, b) => Math.max(a, b), 0)];
    return { demand, first, step: demand / prices.length };
  }

  /** Keeps the smallest keys that fit in `amount`. The first stays even if it is too large by itself. */
  keepWithin(amount: number, priceOf?: (item: T, stratum: Stratum<T>) => number): void {
    if (!priceOf) return this.held.trim((this.places = Math.min(this.places, amount)));
    const { entries } = this.held;
    for (let { demand } = this.need(priceOf); demand > amount;) {
      const last = entries[0];
      if (!last || (entries.length === 1 && amount > 0)) return;
      demand -= priceOf(last.item, this);
      this.held.lowerThreshold(last);
    }
  }
}
