import {
  OVERFLOW_STRATUM,
  SmallestKeys,
  StratifiedKeys,
  type Stratum,
} from '@otel-reservoir/algorithms/internal';
import type { Settings } from '../config/settings.ts';
import { Candidate } from '../model/candidate.ts';
import type { StratumTotals } from '../model/fleet.ts';
import type { Trace } from '../policy/types.ts';
import { sizeOf, type Measure } from '../model/segment.ts';
import type { Part, TraceRecord } from '../model/trace-record.ts';
import type { PriorSampling } from '../tracestate/prior-sampling.ts';
import { complement, complementResidue } from '../tracestate/threshold.ts';
import { CostFit, type CostStratum } from './fit-cost.ts';
import { MAX_WEIGHT, type Policy } from './policy.ts';
import { EXTRA_STRATA, FAILURE_OVERFLOW_STRATUM, PRIORITY_STRATUM } from './stratum-names.ts';
import type { Population } from './verdict.ts';

export type RoundStratum = Stratum<TraceRecord>;

/** The traces that compete for one decision: normally a window's, or those between two flushes. */
export class Round {
  readonly reservoir: StratifiedKeys<TraceRecord>;
  /**
   * Under a budget in spans or bytes: stored traces that have further spans. They take no place,
   * and share the budget with the strata as one more of them.
   */
  late: CostStratum<TraceRecord>;
  readonly #policy: Policy;
  readonly #totals = new WeakMap<RoundStratum, Required<StratumTotals>>();
  readonly #onEvict: (record: TraceRecord) => void;

  constructor(
    settings: Settings,
    policy: Policy,
    previousCounts: (stratum: string) => number,
    onEvict: (record: TraceRecord) => void,
  ) {
    this.reservoir = new StratifiedKeys({
      size: settings.tracesPerWindow,
      maxStrata: settings.maxStrata,
      extraStrata: EXTRA_STRATA,
      share: (name) =>
        name === PRIORITY_STRATUM ? MAX_WEIGHT : policy.share(name, previousCounts(name)),
      onEvict,
    });
    this.#policy = policy;
    this.#onEvict = onEvict;
    this.late = { held: new SmallestKeys(onEvict), share: 1 };
  }

  /** Places in use. */
  get size(): number {
    return this.reservoir.strata.reduce((total, { held }) => total + held.entries.length, 0);
  }

  /** All that holds traces. */
  get holders(): CostStratum<TraceRecord>[] {
    return [...this.reservoir.strata, this.late];
  }

  /** Gives the candidate its key, `u / weight`, and sets its `heldIn` if it is now held. */
  offer(part: Part, trace: Trace, name: string, candidate: Candidate, prior: PriorSampling): void {
    const { record } = part;
    const stratum = this.#stratumFor(trace, name);
    // A budget too small for a stratum of priority traces must favour them by weight.
    if (name === PRIORITY_STRATUM && stratum.name === OVERFLOW_STRATUM)
      candidate.weight = MAX_WEIGHT;
    const { weight } = candidate;
    const { ceiling, factor, randomness } = prior;
    const totals = this.#totals.get(stratum) ?? this.#open(stratum, weight, ceiling);
    // A trace that is in one stratum twice takes one place, so the sample is no simple random one.
    const again =
      record.competitions > 1 &&
      (stratum.name !== name || part.candidate?.signature === candidate.signature);
    if (again || weight !== totals.weight || ceiling !== totals.ceiling) totals.alike = false;
    if (trace.root.parentSpanContext) totals.entered = true;
    if (trace.hasError) totals.failures++;
    totals.count += 1 / (ceiling * factor);

    const { held } = stratum;
    this.reservoir.count(stratum);
    const key = (candidate.key = complement(randomness) / weight);
    if (key > held.threshold.key) return;
    candidate.tiebreak = complementResidue(randomness);
    const joins =
      record.candidates.some(({ heldIn }) => heldIn === held) && held.lowerKey(record, candidate);
    if (!joins && !held.offer(stratum.places, record, key, candidate.tiebreak)) return;
    candidate.prior = prior;
    candidate.stratum = stratum.name;
    candidate.heldIn = held;
  }

  /** The key is `u / probability`, which is uniform among the traces that were stored. */
  offerLate(record: TraceRecord, winner: Candidate): Candidate {
    const candidate = new Candidate(winner.signature, winner.probability);
    candidate.key = (winner.key * winner.weight) / candidate.weight;
    candidate.tiebreak = winner.tiebreak;
    const { held } = this.late;
    if (held.offer(Infinity, record, candidate.key, candidate.tiebreak)) candidate.heldIn = held;
    return candidate;
  }

  totalsOf(stratum: RoundStratum): Readonly<Required<StratumTotals>> {
    return this.#totals.get(stratum)!;
  }

  populationOf(stratum: RoundStratum): Population {
    const { alike, count } = this.totalsOf(stratum);
    return { count, seen: alike ? stratum.seen : undefined };
  }

  costIn(measure: Measure): CostFit<TraceRecord> {
    return new CostFit(this.holders, (record) => sizeOf(record, measure));
  }

  /** Lets held traces go until this much is freed, even a stratum's last. */
  shed(measure: Measure, amount: number): void {
    const fit = this.costIn(measure);
    const limit = fit.total - amount;
    fit.trim(limit);
    fit.pool(limit, false);
    for (const stratum of this.reservoir.strata) {
      if (fit.pooled.has(stratum)) this.#totals.get(stratum)!.alike = false;
    }
  }

  /** Takes the late traces out, to be decided ahead of the rest. */
  takeLate(): CostStratum<TraceRecord> {
    const { late } = this;
    this.late = { held: new SmallestKeys(this.#onEvict), share: 1 };
    return late;
  }

  /** Failures that `stratify` keeps apart from healthy traces stay apart when they overflow. */
  #stratumFor(trace: Trace, name: string): RoundStratum {
    if (!trace.hasError || name === PRIORITY_STRATUM) return this.reservoir.stratum(name);
    return this.reservoir.stratum(name, () =>
      this.#policy.stratum({ ...trace, hasError: false }) === name
        ? OVERFLOW_STRATUM
        : FAILURE_OVERFLOW_STRATUM,
    );
  }

  #open(stratum: RoundStratum, weight: number, ceiling: number): Required<StratumTotals> {
    const totals = { weight, ceiling, alike: true, count: 0, entered: false, failures: 0 };
    this.#totals.set(stratum, totals);
    return totals;
  }
}
