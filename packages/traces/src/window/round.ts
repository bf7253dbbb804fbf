import {
  OVERFLOW_STRATUM,
  SmallestKeys,
  StratifiedKeys,
  type Stratum,
} from '@otel-reservoir/algorithms/internal';
import { COSTS, type Budget, type Cost } from '../config/budget.ts';
import { MAX_WEIGHT } from '../config/callbacks.ts';
import type { Settings } from '../config/settings.ts';
import type { Prior } from '../tracestate/keys.ts';
import { Candidate, signatureOf, stratumIn, type Contender, type Measure } from './candidate.ts';
import { itemsOf, sum } from './cost-fit.ts';
import { placementOf, PRIORITY_PLACEMENT } from './placement.ts';
import {
  EXTRA_STRATA,
  PRIORITY_STRATUM,
  standingOf,
  type OutcomePlacement,
} from './stratum-names.ts';
import { fitOf, type Contest, type Entrant, type StratumTotals } from './verdict.ts';

/** A request that competes. */
export interface Offer {
  readonly candidate: Candidate;
  readonly stratum: string;
  /** What `autoStrata()` made of it, which says where its stratum belongs. */
  readonly outcome: string | undefined;
  /** Without an outcome, this names the stratum to take if there is no room. Default: the ordinary overflow. */
  readonly overflow: (() => string) | undefined;
  readonly failed: boolean;
  /** Whether it was called from another process. */
  readonly hasCaller: boolean;
  /** Whether the same request has competed before, with the same stratum and weight. */
  readonly repeats: boolean;
  /** The trace's earlier candidates, whether they won or lost. */
  readonly earlier: readonly Candidate[];
}

export interface RoundTotals extends StratumTotals {
  /** Whether any trace began in another process. */
  hasCallers: boolean;
  failures: number;
  /** Whether any trace has competed more than once, here or in other strata. No key has a say in that. */
  isShared: boolean;
  /** Whether it has requests that were meant for another stratum. */
  isMixed: boolean;
}

export type RoundEntrant<T> = Entrant<T> &
  Readonly<RoundTotals> & { readonly places: number; readonly outcome: string | undefined };

/** The traces that compete for one decision: normally a window's, or those between two flushes. */
export class Round<T extends Contender> implements Contest<T> {
  late: SmallestKeys<T>;
  readonly #reservoir: StratifiedKeys<T>;
  readonly #totals = new Map<Stratum<T>, RoundTotals>();
  readonly #bySignature = new Map<number, RoundTotals>();
  /** Set when a trace has also competed under a name that has no stratum, so perhaps in an overflow. */
  #isOverflowShared = false;
  readonly #onEvict: (trace: T) => void;

