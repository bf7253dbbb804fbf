import { Heap } from './heap.ts';

/** A class of strata with room of its own. What it leaves unused is lent, until it needs it. */
export interface Room {
  /** Its claim on `maxStrata`, relative to that of the other rooms. */
  readonly names: number;
  /** It is sure of this part of `size`, for places beyond its strata's first. */
  readonly places: number;
}

/** The room of strata that are given none. */
export const DEFAULT_ROOM: Room = { names: 0.5, places: 0 };

interface Tenant {
  readonly name: string;
  readonly seen: number;
}

/** A stratum makes one claim for each place but its first. The highest load is released first. */
interface Claim<S> {
  readonly stratum: S;
  readonly load: number;
}

interface Usage<S> {
  readonly room: Room;
  /** The strata that count towards `maxStrata`, in order of first use. */
  readonly named: Set<S>;
  readonly claims: Heap<Claim<S>>;
}

function isReleasedFirst(a: Claim<Tenant>, b: Claim<Tenant>): boolean {
  return a.load > b.load || (a.load === b.load && a.stratum.name > b.stratum.name);
}

/** Records what each room uses, and says who gives way. It knows counts, and nothing of keys. */
export class Rooms<S extends Tenant> {
  readonly #usages: Usage<S>[] = [];

  /** How many strata count towards `maxStrata`. */
  get named(): number {
    let total = 0;
    for (const { named } of this.#usages) total += named.size;
    return total;
  }

  addName(room: Room, stratum: S): void {
    this.#usageOf(room).named.add(stratum);
  }

  addClaim(room: Room, stratum: S, load: number): void {
    this.#usageOf(room).claims.push({ stratum, load });
  }

  remove(room: Room, strata: ReadonlySet<S>): void {
    const { named, claims } = this.#usageOf(room);
    for (const stratum of strata) named.delete(stratum);
    claims.removeWhere(({ stratum }) => strata.has(stratum));
  }

  /**
   * The stratum that gives up its name to a new one of this room: the quietest of the room that has
   * most for its claim. There is none unless that room would still have more than this one has now.
   */
  whoYieldsTo(room: Room): S | undefined {
    let most = this.#usageOf(room).named.size / room.names;
    let fullest: Usage<S> | undefined;
    for (const usage of this.#usages) {
      const load = (usage.named.size - 1) / usage.room.names;
      if (load <= most) continue;
      most = load;
      fullest = usage;
    }
    return fullest && [...fullest.named].reduce((a, b) => (a.seen < b.seen ? a : b));
  }

  /** Drops the heaviest claim, from a room that has more than it is sure of if there is one. */
  release(size: number): S | undefined {
    return (this.#heaviest(size) ?? this.#heaviest(0))?.pop()!.stratum;
  }

  #heaviest(size: number): Heap<Claim<S>> | undefined {
    let heaviest: Heap<Claim<S>> | undefined;
    for (const { room, claims } of this.#usages) {
      if (claims.nodes.length <= room.places * size) continue;
      if (!heaviest || isReleasedFirst(claims.nodes[0]!, heaviest.nodes[0]!)) heaviest = claims;
    }
    return heaviest;
  }

  #usageOf(room: Room): Usage<S> {
    for (const usage of this.#usages) if (usage.room === room) return usage;
    const usage = { room, named: new Set<S>(), claims: new Heap<Claim<S>>(isReleasedFirst) };
    this.#usages.push(usage);
    return usage;
  }
}
