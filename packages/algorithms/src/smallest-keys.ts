import { Heap } from './heap.ts';

/** A place in the order of keys. `tiebreak` carries the digits that do not fit in one double. */
export interface Rank {
  readonly key: number;
  readonly tiebreak: number;
}

export interface Keyed<T> extends Rank {
  readonly item: T;
}

/** Returns whether `a` comes after `b`. */
export function ranksAfter(a: Rank, b: Rank): boolean {
  return a.key > b.key || (a.key === b.key && a.tiebreak > b.tiebreak);
}

/**
 * The items whose keys lie below a threshold that only falls. Every key-based reservoir is this
 * plus a rule for making keys. Items of equal rank are kept or evicted together, so what is held
 * never depends on the order of arrival.
 */
export class SmallestKeys<T> {
  readonly #heap = new Heap<Keyed<T>>(ranksAfter);
  readonly #onEvict: ((item: T) => void) | undefined;
  #threshold: Rank = { key: Infinity, tiebreak: Infinity };

  constructor(onEvict?: (item: T) => void) {
    this.#onEvict = onEvict;
  }

  /** The smallest rank rejected or evicted; its key is infinite until there is one. */
  get threshold(): Rank {
    return this.#threshold;
  }

  /** This is a live view, with the largest key first and the rest in no useful order. */
  get entries(): readonly Keyed<T>[] {
    return this.#heap.nodes;
  }

  /** Offers an item, with room for `size` in all. A refusal is reported by the result alone. */
  offer(size: number, item: T, key: number, tiebreak = 0): boolean {
    if (key > this.#threshold.key) return false;
    const entry: Keyed<T> = { key, tiebreak, item };
    if (!ranksAfter(this.#threshold, entry)) return false;
    const largest = this.entries[0];
    if (this.entries.length >= size && !(largest && ranksAfter(largest, entry))) {
      this.lowerThreshold(entry);
      return false;
    }
    this.#heap.push(entry);
    this.trim(size);
    return true;
  }

  /** Gives a held item this rank, if it is smaller than its own. Returns whether the item is held. */
  lowerKey(item: T, { key, tiebreak }: Rank): boolean {
    const index = this.entries.findIndex((entry) => entry.item === item);
    const entry: Keyed<T> = { key, tiebreak, item };
    if (index >= 0 && ranksAfter(this.entries[index]!, entry)) this.#heap.sink(index, entry);
    return index >= 0;
  }

  /** Takes items out without evicting them, and leaves the threshold as it is. */
  removeWhere(matches: (item: T) => boolean): Keyed<T>[] {
    const removed = this.entries.filter(({ item }) => matches(item));
    this.#heap.removeWhere(({ item }) => matches(item));
    return removed;
  }

  /** Evicts the largest keys until at most `size` are held. */
  trim(size: number): void {
    while (this.entries.length > size) this.lowerThreshold(this.entries[0]!);
  }

  /** Evicts everything at or above `rank`, and refuses such keys from now on. */
  lowerThreshold(rank: Rank): void {
    if (!ranksAfter(this.#threshold, rank)) return;
    this.#threshold = { key: rank.key, tiebreak: rank.tiebreak };
    while (this.entries.length > 0 && !ranksAfter(rank, this.entries[0]!)) {
      const evicted = this.#heap.pop()!;
      this.#onEvict?.(evicted.item);
    }
  }
}