  /** The traces that lose a place are added to `evicted`. */
  constructor(settings: Settings, shareOf: (stratum: string) => number, evicted: T[]) {
    this.#onEvict = (trace) => void evicted.push(trace);
    this.#reservoir = new StratifiedKeys({
      size: settings.tracesPerWindow,
      maxStrata: settings.maxStrata,
      extraStrata: EXTRA_STRATA,
      share: (name, favour) => (name === PRIORITY_STRATUM ? MAX_WEIGHT : favour * shareOf(name)),
      onEvict: this.#onEvict,
      onMerge: (from, into) => this.#merge(from, into),
    });
    this.late = new SmallestKeys(this.#onEvict);
  }

  /** The strata with their totals as they are now. */
  get strata(): RoundEntrant<T>[] {
    return this.#reservoir.strata.map((stratum) => {
      const { name, held, share, seen, places } = stratum;
      const totals = this.#totals.get(stratum)!;
      totals.isShared ||= totals.isMixed && this.#isOverflowShared;
      const placement: OutcomePlacement = stratum.placement;
      const standing = standingOf(placement, seen, totals.failures);
      return { name, held, share, seen, places, standing, outcome: placement.outcome, ...totals };
    });
  }

  /** The traces that are held, each once. */
  get traces(): T[] {
    return [...new Set(this.#holders.flatMap(itemsOf))];
  }

  /** Counts the request, and gives it the key `u / weight`. Returns the stratum that now holds it, if any. */
  offer(trace: T, offer: Offer, prior: Prior): Stratum<T> | undefined {
    const { candidate, stratum: name } = offer;
    const stratum = this.#reservoir.find(name) ?? this.#place(offer);
    // A budget too small for a stratum of priority traces must favour them by weight.
    if (name === PRIORITY_STRATUM && stratum.name === OVERFLOW_STRATUM)
      candidate.weight = MAX_WEIGHT;
    const { weight } = candidate;
    const { ceiling, factor } = prior;
    const totals = this.#totals.get(stratum) ?? this.#open(stratum, weight, ceiling);
    if (stratum.name !== name) totals.isMixed = true;
    if (trace.competitions > 1) {
      totals.isShared = true;
      for (const { signature } of offer.earlier) {
        const other = this.#bySignature.get(stratumIn(signature));
        if (other) other.isShared = true;
        else this.#isOverflowShared = true;
      }
      // A trace that is in one stratum twice takes one place, so the sample is no simple random one.
      if (totals.isMixed || offer.repeats) totals.isSimple = false;
    }
    if (weight !== totals.weight || ceiling !== totals.ceiling) totals.isSimple = false;
    if (offer.hasCaller) totals.hasCallers = true;
    if (offer.failed) totals.failures++;
    totals.count += 1 / (ceiling * factor);

    const { held } = stratum;
    this.#reservoir.count(stratum);
    const key = prior.u / weight;
    if (key > held.threshold.key) return undefined;
    candidate.key = key;
    candidate.tiebreak = prior.tiebreak;
    const joins =
      trace.candidates.some(({ heldIn }) => heldIn === held) && held.lowerKey(trace, candidate);
    if (!joins && !held.offer(stratum.places, trace, key, candidate.tiebreak)) return undefined;
    candidate.prior = prior;
    candidate.stratum = stratum.name;
    candidate.heldIn = held;
    return stratum;
  }

  /** Claims room for a stored trace's further spans. The key `u / probability` is uniform among such traces. */
  offerLate(trace: T, winner: Candidate): Candidate {
    const claim = new Candidate(winner.signature, winner.probability);
    claim.key = (winner.key * winner.weight) / claim.weight;
    claim.tiebreak = winner.tiebreak;
    if (this.late.offer(Infinity, trace, claim.key, claim.tiebreak)) claim.heldIn = this.late;
    return claim;
  }

  sizeOf(trace: T, measure: Measure): number {
    return trace.sizeIn(measure);
  }

  /** What a request costs beyond its spans, in this measure. */
  overhead(cost: Cost): number {
    const first = this.#holders.find(({ held }) => held.entries.length > 0);
    return cost === 'bytes' ? (first?.held.entries[0]!.item.envelopeBytes() ?? 0) : 0;
  }

  /** How much it takes to keep all that is held. */
  wanted(key: keyof Budget): number {
    if (key === 'traces') return sum(this.#reservoir.strata, ({ held }) => held.entries.length);
    return sum(this.traces, (trace) => trace.sizeIn(key));
  }

  /** How much it takes to keep any one trace of each stratum. */
  least(key: keyof Budget): number {
    if (key === 'traces') return this.#reservoir.strata.length;
    return sum(this.#holders, (holder) =>
      itemsOf(holder).reduce((most, trace) => Math.max(most, trace.sizeIn(key)), 0),
    );
  }

  fitsIn(left: Budget): boolean {
    return (['traces', ...COSTS] as const).every(
      (key) => left[key] === Infinity || this.least(key) <= left[key],
    );
  }

  /** Gives up places, for good. Each stratum keeps its first. */
  shrink(places: number): void {
    this.#reservoir.shrink(places);
  }

  /** Lets held traces go until this much is freed, even a stratum's last. */
  shed(measure: Measure, amount: number): void {
    const used = (): number => sum(this.traces, (trace) => trace.sizeIn(measure));
    const [fit, limit] = [fitOf(this), used() - amount];
    fit.fit((trace) => trace.sizeIn(measure), limit, Infinity);
    // If the one trace that is left is too much, it goes too.
    const last = used() > limit ? fit.pools.find(({ held }) => held.entries.length > 0) : undefined;
    for (const { held } of last?.members ?? []) held.lowerThreshold(last!.held.entries[0]!);
    const pooled = fit.pools.filter((pool) => pool.members.length > 1 || pool === last);
    const atRisk = new Set(pooled.flatMap(({ members }) => members.map(({ held }) => held)));
    for (const [{ held }, totals] of this.#totals) if (atRisk.has(held)) totals.isSimple = false;
  }

  /** Takes strata out, to be decided ahead of the rest. */
  remove(strata: readonly Entrant<T>[]): void {
    const names = new Set(strata.map(({ name }) => name));
    const leaving = this.#reservoir.strata.filter(({ name }) => names.has(name));
    for (const stratum of leaving) this.#totals.delete(stratum);
    if (leaving.length > 0) this.#reservoir.remove(new Set(leaving));
  }

  /** The same for the late traces. */
  takeLate(): SmallestKeys<T> {
    const { late } = this;
    this.late = new SmallestKeys(this.#onEvict);
    return late;
  }

  get #holders(): { readonly held: SmallestKeys<T> }[] {
    return [...this.#reservoir.strata, { held: this.late }];
  }

  #place({ stratum: name, outcome, overflow }: Offer): Stratum<T> {
    if (name === PRIORITY_STRATUM) return this.#reservoir.place(PRIORITY_PLACEMENT);
    if (outcome === undefined) return this.#reservoir.stratum(name, overflow);
    return this.#reservoir.place(placementOf(name, outcome));
  }

  /** A stratum has had to give its name back. Its totals and its candidates go with its traces. */
  #merge(from: Stratum<T>, into: Stratum<T>): void {
    const moved = this.#totals.get(from)!;
    this.#totals.delete(from);
    this.#bySignature.delete(stratumIn(signatureOf(from.name, 1)));
    const totals = this.#totals.get(into) ?? this.#open(into, moved.weight, moved.ceiling);
    totals.count += moved.count;
    totals.failures += moved.failures;
    totals.hasCallers ||= moved.hasCallers;
    totals.isShared ||= moved.isShared;
    totals.isMixed = true;
    const sameOdds = moved.weight === totals.weight && moved.ceiling === totals.ceiling;
    totals.isSimple &&= moved.isSimple && sameOdds && !totals.isShared;
    for (const candidate of itemsOf(from).flatMap(({ candidates }) => candidates)) {
      if (candidate.heldIn !== from.held) continue;
      candidate.heldIn = into.held;
      candidate.stratum = into.name;
    }
  }

  #open(stratum: Stratum<T>, weight: number, ceiling: number): RoundTotals {
    const totals = {
      weight,
      ceiling,
      isSimple: true,
      count: 0,
      hasCallers: false,
      failures: 0,
      isShared: false,
      isMixed: false,
    };
    this.#totals.set(stratum, totals);
    this.#bySignature.set(stratumIn(signatureOf(stratum.name, 1)), totals);
    return totals;
  }
}
