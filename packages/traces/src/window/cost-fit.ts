import { Heap, ranksAfter, SmallestKeys } from '@otel-reservoir/algorithms/internal';
import { HANDLING, PRIORITY } from './stratum-names.ts';

/** A stratum, or the late traces, as the fit sees them. */
export interface Holder<T> {
  readonly held: SmallestKeys<T>;
  readonly share: number;
  /** Strata give way to, and are pooled with, only those of the same standing. */
  readonly standing: string;
  readonly seen: number;
  /** Whether a trace may have competed both here and in another stratum. */
  readonly isShared: boolean;
}

/** Holders that have one threshold. It is a single one unless room was short. */
export interface Pool<T> extends Holder<T> {
  readonly members: readonly Holder<T>[];
  /** Whether shared traces have made `seen / kept` a biased count for it. */
  isEstimate: boolean;
}

/** When room is short, each standing may have at least this part of it, as overflow strata do of places. */
const RESERVE = 0.2;
/**
 * The least claims that differ from that, where those of all standings but priority add up to about
 * 1. Handled failures can be routine, and need little more than a trace of each kind.
 */
const LEAST_CLAIMS: Record<string, number> = { [PRIORITY]: 3, [HANDLING]: 0.05 };
/** A shared pool keeps this many items more in mid-window, and is counted from its threshold if trimmed to fewer. */
const FEW = 3;
/** A limit that holds this many traces is hardly affected by the key of one. */
const MANY = 12;

/**
 * Evicts held items until their cost fits a limit.
 *
 * It only ever lowers a threshold to the largest key held, and never looks at the keys of those who
 * stay, so counts stay unbiased (Ting, "Adaptive threshold sampling"). Dropping the biggest item
 * instead would give big items no chance at all.
 */
export class CostFit<T> {
  #pools: Pool<T>[];
  #prices = new Map<T, number>();

  constructor(holders: readonly Holder<T>[]) {
    this.#pools = holders.map((holder) => ({ ...holder, members: [holder], isEstimate: false }));
  }

  get pools(): readonly Pool<T>[] {
    return this.#pools;
  }

