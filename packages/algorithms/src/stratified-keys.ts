import { Heap } from './heap.ts';
import { SmallestKeys } from './smallest-keys.ts';

/** The stratum shared by all names that arrive after `maxStrata` others. */
export const OVERFLOW_STRATUM = '(overflow)';

/**
 * Named strata get four fifths of the places, and never all of them: the overflow stratum needs
 * one.
 */
export function defaultMaxStrata(size: number): number {
  return size - Math.ceil(size / 5);
}

export interface StratifiedKeysOptions {
  /** All strata together have this many places. It is a positive integer. */
  readonly size: number;
  /** This many strata get their own name, from 0 to `size - 1`. */
  readonly maxStrata: number;
  /** The most places any one stratum may have: a positive integer. Default: no limit. */
  readonly maxPlaces?: number;
  /** Returns a stratum's relative share, positive and finite. It is called once per stratum. Default: 1. */
  readonly share?: (name: string) => number;
}

export interface Stratum<T> {
  readonly name: string;
  readonly share: number;
  readonly held: SmallestKeys<T>;
  /** The number of items offered to the stratum. */
  seen: number;
  /** The number of items that the stratum may hold. This depends on counts alone, never on keys. */
  places: number;
}

/** Scales the load of a reserved place, so that it outranks every ordinary claim. */
const RESERVED = 1e-100;

/**
 * A stratified priority reservoir: each stratum keeps its smallest keys, and all share `size`
 * places by water-filling.
 *
 * A stratum's j-th place has load `j / share`, and the lightest claims win. So the allocation is
 * max-min fair within one place, leaves no place idle, and is the same for any order of arrival (as
 * long as the names fit in `maxStrata`). A first place is never taken away. Because no key affects
 * the allocation, an item is held exactly when its key is below its stratum's threshold, and
 * estimates from that threshold are unbiased. An offer to a stratum costs O(log size) at most.
 *
 * The caller validates the options and supplies the keys.
 */
export class StratifiedKeys<T> {
  readonly #options: StratifiedKeysOptions;
  readonly #strata = new Map<string, Stratum<T>>();
  /** There is one claim for each place but a stratum's first. The highest load is released first. */
  readonly #claims = new Heap<{ stratum: Stratum<T>; load: number }>(
    (a, b) => a.load > b.load || (a.load === b.load && a.stratum.name > b.stratum.name),
  );
  /** The overflow stratum stands for many, so it keeps this many places if it can. */
  readonly #reservedPlaces: number;
  #taken = 0;

  constructor(options: StratifiedKeysOptions) {
    const { size, maxStrata } = options;
    this.#options = options;
    this.#reservedPlaces = size - Math.max(maxStrata, defaultMaxStrata(size));
  }

  /** The strata are in order of first use. */
  get strata(): Stratum<T>[] {
    return [...this.#strata.values()];
  }

  /** Returns the stratum of this name, created if there is room, or else the overflow stratum. */
  stratum(name: string): Stratum<T> {
    const strata = this.#strata;
    let stratum = strata.get(name);
    if (stratum) return stratum;
    const named = strata.size - Number(strata.has(OVERFLOW_STRATUM));
    if (name !== OVERFLOW_STRATUM && named >= this.#options.maxStrata)
      return this.stratum(OVERFLOW_STRATUM);
    stratum = {
      name,
      share: this.#options.share?.(name) ?? 1,
      held: new SmallestKeys(),
      seen: 0,
      places: 0,
    };
    strata.set(name, stratum);
    return stratum;
  }

  /** Returns whether the item is now held. */
  offer(stratum: Stratum<T>, item: T, key: number, tiebreak = 0): boolean {
    // A stratum that has lost a place would only lose the next one too.
    if (stratum.places === stratum.seen++) this.#claimPlace(stratum);
    return stratum.held.offer(stratum.places, item, key, tiebreak);
  }

  #claimPlace(stratum: Stratum<T>): void {
    if (stratum.places === this.#options.maxPlaces) return;
    const place = ++stratum.places;
    const isReserved = place <= this.#reservedPlaces && stratum.name === OVERFLOW_STRATUM;
    if (place > 1)
      this.#claims.push({ stratum, load: (place / stratum.share) * (isReserved ? RESERVED : 1) });
    if (this.#taken < this.#options.size) return void this.#taken++;
    const loser = this.#claims.pop()!.stratum;
    loser.held.trim(--loser.places);
  }
}
