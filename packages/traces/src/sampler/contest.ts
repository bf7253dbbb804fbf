import { CROWDED, LATE, PRIORITY } from '../budget/classes.ts';
import { SMALLEST } from '../budget/decide.ts';
import { Round, type PriceOf } from '../budget/round.ts';
import type { Stratum } from '../budget/stratum.ts';
import { hasOnlyFailures } from '../budget/tree.ts';
import { budgetOf, KEYS, mapBudget, type Budget } from '../config/budget.ts';
import { NONE, sum } from '../config/lists.ts';
import type { Settings } from '../config/settings.ts';
import { Claim } from '../trace/claim.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Request } from '../trace/request.ts';
import type { Entry, Segment } from '../trace/segment.ts';
import { sizeOf, type Measure } from './price.ts';

/**
 * Until the close, a round holds a part and an amount more than the budget. A stratum's share can still
 * grow, and a fleet's strata need not be those of one member.
 */
const HEADROOM = { part: 1.25, traces: 100, spans: 500, bytes: 200_000 };
/** It is thinned to that when it has taken in this part more. */
const GROWTH = 0.25;

export type Held = Stratum<TraceRecord>;

/** This process's claims in the open round. It keeps their memory near the budget, whatever the traffic. */
export class Contest {
  readonly #round: Round<TraceRecord>;
  readonly #settings: Settings;
  readonly #shareOf: (stratum: string) => number;
  /** How much more it may take in before it is thinned. */
  readonly #room: Budget;

  /** `onEvict` gets the traces that lose a place. */
  constructor(
    settings: Settings,
    turn: number,
    shareOf: (stratum: string) => number,
    onEvict: (trace: TraceRecord) => void,
  ) {
    this.#round = new Round(settings.tracesPerWindow, turn, onEvict);
    this.#settings = settings;
    this.#shareOf = shareOf;
    this.#room = mapBudget((key) => (1 + GROWTH) * this.#most(key));
  }

  get strata(): Held[] {
    return this.#round.strata;
  }

  /** Whether the claim was made in this round, and has not been taken out with its stratum. */
  has({ stratum }: Claim): boolean {
    return stratum !== undefined && this.#round.find(stratum.current.name) === stratum.current;
  }

  /** Counts the request in its stratum, which holds its claim if the key is small enough. */
  enter({ trace, callerSpanId }: Request, entry: Entry): void {
    const { claim, hasFailed } = entry;
    const stratum = this.#round.find(entry.stratum) ?? this.#open(entry);
    const { ceiling, factor } = claim.prior;
    stratum.noteOdds(claim.weight, ceiling, trace.isShared && stratum.isPool);
    stratum.count += 1 / (ceiling * factor);
    if (hasFailed) stratum.failures++;
    if (callerSpanId !== undefined) stratum.hasCallers = true;
    if (trace.isShared) stratum.isShared = true;
    if (++stratum.seen <= stratum.places) this.#room.traces--;
    claim.stratum = stratum;
    if (stratum.admits(claim)) stratum.offer(trace, claim, trace.isShared);
  }

  /** Claims room for a stored trace's further spans. The key `u / probability` is uniform among such traces. */
  enterLate(segment: Segment, probability: number): void {
    const { trace } = segment.request;
    const stratum = this.#round.open({ name: LATE, outcome: undefined, isPool: false }, 0);
    const late = (segment.late = new Claim(segment.claim.prior, probability, 0, 0));
    stratum.seen++;
    late.stratum = stratum;
    if (stratum.admits(late)) stratum.offer(trace, late, trace.waiting!.length > 1);
  }

  /** Takes a claim out, as if its request had never come. No key may have a say in that. */
  withdraw(trace: TraceRecord, claim: Claim): void {
    const stratum = claim.stratum!.current;
    stratum.seen--;
    stratum.failures = Math.min(stratum.failures, stratum.seen);
    claim.stratum = undefined;
    if (!trace.claims.some((other) => other.stratum?.current === stratum))
      stratum.held.removeWhere((item) => item === trace);
  }

