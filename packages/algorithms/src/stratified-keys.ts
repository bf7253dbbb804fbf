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

export interface StratifiedKeysOptions<T> {
  /** All strata together have this many places. It is a positive integer. */
  readonly size: number;
  /** This many strata get their own name, from 0 to `size - 1`. */
  readonly maxStrata: number;
  /** The most places any one stratum may have: a positive integer. Default: no limit. */
  readonly maxPlaces?: number;
  /**
   * Returns a stratum's relative share, positive and finite. It is called once per stratum.
   * Default: 1.
   */
  readonly share?: (name: string) => number;
  /** This is called for each item that was held and is evicted. */
  readonly onEvict?: (item: T) => void;
}

export interface Stratum<T> {
  readonly name: string;
  /** The stratum's position in `strata`. */
  readonly index: number;
  readonly share: number;
  readonly held: SmallestKeys<T>;
  /** The number of items offered to the stratum. */
  seen: number;
  /** The number of items that the stratum may hold. This depends on counts alone, never on keys. */
  places: number;
}

/** A stratum makes one claim for each place. The claim with the highest load is released first. */
interface Claim<T> {
  readonly stratum: Stratum<T>;
  readonly load: number;
}

function isReleasedFirst<T>(a: Claim<T>, b: Claim<T>): boolean {
  return a.load > b.load || (a.load === b.load && a.stratum.name > b.stratum.name);
}

/**
 * A stratified priority reservoir: each stratum keeps its smallest keys, and all share `size`
 * places by water-filling.
 *
 * A stratum's j-th place has load `j / share`, and the lightest claims win. So the allocation is
 * max-min fair within one place, leaves no place idle, and is the same for any order of arrival (as
 * long as the names fit in `maxStrata`). A first place is never taken away. Because no key affects
 * the allocation, an item is held exactly when its key is below its stratum's threshold, and
 * estimates from that threshold are unbiased. An offer costs O(log size) at most.
 *
 * The caller validates the options and supplies the keys.
 */
export class StratifiedKeys<T> {
  readonly #options: StratifiedKeysOptions<T>;
  readonly #strata: Stratum<T>[] = [];
  readonly #named = new Map<string, Stratum<T>>();
  /** The heap has a claim for every place but each stratum's first. */
  readonly #claims = new Heap<Claim<T>>(isReleasedFirst);
  /** The overflow stratum stands for many, so it keeps this many places whatever its load. */
  readonly #overflowPlaces: number;
  #overflow: Stratum<T> | undefined;
  #size: number;
  #taken = 0;

  constructor(options: StratifiedKeysOptions<T>) {
    const { size, maxStrata } = options;
    this.#options = options;
    this.#size = size;
    this.#overflowPlaces = size - Math.max(maxStrata, defaultMaxStrata(size));
  }

  /** The strata are in order of first use. */
  get strata(): readonly Stratum<T>[] {
    return this.#strata;
  }

  /** Returns the stratum for items of this name, and creates it if need be. */
  stratum(name: string): Stratum<T> {
    const known = this.#named.get(name);
    if (known) return known;
    if (this.#named.size >= this.#options.maxStrata || name === OVERFLOW_STRATUM) {
      return (this.#overflow ??= this.#open(OVERFLOW_STRATUM));
    }
    const opened = this.#open(name);
    this.#named.set(name, opened);
    return opened;
  }

  /** Returns whether the item is now held. */
  offer(stratum: Stratum<T>, item: T, key: number, tiebreak = 0): boolean {
    // A stratum that has lost a place would only lose the next one too.
    if (stratum.places === stratum.seen++) this.#claimPlace(stratum);
    return stratum.held.offer(stratum.places, item, key, tiebreak);
  }

  /**
   * Lowers the size permanently. Each stratum keeps its first place, even if that exceeds `size`.
   */
  shrink(size: number): void {
    this.#size = Math.min(this.#size, size);
    this.#releaseExcess();
  }

  #open(name: string): Stratum<T> {
    const share = this.#options.share?.(name) ?? 1;
    const held = new SmallestKeys<T>(this.#options.onEvict);
    const stratum = { name, index: this.#strata.length, share, held, seen: 0, places: 0 };
    this.#strata.push(stratum);
    return stratum;
  }

  #claimPlace(stratum: Stratum<T>): void {
    if (stratum.places === this.#options.maxPlaces) return;
    const place = ++stratum.places;
    this.#taken++;
    if (place > 1) {
      const reserved = stratum === this.#overflow && place <= this.#overflowPlaces;
      this.#claims.push({ stratum, load: reserved ? 0 : place / stratum.share });
    }
    this.#releaseExcess();
  }

  #releaseExcess(): void {
    while (this.#taken > this.#size) {
      const loser = this.#claims.pop()?.stratum;
      if (!loser) return;
      this.#taken--;
      loser.held.trim(--loser.places);
    }
  }
}
