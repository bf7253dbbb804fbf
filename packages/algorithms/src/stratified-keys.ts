import { DEFAULT_ROOM, Rooms, type Room } from './rooms.ts';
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
   * Default: its placement's favour.
   */
  readonly share?: (name: string, favour: number) => number;
  /** This is called for each item that was held and is evicted. */
  readonly onEvict?: (item: T) => void;
  /** This is called when a stratum has lost its name, before its items and its count move on. */
  readonly onMerge?: (from: Stratum<T>, into: Stratum<T>) => void;
}

/** Where a stratum belongs. */
export interface Placement {
  readonly name: string;
  /** Default: a room for all that have none. */
  readonly room?: Room;
  /** Its share, or the factor for it if there is a `share` option. Default: 1. */
  readonly favour?: number;
  /** When there is no room for its name, its items join the stratum of this one, if that exists. */
  readonly parent?: string;
  /** Where they go otherwise. Default: the overflow stratum. */
  readonly overflow?: Placement;
}

const OVERFLOW: Placement = { name: OVERFLOW_STRATUM };

export interface Stratum<T> {
  readonly name: string;
  readonly placement: Placement;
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
 * Strata may belong to rooms, which share the names fairly too. A room takes a name back by merging
 * a stratum into its overflow, under the lower of their thresholds. The merged stratum may then hold
 * fewer items than it has places, but at least one. What it holds is still all that precedes the
 * first key to exceed a limit on counts, so `seen / held` stays an unbiased weight.
 *
 * The caller validates the options and supplies the keys.
 */
export class StratifiedKeys<T> {
  readonly #options: StratifiedKeysOptions<T>;
  #strata: Stratum<T>[] = [];
  readonly #byName = new Map<string, Stratum<T>>();
  readonly #rooms = new Rooms<Stratum<T>>();
  readonly #extraNames: readonly string[];
  /** An extra stratum without a room stands for many, so it keeps this many places if it can. */
  readonly #reservedPlaces: number;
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

  find(name: string): Stratum<T> | undefined {
    return this.#byName.get(name);
  }

  /** Returns the stratum of this name, created if there is room, or else the one that `overflow` names. */
  stratum(name: string, overflow?: () => string): Stratum<T> {
    return (
      this.find(name) ?? this.#tryToOpen({ name }) ?? this.stratum(overflow?.() ?? OVERFLOW_STRATUM)
    );
  }

  /** Returns the first stratum along the placement's overflows that exists or can be created. */
  place(placement: Placement): Stratum<T> {
    return this.find(placement.name) ?? this.#tryToOpen(placement) ?? this.#overflowOf(placement);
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
    }
    for (const room of new Set([...strata].map(roomOf))) this.#rooms.remove(room, strata);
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

  #overflowOf({ parent, overflow = OVERFLOW }: Placement): Stratum<T> {
    return (parent === undefined ? undefined : this.find(parent)) ?? this.place(overflow);
  }

  #tryToOpen(placement: Placement): Stratum<T> | undefined {
    const { name, room = DEFAULT_ROOM, favour = 1 } = placement;
    const extra = this.#extraNames.includes(name);
    while (name !== OVERFLOW_STRATUM && this.#isFull(extra)) {
      const yielding = extra ? undefined : this.#rooms.whoYieldsTo(room);
      if (!yielding) return undefined;
      this.#merge(yielding);
      // Its overflow may be the very stratum that is wanted.
      if (this.#byName.has(name)) return this.find(name);
    }
    const share = this.#options.share?.(name, favour) ?? favour;
    const held = new SmallestKeys<T>(this.#options.onEvict);
    const index = this.#strata.length;
    const stratum = { name, placement, index, share, held, seen: 0, places: 0 };
    this.#strata.push(stratum);
    this.#byName.set(name, stratum);
    if (!extra) this.#rooms.addName(room, stratum);
    return stratum;
  }

  #isFull(extra: boolean): boolean {
    const { size, maxStrata } = this.#options;
    // Every stratum needs a place, and the overflow stratum may still come.
    const needed = this.#strata.length + (this.#byName.has(OVERFLOW_STRATUM) ? 1 : 2);
    return needed > size || (!extra && this.#rooms.named >= maxStrata);
  }

  #merge(from: Stratum<T>): void {
    this.remove(new Set([from]));
    const into = this.#overflowOf(from.placement);
    this.#options.onMerge?.(from, into);
    into.seen += from.seen;
    for (let i = 0; i < from.places; i++) this.#claimPlace(into);
    const { held } = into;
    held.lowerThreshold(from.held.threshold);
    for (const entry of from.held.entries) {
      const { item, key, tiebreak } = entry;
      if (!held.lowerKey(item, entry) && !held.offer(into.places, item, key, tiebreak))
        this.#options.onEvict?.(item);
    }
  }

  #claimPlace(stratum: Stratum<T>): void {
    if (stratum.places === this.#options.maxPlaces) return;
    const place = ++stratum.places;
    this.#taken++;
    if (place > 1) {
      const { name, share, placement } = stratum;
      const reserved =
        place <= this.#reservedPlaces && !placement.room && this.#extraNames.includes(name);
      this.#rooms.addClaim(roomOf(stratum), stratum, (place / share) * (reserved ? RESERVED : 1));
    }
    this.#releaseExcess();
  }

  #releaseExcess(): void {
    while (this.#taken > this.#size) {
      const loser = this.#rooms.release(this.#size);
      if (!loser) return;
      this.#taken--;
      loser.held.trim(--loser.places);
    }
  }
}

function roomOf<T>({ placement }: Stratum<T>): Room {
  return placement.room ?? DEFAULT_ROOM;
}