  /**
   * Moves the claims of a trace ID that has reached its bound to one stratum, with the chance that they
   * have had so far. It then takes one place, and its many requests do not multiply a large count.
   */
  gather(trace: TraceRecord): void {
    for (const claim of trace.claims) {
      if (!claim.isHeld || !this.has(claim)) continue;
      if ([CROWDED, PRIORITY].includes(claim.stratum!.name)) continue;
      const { probability } = claim;
      this.withdraw(trace, claim);
      const stratum = this.#round.open({ name: CROWDED, outcome: undefined, isPool: false }, 0);
      stratum.held.lowerThreshold({ key: 1, tiebreak: Infinity });
      stratum.noteOdds(0, 1, true);
      if (!trace.claims.some((other) => other.stratum === stratum)) stratum.seen++;
      claim.weight = probability;
      claim.stratum = stratum;
      stratum.offer(trace, claim, true);
    }
  }

  /** Notes a segment that a claim has to pay for, and thins the round if that is due. */
  admit(segment: Segment): void {
    const [room, settings] = [this.#room, this.#settings];
    for (const key of KEYS) {
      if (key !== 'traces' && room[key] < Infinity) room[key] -= sizeOf(settings, [segment], key);
      if (room[key] > 0) continue;
      const [amount, most, { maxStrata }] = [budgetOf(settings)[key], this.#most(key), settings];
      const terms = { amount, headroom: most - amount, smallest: SMALLEST[key], maxStrata };
      this.#round.fit(terms, this.priceIn(key));
      room[key] = GROWTH * most;
    }
  }

  /** Lets held traces go until this much memory is free. */
  shed(measure: Measure, excess: number): void {
    const priceOf = ({ waiting }: TraceRecord): number =>
      sizeOf(this.#settings, waiting ?? NONE, measure);
    const traces = new Set(this.strata.flatMap(({ held }) => held.entries.map(({ item }) => item)));
    const kept = Math.max(0, 1 - excess / sum([...traces], priceOf)) || 0;
    const amount = Math.floor(kept * sum(this.strata, (stratum) => stratum.need(priceOf).demand));
    const granted = this.#round.fit({ amount, smallest: Infinity, maxStrata: Infinity }, priceOf);
    // If the one trace that is left is too much, it goes too.
    for (const [stratum, grant] of granted) {
      if (stratum.need(priceOf).demand <= grant) continue;
      stratum.keepWithin(0, priceOf);
      stratum.noteOdds(0, 1, true);
    }
  }

  /** Takes a stratum out, to be decided ahead of the rest. */
  remove(stratum: Held): void {
    this.#round.remove(stratum);
  }

  /** The price of a place, or nothing for a budget in traces. */
  priceIn(key: keyof Budget): PriceOf<TraceRecord> | undefined {
    if (key === 'traces') return undefined;
    return (trace, stratum) => sizeOf(this.#settings, paidBy(stratum, trace), key);
  }

  /** What it takes to keep all that these strata hold, and any one trace of each. */
  needOf(strata: readonly Held[], key: keyof Budget): { all: number; firsts: number } {
    const placed = strata.filter(({ name }) => key !== 'traces' || name !== LATE);
    const needs = placed.map((stratum) => stratum.need(this.priceIn(key)));
    return { all: sum(needs, ({ demand }) => demand), firsts: sum(needs, ({ first }) => first) };
  }

  #open({ stratum: name, claim, learned, hasFailed }: Entry): Held {
    const outcome = name === PRIORITY ? undefined : claim.outcome;
    const pool = name === PRIORITY ? undefined : this.#round.poolFor(name, outcome, hasFailed);
    if (pool) return pool;
    const stratum = this.#round.open({ name, outcome, isPool: false }, this.#shareOf(name));
    if (name !== PRIORITY) stratum.learned = learned;
    return stratum;
  }

  #most(key: keyof Budget): number {
    return Math.ceil(HEADROOM.part * budgetOf(this.#settings)[key]) + HEADROOM[key];
  }
}

/** The segments that the trace sends if it wins in this stratum. */
export function paidBy(stratum: Held, { waiting = [], claims }: TraceRecord): Segment[] {
  if (stratum.name === LATE)
    return waiting.filter(({ late }) => late?.stratum === stratum && late.isAlive);
  const winners = claims.filter((claim) => claim.stratum?.current === stratum && claim.isAlive);
  return waiting.filter((segment) => winners.some((claim) => segment.isCoveredBy(claim)));
}

/** Whether a stratum holds failures, or requests that are otherwise out of the ordinary. */
export function isFavoured(stratum: Held): boolean {
  return (
    stratum.name === PRIORITY ||
    (stratum.outcome === undefined ? hasOnlyFailures(stratum) : stratum.outcome !== '')
  );
}
