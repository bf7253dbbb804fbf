import { Heap, ranksAfter, type SmallestKeys } from '@otel-reservoir/algorithms/internal';

export interface CostStratum<T> {
  readonly held: SmallestKeys<T>;
  readonly share: number;
}

interface Load<T> {
  readonly stratum: CostStratum<T>;
  cost: number;
}

/**
 * Evicts held items until their cost fits a limit. It only ever lowers a threshold to the largest
 * key held, and never looks at the keys of those who stay, so counts stay unbiased (Ting, "Adaptive
 * threshold sampling"). Dropping the biggest item instead would give big items no chance at all.
 *
 * An item that several strata hold is paid for once.
 */
export class CostFit<T> {
  total = 0;
  /** The strata that had to risk their last item, so that `seen / kept` no longer counts them. */
  readonly pooled = new Set<CostStratum<T>>();
  readonly #loads: Load<T>[];
  /** Costs are noted first, because an eviction may change them. */
  readonly #items = new Map<T, { readonly cost: number; holders: number }>();

  constructor(strata: readonly CostStratum<T>[], costOf: (item: T) => number) {
    this.#loads = strata.map((stratum) => {
      let cost = 0;
      for (const { item } of stratum.held.entries) {
        const known = this.#items.get(item) ?? { cost: costOf(item), holders: 0 };
        this.#items.set(item, known);
        if (known.holders++ === 0) this.total += known.cost;
        cost += known.cost;
      }
      return { stratum, cost };
    });
  }

  /** The stratum that costs most for its share gives way, but none gives up its last item. */
  trim(limit: number): void {
    const heaviest = new Heap<Load<T>>(
      (a, b) => a.cost / a.stratum.share > b.cost / b.stratum.share,
    );
    for (const load of this.#loads) heaviest.push(load);
    for (let load; this.total > limit && (load = heaviest.pop());) {
      const { held } = load.stratum;
      if (held.entries.length <= 1) continue;
      const largest = held.entries[0]!;
      const tied = held.entries.slice(1, 3).some((entry) => !ranksAfter(largest, entry));
      const evicted = tied
        ? held.entries.filter((entry) => !ranksAfter(largest, entry))
        : [largest];
      held.lowerThreshold(largest);
      for (const { item } of evicted) load.cost -= this.#release(item);
      heaviest.push(load);
    }
  }

  /**
   * For when one item of each stratum is still too much. Those items compete by key under one
   * threshold. With `fair`, an item within an equal part of the limit is left alone, and the best of
   * the others stays even if it does not fit: it is returned, with the cost that it must be cut to.
   */
  pool(limit: number, fair: boolean): { item: T; limit: number } | undefined {
    if (this.total <= limit) return undefined;
    const filled = this.#loads.filter(({ stratum }) => stratum.held.entries.length > 0);
    const heavy = filled.filter(({ cost }) => !fair || cost > limit / filled.length);
    const entries = heavy.map(({ stratum }) => stratum.held.entries[0]!);
    entries.sort((a, b) => Number(ranksAfter(a, b)) - Number(ranksAfter(b, a)));
    const best = entries[0]!;
    const contested = !fair || entries.some(({ item }) => item !== best.item);
    let threshold;
    while (this.total > limit && entries.length > 0) {
      if (fair && entries.every(({ item }) => item === best.item)) break;
      this.#release((threshold = entries.pop()!).item);
    }
    for (const { stratum } of contested ? heavy : []) {
      this.pooled.add(stratum);
      if (threshold) stratum.held.lowerThreshold(threshold);
    }
    if (this.total <= limit) return undefined;
    return { item: best.item, limit: this.#items.get(best.item)!.cost - (this.total - limit) };
  }

  /** Returns the item's cost. */
  #release(item: T): number {
    const known = this.#items.get(item)!;
    if (--known.holders === 0) this.total -= known.cost;
    return known.cost;
  }
}
