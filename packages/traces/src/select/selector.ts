import { OVERFLOW_STRATUM } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import type { Counts, DropReason } from '../model/counts.ts';
import { joinerOf } from '../model/fleet.ts';
import type { Trace, WindowReport } from '../model/options.ts';
import type { Settings } from '../config/settings.ts';
import type { Decision, TraceRecord } from '../model/trace-record.ts';
import { FleetSeat } from './fleet-seat.ts';
import { Ledger } from './ledger.ts';
import { Policy } from './policy.ts';
import { Round } from './round.ts';
import type { Verdict } from '../model/fleet.ts';
import { Winners } from './winners.ts';

export interface SelectorOutputs {
  keep(record: TraceRecord, decision: Decision, now: number): void;
  drop(record: TraceRecord, reason: DropReason): void;
  /** All of a window's traces have been answered for. */
  windowDecided(): void;
}

/** Spends each window's budget: holds the best traces offered, and answers for every one. */
export class Selector {
  /** Whether the user's `weight`, `stratify` or `share` may be running, in the middle of an offer. */
  inCallback = false;
  /** Present in a fleet. */
  readonly seat: FleetSeat | undefined;
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #outputs: SelectorOutputs;
  readonly #policy: Policy;
  readonly #winners: Winners;
  #round: Round | undefined;
  #ledger = new Ledger();
  #previousCounts = new Map<string, number>();

