import { groupBy, sum } from '../config/lists.ts';
import { LATE, type Label } from './classes.ts';
import { divide, type Terms } from './divide.ts';
import { turnOf } from './pooling.ts';
import { Stratum } from './stratum.ts';

export type PriceOf<T> = (item: T, stratum: Stratum<T>) => number;

/** From which turn on the names of one outcome go straight to a pool, and to which. */
interface Closed {
  readonly from: number;
  readonly pool: Label;
}

/** The strata that are decided together: a window's, those between two flushes, or a whole fleet's. */
export class Round<T> {
  readonly #strata = new Map<string, Stratum<T>>();
  readonly #closed = new Map<string, Closed>();
  readonly #places: number;
  readonly #turn: number;
  readonly #onEvict: ((item: T) => void) | undefined;

  /** No stratum gets more than `places`. */
  constructor(places: number, turn: number, onEvict?: (item: T) => void) {
    this.#places = places;
    this.#turn = turn;
    this.#onEvict = onEvict;
  }

  get strata(): Stratum<T>[] {
    return [...this.#strata.values()];
  }

  find(name: string): Stratum<T> | undefined {
    return this.#strata.get(name);
  }

  /** The stratum with this label, which is made at first use. */
  open(label: Label, share: number): Stratum<T> {
    let stratum = this.#strata.get(label.name);
    if (!stratum) {
      const places = label.name === LATE ? Infinity : this.#places;
      this.#strata.set(label.name, (stratum = new Stratum(label, share, places, this.#onEvict)));
    }
    return stratum;
  }

  /** The pool for a name that has no stratum, if names that came before it this turn were pooled. */
  poolFor(name: string, outcome: string | undefined, hasFailed: boolean): Stratum<T> | undefined {
    const closed = this.#closed.get(outcome ?? (hasFailed ? 'error' : ''));
    if (!closed || turnOf(name, this.#turn) < closed.from) return undefined;
    return this.open(closed.pool, 0);
  }

  remove(stratum: Stratum<T>): void {
    this.#strata.delete(stratum.name);
  }

  /**
   * Divides an amount of places or, with `priceOf`, of another measure. It pools strata and lowers
   * their thresholds until they fit. Returns what each was granted, which its only trace may exceed.
   */
  fit(terms: Omit<Terms, 'turn'>, priceOf?: PriceOf<T>): Map<Stratum<T>, number> {
    const needs = new Map(this.strata.map((stratum) => [stratum, stratum.need(priceOf)]));
    const claimants = this.strata.filter(
      (stratum) => needs.get(stratum)!.demand > 0 && (priceOf ?? stratum.name !== LATE),
    );
    const grants = divide(claimants, (one) => needs.get(one)!, { ...terms, turn: this.#turn });
    // With a second place, a stratum still has a trace to count by if its first is withdrawn.
    const spare = terms.headroom && !priceOf ? 1 : 0;
    const granted = new Map<Stratum<T>, number>();
    // A class's pool may be among the strata of one grant, and the label of another.
    const pooled = grants.filter(
      ({ label, strata }) => label.name !== strata[0]!.name || strata[1],
    );
    for (const { label, strata } of pooled)
      for (const stratum of strata) if (stratum.name !== LATE) this.#close(stratum, label);
    for (const [, same] of groupBy(grants, ({ label }) => label.name)) {
      const stratum = this.#gather(
        same[0]!.label,
        same.flatMap(({ strata }) => strata),
      );
      const amount = sum(same, (grant) => grant.amount);
      if (same.some((grant) => grant.amount < grant.demand))
        stratum.keepWithin(amount + spare, priceOf);
      granted.set(stratum, amount);
    }
    return granted;
  }

  /** Takes a stratum's name away. Later names of its outcome go where it went. */
  #close(stratum: Stratum<T>, pool: Label): void {
    this.remove(stratum);
    const outcome = stratum.outcome ?? pool.outcome!;
    const isKindPooled = outcome !== pool.outcome;
    if (stratum.isPool && !isKindPooled) return;
    const turn = isKindPooled ? 0 : turnOf(stratum.name, this.#turn);
    const from = Math.min(turn, this.#closed.get(outcome)?.from ?? Infinity);
    this.#closed.set(outcome, { from, pool });
  }

  #gather(label: Label, strata: Stratum<T>[]): Stratum<T> {
    if (strata.length === 1 && this.find(label.name) === strata[0]) return strata[0]!;
    // Late spans cannot stand for requests, so they get nothing where they have no grant of their own.
    strata.find(({ name }) => name === LATE)?.keepWithin(0, () => 1);
    const empty = this.find(label.name);
    const members = [...new Set(empty ? [...strata, empty] : strata)].filter(
      ({ name }) => name !== LATE,
    );
    // The threshold of a stratum that was full leaves the pool few more traces than it has now.
    const wasFull = members.some(({ seen, places }) => seen > places);
    const places = wasFull ? sum(members, (member) => member.need().demand) : Infinity;
    const pool = new Stratum(label, 0, Math.min(places, this.#places), this.#onEvict);
    pool.absorb(members);
    this.#strata.set(label.name, pool);
    return pool;
  }
}
