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
  /** Names that, like the overflow stratum's, do not count towards `maxStrata`. Default: none. */
  readonly extraStrata?: readonly string[];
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
  index: number;
  readonly share: number;
  readonly held: SmallestKeys<T>;
  /** The number of items offered to the stratum. */
  seen: number;
  /** The number of items that the stratum may hold. This depends on counts alone, never on keys. */
  places: number;
}

/** Scales the load of a reserved place, so that it outranks every ordinary claim. */
const RESERVED = 1e-100;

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
  #strata: Stratum<T>[] = [];
  readonly #byName = new Map<string, Stratum<T>>();
  /** The heap has a claim for every place but each stratum's first. */
  readonly #claims = new Heap<Claim<T>>(isReleasedFirst);
  readonly #extraNames: readonly string[];
  /** An extra stratum stands for many, so it keeps this many places unless another needs them. */
  readonly #reservedPlaces: number;
  /** How many strata count towards `maxStrata`. */
  #named = 0;
  #size: number;
  #taken = 0;

  constructor(options: StratifiedKeysOptions<T>) {
    const { size, maxStrata } = options;
    this.#options = options;
    this.#size = size;
    this.#extraNames = [OVERFLOW_STRATUM, ...(options.extraStrata ?? [])];
    this.#reservedPlaces = size - Math.max(maxStrata, defaultMaxStrata(size));
  }

  /** The strata are in order of first use. */
  get strata(): readonly Stratum<T>[] {
    return this.#strata;
  }

  /** Returns the stratum of this name, created if there is room, or else the one that `overflow` names. */
  stratum(name: string, overflow?: () => string): Stratum<T> {
    const known = this.#byName.get(name);
    if (known) return known;
    const { size, maxStrata } = this.#options;
    const extra = this.#extraNames.includes(name);
    // Every stratum needs a place, and the overflow stratum may still come.
    const room = this.#strata.length + (this.#byName.has(OVERFLOW_STRATUM) ? 1 : 2) <= size;
    if (name !== OVERFLOW_STRATUM && !(room && (extra || this.#named < maxStrata)))
      return this.stratum(overflow?.() ?? OVERFLOW_STRATUM);
    if (!extra) this.#named++;
    return this.#open(name);
  }

  /** Returns whether the item is now held. */
  offer(stratum: Stratum<T>, item: T, key: number, tiebreak = 0): boolean {
    this.count(stratum);
    return stratum.held.offer(stratum.places, item, key, tiebreak);
  }

  /** The first half of `offer`: counts an item, which may win the stratum a place. */
  count(stratum: Stratum<T>): void {
    // A stratum that has lost a place would only lose the next one too.
    if (stratum.places === stratum.seen++) this.#claimPlace(stratum);
  }

  /** Takes strata out with what they hold. Their names and places become free. */
  remove(strata: ReadonlySet<Stratum<T>>): void {
    for (const { name, places } of strata) {
      this.#byName.delete(name);
      this.#taken -= places;
      if (!this.#extraNames.includes(name)) this.#named--;
    }
    this.#claims.removeWhere(({ stratum }) => strata.has(stratum));
    this.#strata = this.#strata.filter((stratum) => !strata.has(stratum));
    this.#strata.forEach((stratum, index) => (stratum.index = index));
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
    this.#byName.set(name, stratum);
    return stratum;
  }

  #claimPlace(stratum: Stratum<T>): void {
    if (stratum.places === this.#options.maxPlaces) return;
    const place = ++stratum.places;
    this.#taken++;
    if (place > 1) {
      const reserved = place <= this.#reservedPlaces && this.#extraNames.includes(stratum.name);
      this.#claims.push({ stratum, load: (place / stratum.share) * (reserved ? RESERVED : 1) });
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
