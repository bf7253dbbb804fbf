import { ranksAfter } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import type { Announcer } from '../complete/announcer.ts';
import type { Settings } from '../config/settings.ts';
import { COSTS, limitsCost, type Budget, type Cost } from '../model/budget.ts';
import type { Counts } from '../model/counts.ts';
import type { Verdict } from '../model/fleet.ts';
import { sizeOf, type Period } from '../model/segment.ts';
import { NONE, type TraceRecord } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { budgetFit, cutsOf } from './budget-fit.ts';
import { cutTrace } from './cut-trace.ts';
import type { CostStratum } from './fit-cost.ts';
import { envelopeOf, envelopeOfAny } from './round-size.ts';
import type { Round, RoundStratum } from './round.ts';
import { planSparingFlush } from './sparing-flush.ts';
import { judge, verdictOf } from './verdict.ts';
import type { WindowAccount } from './window-account.ts';

/** A round that is to be decided, with the window that pays and the period that the decision ends. */
export interface Closing {
  readonly round: Round;
  readonly account: WindowAccount;
  readonly period: Period;
  /** The window's end, if the whole fleet decides. */
  readonly sharedEnd?: number;
}

/** Turns a round's held candidates into winners, and charges the window for them. */
export class Decider {
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #table: TraceTable;
  readonly #announcer: Announcer | undefined;

  constructor(
    settings: Settings,
    counts: Counts,
    warnings: Warnings,
    table: TraceTable,
    announcer: Announcer | undefined,
  ) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#table = table;
    this.#announcer = announcer;
  }

  /** Decides the whole round within `left`. */
  alone(closing: Closing, left: Budget): void {
    const { round, account } = closing;
    const verdicts = judge(
      round.reservoir,
      left.traces,
      (stratum) => round.populationOf(stratum),
      () => this.fitCost(round, left),
    );
    if (verdicts.some(({ exactCount }) => exactCount === Infinity)) {
      this.#warnings.warn(
        'ties',
        'a stratum kept nothing: its best traces share one random number. If callers choose trace IDs, set salt',
      );
    }
    account.count(verdicts);
    this.carryOut(closing, round.reservoir.strata, verdicts, round.late);
  }

  /** Decides some of an open round's strata, and leaves the others in it. */
  sparingly(closing: Closing, allowance: Budget): void {
    const { round, account } = closing;
    const left = account.left(allowance);
    left.bytes -= envelopeOf(round);
    const plan = planSparingFlush(round, account, allowance, left);
    const late = plan.late ? round.takeLate() : undefined;
    const strata = [...plan.places.keys()];
    if (strata.length > 0) round.reservoir.remove(new Set(strata));
    for (const [{ held }, places] of plan.places) held.trim(places);
    const verdicts = strata.map((stratum) => verdictOf(stratum, round.populationOf(stratum)));
    account.count(verdicts);
    this.carryOut(closing, strata, verdicts, late);
  }

  /** Counts a round as seen when no place is left for it. */
  abandon({ round, account }: Closing): void {
    let traces = 0;
    for (const stratum of round.reservoir.strata) {
      const { name, seen } = stratum;
      account.addStratum(name, { seen, kept: 0, failures: round.totalsOf(stratum).failures });
      traces += seen;
    }
    if (traces === 0) return;
    this.#warnings.warn(
      'abandoned',
      `${traces} traces go uncounted at shutdown, because the window's budget is used up. Flush less often or raise the budget`,
    );
  }

  /** Cuts what this decision would send of a trace. */
  cut({ period }: Closing, traceId: string, cost: Cost, limit: number): void {
    const { segments = [] } = this.#table.find(traceId) ?? {};
    const due = segments.filter((segment) => segment.period.index <= period.index);
    cutTrace(this.#settings, this.#counts, due, cost, limit);
  }

  /** Returns the strata that had to risk their last trace. */
  fitCost(round: Round, left: Budget): Set<unknown> {
    const pooled = new Set<unknown>();
    for (const cost of COSTS.filter((one) => left[one] < Infinity)) {
      const limit = Math.max(0, left[cost] - (cost === 'bytes' ? envelopeOf(round) : 0));
      const priced = budgetFit(round.holders, sizeOf, cost, limit);
      const { fit } = priced;
      fit.trim(limit);
      const over = fit.pool(limit, true);
      const cuts = new Map(cutsOf(priced, limit));
      if (over) cuts.set(over.item, over.limit);
      for (const [record, most] of cuts) {
        if (sizeOf(record, cost) > most)
          cutTrace(this.#settings, this.#counts, record.segments ?? NONE, cost, most);
      }
      for (const stratum of fit.pooled) pooled.add(stratum);
    }
    return pooled;
  }

  /** `verdicts` are in the order of `strata`, which hold nothing but winners. */
  carryOut(
    { round, account, period, sharedEnd }: Closing,
    strata: readonly RoundStratum[],
    verdicts: readonly Verdict[],
    late: CostStratum<TraceRecord> | undefined,
    /** For each trace, the random number below which this decision lets it through. */
    limits = new Map<TraceRecord, number>(),
  ): void {
    const admit = (record: TraceRecord, limit: number): void =>
      void limits.set(record, Math.max(limit, limits.get(record) ?? 0));

    strata.forEach((one, index) => {
      const { name, held, seen } = one;
      const { stratum, threshold, exactCount } = verdicts[index]!;
      const { failures } = round.totalsOf(one);
      account.addStratum(name, { seen, kept: held.entries.length, failures });
      this.#counts.tracesKept += held.entries.length;
      for (const { item: record } of held.entries) {
        for (const candidate of record.candidates) {
          if (candidate.heldIn !== held || !ranksAfter(held.threshold, candidate)) continue;
          const limit = candidate.weight * threshold.key;
          candidate.heldIn = undefined;
          candidate.win = { stratum, limit, exactCount, period: period.index };
          this.#table.rememberWinner(record, candidate);
          admit(record, limit);
          this.#announcer?.won(record, candidate, sharedEnd);
        }
        // A new winner is worth sending even if earlier spans of its trace were lost.
        record.partial ||= record.lost !== undefined;
        record.lost = undefined;
      }
    });
    for (const { item: record } of late?.held.entries ?? NONE) {
      admit(record, record.late!.weight * late!.held.threshold.key);
      record.late = undefined;
    }

    if (limits.size > 0) account.spent.bytes += envelopeOfAny(limits.keys());
    for (const [record, limit] of limits) {
      for (const segment of record.segments ?? NONE) {
        const waits = segment.candidate.heldIn !== undefined || segment.period.index > period.index;
        if (waits || segment.admitted !== undefined) continue;
        segment.admitted = limitsCost(account.budget) ? limit : Infinity;
        account.charge(segment);
      }
    }
  }
}
