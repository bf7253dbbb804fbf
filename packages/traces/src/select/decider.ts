import { OVERFLOW_STRATUM, ranksAfter } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import { COSTS, limitsCost, type Budget, type Cost } from '../model/budget.ts';
import type { Candidate } from '../model/candidate.ts';
import type { Counts } from '../model/counts.ts';
import type { Decision, Summary, Verdict } from '../model/fleet.ts';
import { sizeOf, type Period } from '../model/segment.ts';
import { envelopeBytes } from '../model/span-size.ts';
import { NONE, type TraceRecord } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { cutTrace } from './cut-trace.ts';
import type { CostStratum } from './fit-cost.ts';
import type { Round, RoundStratum } from './round.ts';
import { planSparingFlush } from './sparing-flush.ts';
import { FAILURE_OVERFLOW_STRATUM } from './stratum-names.ts';
import { judge, verdictOf } from './verdict.ts';
import type { WindowAccount } from './window-account.ts';

/** A round that is to be decided, with the window that pays and the period that the decision ends. */
export interface Closing {
  readonly round: Round;
  readonly account: WindowAccount;
  readonly period: Period;
  readonly onWin?: (record: TraceRecord, candidate: Candidate) => void;
}

/** What a member needs to apply its fleet's decision. */
export interface Following {
  readonly summary: Summary;
  readonly decision: Decision;
  /** What it may spend if the decision takes no account of spans and bytes. */
  readonly share: Budget;
  /** The traces that are stored through a winner in any member, each with its probability. */
  readonly stored: ReadonlyMap<TraceRecord, number>;
}

/** Turns a round's held candidates into winners, and charges the window for them. */
export class Decider {
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #table: TraceTable;

  constructor(settings: Settings, counts: Counts, warnings: Warnings, table: TraceTable) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#table = table;
  }

  /** Whether `left` gives each stratum a place, and room for any one of its traces. */
  hasRoom(round: Round, left: Budget): boolean {
    const fits = (cost: Cost): boolean =>
      left[cost] === Infinity || leastFor(round, cost) <= left[cost];
    return round.reservoir.strata.length <= left.traces && COSTS.every(fits);
  }

  /** Decides the whole round within `left`. */
  alone(closing: Closing, left: Budget): void {
    const { round, account } = closing;
    const verdicts = judge(
      round.reservoir,
      left.traces,
      (stratum) => round.populationOf(stratum),
      () => this.#fitCost(round, left),
    );
    if (verdicts.some(({ exactCount }) => exactCount === Infinity)) {
      this.#warnings.warn(
        'ties',
        'a stratum kept nothing: its best traces share one random number. If callers choose trace IDs, set salt',
      );
    }
    account.count(verdicts);
    this.#carryOut(closing, round.reservoir.strata, verdicts, round.late);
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
    this.#carryOut(closing, strata, verdicts, late);
  }

  /** Applies a fleet's verdicts. Returns false, having done nothing, if they fail to cover the round. */
  follow(closing: Closing, { summary, decision, share, stored }: Following): boolean {
    const { round, account, period } = closing;
    const { verdicts, failing, fit } = decision;
    const { strata } = round.reservoir;
    const byName = new Map(verdicts.map((verdict) => [verdict.stratum, verdict]));
    const overflowOf = (name: string): string =>
      failing?.includes(name) ? FAILURE_OVERFLOW_STRATUM : OVERFLOW_STRATUM;
    const found = strata.map(({ name }) => byName.get(name) ?? byName.get(overflowOf(name)));
    if (!found.every((verdict) => verdict !== undefined)) return false;
    let ours = found;
    account.count(verdicts);
    strata.forEach(({ held }, index) => held.lowerThreshold(ours[index]!.threshold));

    const sizes = summary.cost?.sizes;
    if (sizes && fit) {
      round.late.held.lowerThreshold(fit.late);
      for (const { traceId, cost, ratio } of fit.cuts.filter((cut) => sizes.has(cut.traceId))) {
        const segments = this.#table
          .find(traceId)
          ?.segments?.filter((one) => one.period.index <= period.index);
        const limit = Math.floor(ratio * sizes.get(traceId)![cost] + 1e-9);
        cutTrace(this.#settings, this.#counts, segments ?? NONE, cost, limit);
      }
    } else if (sizes) {
      this.#fitCost(round, share);
      ours = strata.map(({ held }, index) => ({
        ...found[index]!,
        threshold: held.threshold,
        exactCount: undefined,
      }));
    }
    // Context that the fleet has not paid for competes with the next window's late spans.
    const paid = [...stored].filter(([{ traceId }]) => !sizes || (fit && sizes.has(traceId)));
    this.#carryOut(closing, strata, ours, round.late, new Map(paid));
    return true;
  }

  /** Returns the strata that had to risk their last trace. */
  #fitCost(round: Round, left: Budget): Set<unknown> {
    const pooled = new Set<unknown>();
    for (const cost of COSTS.filter((one) => left[one] < Infinity)) {
      const limit = Math.max(0, left[cost] - (cost === 'bytes' ? envelopeOf(round) : 0));
      const fit = round.costIn(cost);
      fit.trim(limit);
      const over = fit.pool(limit, true);
      if (over)
        cutTrace(this.#settings, this.#counts, over.item.segments ?? NONE, cost, over.limit);
      for (const stratum of fit.pooled) pooled.add(stratum);
    }
    return pooled;
  }

  /** `verdicts` are in the order of `strata`, which hold nothing but winners. */
  #carryOut(
    { round, account, period, onWin }: Closing,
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
          onWin?.(record, candidate);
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

/** The room that any one trace of each stratum needs. */
export function leastFor(round: Round, cost: Cost): number {
  const largest = ({ held }: CostStratum<TraceRecord>): number =>
    held.entries.reduce((most, { item }) => Math.max(most, sizeOf(item, cost)), 0);
  return round.holders.reduce((total, one) => total + largest(one), 0);
}

/** What a request costs beyond its spans: the resource and the scopes. */
export function envelopeOfAny(records: Iterable<TraceRecord>): number {
  for (const { segments } of records) if (segments) return envelopeBytes(segments[0]!.spans);
  return 0;
}

export function envelopeOf(round: Round): number {
  return envelopeOfAny(round.holders.flatMap(({ held }) => held.entries[0]?.item ?? []));
}