  /** What each item that is still held may cost. It is less than its own cost if it must be cut. */
  get prices(): Map<T, number> {
    return new Map(this.#pools.flatMap(itemsOf).map((item) => [item, this.#prices.get(item)!]));
  }

  /** Evicts what could not stay within `limit`. No stratum gives up its last item for that. */
  trim(costOf: (item: T) => number, limit: number): void {
    this.#limitShared(this.#price(costOf), limit, FEW);
    const free = this.#pools.filter((pool) => !pool.isShared);
    this.#byStanding(free, limit, (pools, allowance) => {
      this.#trim(pools, allowance);
      return pools;
    });
  }

  /**
   * Makes all fit. Where one item of each stratum is still too much, strata are pooled. An item that
   * is too big by itself is cut, to `leastCut` at least if that can be done.
   */
  fit(costOf: (item: T) => number, limit: number, leastCut: number): void {
    const hasRoom = sum(this.#price(costOf), (pool) => this.#largest(pool)) <= limit;
    const shared = this.#pools.filter(({ isShared }) => isShared);
    const fixed = hasRoom ? shared : [];
    let free = this.#pools.filter(({ isShared }) => !isShared);
    if (hasRoom) this.#limitShared(this.#pools, limit, 0);
    else free.push(...this.#withoutAllowances(shared, limit));

    const rest = limit - this.#cost(fixed);
    free = this.#byStanding(free, rest, (pools, allowance) =>
      this.#pool(pools, allowance, leastCut),
    );
    free = this.#pool(free, rest, leastCut < Infinity ? 0 : Infinity);
    this.#pools = [...fixed, ...free];
    for (const { members, held } of this.#pools)
      for (const member of members) member.held.lowerThreshold(held.threshold);
  }

  /**
   * For shared pools whose allowances do not fit. Among few traces they get one threshold, under
   * which a trace is one item again. Among many, that would let a flood drown the quiet strata, and
   * one trace has little effect on the others' room, so they are fitted as all others are.
   */
  #withoutAllowances(shared: Pool<T>[], limit: number): Pool<T>[] {
    const meanCost = this.#cost(shared) / new Set(shared.flatMap(itemsOf)).size;
    return limit < MANY * meanCost ? groupByStanding(shared).map(merge) : shared;
  }

  /** Notes each cost first, because an eviction may change it. */
  #price(costOf: (item: T) => number): readonly Pool<T>[] {
    this.#prices = new Map();
    for (const { held } of this.#pools)
      for (const { item } of held.entries) this.#prices.set(item, costOf(item));
    return this.#pools;
  }

  /**
   * Trims each shared pool to an allowance of its own.
   *
   * A trace has one key in all its strata. If one of them could use the room that another
   * leaves, the trace's key would decide its own threshold, and its count would be biased. So it is
   * charged in each, and allowances do not depend on what is evicted. `margin` leaves that many
   * items more, so that a trim in mid-window has no effect on the final one.
   */
  #limitShared(pools: readonly Pool<T>[], limit: number, margin: number): void {
    if (!pools.some((pool) => pool.isShared)) return;
    const claims = pools.map((pool) => {
      const largest = this.#largest(pool);
      return { pool, largest, share: pool.share, demand: this.#cost([pool]) - largest };
    });
    const extra = Math.max(0, limit - sum(claims, ({ largest }) => largest));
    allot(claims, extra, ({ pool, largest, demand }, allowance) => {
      const granted = Math.min(demand, allowance);
      if (!pool.isShared) return granted;
      const { entries } = pool.held;
      const before = entries.length;
      this.#trim([pool], granted + (1 + margin) * largest);
      // So close to being pooled, the sizes of a few traces decide whether it is.
      pool.isEstimate ||= entries.length < Math.min(before, FEW);
      return granted;
    });
  }

  /**
   * Trims all pools together. If they are too many for that to be fair, or if it is not enough, each
   * standing gets an allowance, and `squeeze` returns the pools that it has made of them to meet it.
   */
  #byStanding(
    pools: Pool<T>[],
    limit: number,
    squeeze: (pools: Pool<T>[], allowance: number) => Pool<T>[],
  ): Pool<T>[] {
    const others = filled(pools).filter(({ standing }) => standing !== PRIORITY);
    const oneEach = sum(others, (pool) => this.#cost([pool]) / pool.held.entries.length);
    if (oneEach <= (1 - RESERVE) * limit && this.#trim(pools, limit)) return pools;

    const shares = (some: Pool<T>[]): number =>
      sum(
        filled(some).flatMap(({ members }) => members),
        ({ share }) => share,
      );
    const claims = groupByStanding(pools).map((group) => {
      const { standing } = group[0]!;
      const part = standing === PRIORITY ? 0 : shares(group) / (shares(others) || 1);
      const share = Math.max(LEAST_CLAIMS[standing] ?? RESERVE, part);
      return { group, demand: this.#cost(group), share };
    });
    const squeezed: Pool<T>[][] = [];
    allot(claims, limit, ({ group }, allowance) => {
      squeezed.push(squeeze(group, allowance));
      // What a standing cannot yet give up must not be taken from the next.
      return Math.min(allowance, this.#cost(squeezed.at(-1)!));
    });
    return squeezed.flat();
  }

  /** The pool that costs most for its share gives way, but keeps its last item. Returns whether all fits. */
  #trim(pools: readonly Pool<T>[], limit: number): boolean {
    const bill = new Bill(pools, this.#prices);
    const heaviest = new Heap<{ pool: Pool<T>; cost: number }>(
      (a, b) => a.cost / a.pool.share > b.cost / b.pool.share,
    );
    for (const pool of pools) heaviest.push({ pool, cost: this.#cost([pool]) });
    for (let load; bill.total > limit && (load = heaviest.pop());) {
      const { held } = load.pool;
      if (held.entries.length <= 1 || load.cost === 0) continue;
      const largest = held.entries[0]!;
      const tied = held.entries.slice(1, 3).some((entry) => !ranksAfter(largest, entry));
      const evicted = tied ? held.entries.filter((one) => !ranksAfter(largest, one)) : [largest];
      held.lowerThreshold(largest);
      for (const { item } of evicted) load.cost -= bill.add(item, -1);
      heaviest.push(load);
    }
    return bill.total <= limit;
  }

  /**
   * Trims, and then merges pools in pairs of like traffic, the busiest first. So quiet strata are the
   * last to risk their item, and what a pool keeps is still a random sample of all that it has seen.
   * Where items can be cut, one within an equal part of the limit is left alone.
   */
  #pool(pools: Pool<T>[], limit: number, leastCut: number): Pool<T>[] {
    if (this.#trim(pools, limit)) return pools;
    const bill = new Bill(pools, this.#prices);
    const equalPart = leastCut < Infinity ? limit / filled(pools).length : 0;
    const light = pools.filter((pool) => this.#largest(pool) <= equalPart);
    let heavy = pools.filter((pool) => this.#largest(pool) > equalPart);
    while (bill.total > limit && heavy.length > 1) {
      // The busiest are last, and are taken first.
      const waiting = heavy.sort((a, b) => a.seen - b.seen);
      heavy = [];
      while (bill.total > limit && waiting.length > 1) {
        const pair = waiting.splice(-2);
        const merged = merge(pair);
        merged.held.trim(1);
        for (const item of pair.flatMap(itemsOf)) bill.add(item, -1);
        for (const item of itemsOf(merged)) bill.add(item, 1);
        heavy.push(merged);
      }
      heavy = heavy.concat(waiting);
    }
    for (const item of bill.total > limit ? heavy.flatMap(itemsOf) : []) {
      const price = this.#prices.get(item)! - (bill.total - limit);
      if (Math.max(0, price) >= leastCut) this.#prices.set(item, price);
    }
    return [...light, ...heavy];
  }

  #largest({ held }: Pool<T>): number {
    return held.entries.reduce((most, { item }) => Math.max(most, this.#prices.get(item)!), 0);
  }

  #cost(pools: readonly Pool<T>[]): number {
    if (pools.length !== 1) return new Bill(pools, this.#prices).total;
    return sum(pools[0]!.held.entries, ({ item }) => this.#prices.get(item)!);
  }
}

/** The cost of what some pools hold. An item that several of them hold is paid for once. */
class Bill<T> {
  total = 0;
  readonly #prices: ReadonlyMap<T, number>;
  readonly #holders = new Map<T, number>();

  constructor(pools: readonly Pool<T>[], prices: ReadonlyMap<T, number>) {
    this.#prices = prices;
    for (const { held } of pools) for (const { item } of held.entries) this.add(item, 1);
  }

  /** Gives the item one holder more or less, and returns its price. */
  add(item: T, change: 1 | -1): number {
    const [before, price] = [this.#holders.get(item) ?? 0, this.#prices.get(item)!];
    this.#holders.set(item, before + change);
    if (before === 0 || before + change === 0) this.total += change * price;
    return price;
  }
}

/** Shares out a limit by water-filling. `use` returns how much of its allowance a claim has taken. */
function allot<Claim extends { demand: number; share: number }>(
  claims: Claim[],
  limit: number,
  use: (claim: Claim, allowance: number) => number,
): void {
  claims.sort((a, b) => a.demand / a.share - b.demand / b.share);
  // Shares are added up from the end, since one may be too large to be subtracted from their sum.
  const remaining = claims.map(({ share }) => share);
  for (let i = claims.length - 2; i >= 0; i--) remaining[i]! += remaining[i + 1]!;
  claims.forEach((claim, i) => {
    limit -= use(claim, Math.floor(Math.max(0, limit) * (claim.share / remaining[i]!)));
  });
}

function merge<T>(pools: readonly Pool<T>[]): Pool<T> {
  if (pools.length === 1) return pools[0]!;
  const held = new SmallestKeys<T>();
  const offered = new Set<T>();
  for (const pool of pools) held.lowerThreshold(pool.held.threshold);
  const entries = pools.flatMap((pool) => pool.held.entries).sort((a, b) => a.key - b.key);
  for (const { item, key, tiebreak } of entries) {
    if (!offered.has(item)) held.offer(Infinity, item, key, tiebreak);
    offered.add(item);
  }
  return {
    held,
    share: sum(pools, ({ share }) => share),
    standing: pools[0]!.standing,
    seen: sum(pools, ({ seen }) => seen),
    isShared: pools.some(({ isShared }) => isShared),
    members: pools.flatMap(({ members }) => members),
    isEstimate: offered.size < entries.length || pools.some(({ isShared }) => isShared),
  };
}

function groupByStanding<T>(pools: readonly Pool<T>[]): Pool<T>[][] {
  const standings = new Set(pools.map(({ standing }) => standing));
  return [...standings].map((one) => pools.filter(({ standing }) => standing === one));
}

function filled<T>(pools: readonly Pool<T>[]): Pool<T>[] {
  return pools.filter(({ held }) => held.entries.length > 0);
}

export function itemsOf<T>({ held }: Pick<Holder<T>, 'held'>): T[] {
  return held.entries.map(({ item }) => item);
}

export function sum<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}