  constructor(settings: Settings, counts: Counts, warnings: Warnings, outputs: SelectorOutputs) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#outputs = outputs;
    this.#policy = new Policy(settings, warnings);
    this.#winners = new Winners((record, decision, now) => outputs.keep(record, decision, now));
    const member = joinerOf(settings.fleet)?.(settings, warnings);
    this.seat = member && new FleetSeat(member, settings.tracesPerWindow, warnings);
  }

  offer(record: TraceRecord, trace: Trace): void {
    this.inCallback = true;
    try {
      if (!this.#holds(record, trace)) this.#outputs.drop(record, 'sampled_out');
    } finally {
      this.inCallback = false;
    }
  }

  #holds(record: TraceRecord, trace: Trace): boolean {
    const weight = this.#policy.weight(trace);
    if (weight === 0) {
      this.#counts.tracesExcluded++;
      this.#ledger.excluded++;
      return false;
    }
    const stratum = this.#policy.stratum(trace);
    this.#counts.tracesSeen++;
    return (this.#round ??= this.#newRound()).offer(record, trace, stratum, weight);
  }

  /** Decides what it can now, and answers for every winner before it returns. */
  flush(): void {
    this.#decideIfRoom();
    this.#winners.release();
  }

  /** Resolves when all closed windows have been answered for. */
  async settled(): Promise<void> {
    await this.seat?.waiting();
    await this.#winners.releasing;
  }

  /**
   * Decides what is held, within what is left of the budget. If that cannot give each stratum a
   * place, the round stays open, into the next window if need be, and no count is lost.
   */
  #decideIfRoom(): void {
    const places = this.#placesLeft(this.#ledger);
    if (!this.#round || this.#round.reservoir.strata.length > places) return;
    this.#decideAlone(this.#takeRound()!, this.#ledger, places);
  }

  closeWindow(endTimeMillis: number): void {
    const { seat } = this;
    // A member that has flushed stays on its own share for that window.
    const alone = !seat || this.#ledger.spent > 0;
    if (alone) this.#decideIfRoom();
    const ledger = this.#ledger;
    this.#ledger = new Ledger();
    if (!seat) return this.#report(ledger, endTimeMillis);

    const round = alone ? undefined : this.#takeRound();
    seat.submit(endTimeMillis, round, ledger.spent, (verdicts) => {
      const shared = !alone && verdicts !== undefined && this.#follow(verdicts, round, ledger);
      if (round && !shared) this.#decideAlone(round, ledger, this.#placesLeft(ledger));
      this.#report(ledger, endTimeMillis, { members: seat.member.size, shared });
    });
  }

  /** Closes the last window, where nothing can wait. It is asynchronous only in a fleet. */
  async finish(endTimeMillis: number): Promise<void> {
    const { seat } = this;
    const [round, ledger] = [this.#takeRound(), this.#ledger];
    let granted: number | undefined;
    if (seat) {
      const leaving = seat.member.leave(endTimeMillis, ledger.spent, round?.size ?? 0);
      [granted] = await Promise.all([leaving, seat.waiting()]);
    }
    const places = granted ?? this.#placesLeft(ledger);
    if (round && places > 0) this.#decideAlone(round, ledger, places);
    else if (round) this.#abandon(round, ledger);
    this.#winners.release();
    this.#report(
      ledger,
      endTimeMillis,
      seat && { members: seat.member.size, shared: granted !== undefined },
    );
  }

  shed(maxSpans: number): void {
    this.seat?.stopWaiting();
    this.#winners.release();
    this.#round?.shed(this.#counts.spansBuffered - maxSpans);
  }

  #placesLeft(ledger: Ledger): number {
    return (this.seat?.allowance ?? this.#settings.tracesPerWindow) - ledger.spent;
  }

  #newRound(): Round {
    return new Round(
      this.#settings,
      (stratum) => this.#policy.share(stratum, this.#previousCounts.get(stratum) ?? 0),
      (record) => this.#outputs.drop(record, 'sampled_out'),
    );
  }

  #takeRound(): Round | undefined {
    const round = this.#round;
    this.#round = undefined;
    return round;
  }

  #decideAlone(round: Round, ledger: Ledger, places: number): void {
    const verdicts = round.verdicts(places);
    if (verdicts.some(({ exactCount }) => exactCount === Infinity)) {
      this.#warnings.warn(
        'ties',
        'a stratum kept nothing: its best traces share one random number. If callers choose trace IDs, set salt',
      );
    }
    ledger.count(verdicts);
    this.#carryOut(round, ledger, verdicts);
  }

  /** Applies the fleet's verdicts, unless they fail to cover the round. */
  #follow(verdicts: readonly Verdict[], round: Round | undefined, ledger: Ledger): boolean {
    const byName = new Map(verdicts.map((verdict) => [verdict.stratum, verdict]));
    const ours =
      round?.reservoir.strata.map(({ name }) => byName.get(name) ?? byName.get(OVERFLOW_STRATUM)) ??
      [];
    if (!ours.every((verdict) => verdict !== undefined)) return false;
    ledger.count(verdicts);
    if (round) this.#carryOut(round, ledger, ours);
    return true;
  }

  /** `verdicts` are in the order of the round's strata. */
  #carryOut(round: Round, ledger: Ledger, verdicts: readonly Verdict[]): void {
    for (const { name, index, held, seen } of round.reservoir.strata) {
      const verdict = verdicts[index]!;
      held.lowerThreshold(verdict.threshold);
      ledger.add(name, seen, held.entries.length);
      this.#counts.tracesKept += held.entries.length;
      this.#winners.add(held.entries, verdict);
    }
  }

  #abandon(round: Round, ledger: Ledger): void {
    let traces = 0;
    for (const { name, held, seen } of round.reservoir.strata) {
      for (const { item } of held.entries) this.#outputs.drop(item, 'shutdown');
      ledger.add(name, seen, 0);
      traces += seen;
    }
    this.#warnings.warn(
      'abandoned',
      `${traces} traces go uncounted at shutdown, because the window's budget is used up. Flush less often or raise tracesPerWindow`,
    );
  }

  #report(ledger: Ledger, endTimeMillis: number, fleet?: WindowReport['fleet']): void {
    const report = ledger.report(endTimeMillis, this.#settings);
    if (report.seen > 0) this.#counts.probability = report.kept / report.seen;
    this.#previousCounts = ledger.counts;
    this.#winners.releaseGradually(
      () => this.#outputs.windowDecided(),
      (error) => this.#warnings.error('window', 'a window could not be closed', error),
    );
    this.#policy.report(fleet ? { ...report, fleet } : report);
  }
}
