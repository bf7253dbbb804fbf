import type { Warnings } from '@otel-reservoir/common';
import type { SpanBuffer } from '../assemble/span-buffer.ts';
import type { Settings } from '../config/settings.ts';
import { COSTS, limitsCost, type Budget } from '../model/budget.ts';
import type { Candidate } from '../model/candidate.ts';
import type { Counts } from '../model/counts.ts';
import { joinerOf } from '../model/fleet.ts';
import type { Trace, WindowReport } from '../model/options.ts';
import type { Measure, Period, Segment } from '../model/segment.ts';
import type { Part } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { Settler } from '../settle/settler.ts';
import { Sweeper } from '../settle/sweeper.ts';
import { priorSampling } from '../tracestate/prior-sampling.ts';
import { Decider } from './decider.ts';
import { FleetSession } from './fleet-session.ts';
import { Policy } from './policy.ts';
import { RandomnessCheck } from './randomness-check.ts';
import { Reporter } from './reporter.ts';
import { Round } from './round.ts';
import { Triage } from './triage.ts';
import { WindowAccount } from './window-account.ts';

export interface SelectorOutputs {
  /** Spans to export. `late` ones belong to no decision, and so no `windowDecided` follows. */
  send(segment: Segment, late: boolean): void;
  /** All of a window's winners have been sent. */
  windowDecided(): void;
}

/** Spends each window's budget: enters parts in the current round, and says when rounds are decided. */
export class Selector {
  /** Whether the user's `weight`, `stratify` or `share` may be running. */
  inCallback = false;
  readonly fleet: FleetSession | undefined;
  readonly settler: Settler;
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #outputs: SelectorOutputs;
  readonly #policy: Policy;
  readonly #triage: Triage;
  readonly #decider: Decider;
  readonly #sweeper: Sweeper;
  readonly #reporter: Reporter;
  readonly #randomness: RandomnessCheck;
  #round: Round | undefined;
  #account: WindowAccount;
  #period: Period = { index: 0, decided: false };
  #previousCounts = new Map<string, number>();
  /** What has been admitted to the round since it was last trimmed to the budget. */
  readonly #admitted = { spans: 0, bytes: 0 };
  #finished = false;

  constructor(
    settings: Settings,
    counts: Counts,
    warnings: Warnings,
    table: TraceTable,
    buffer: SpanBuffer,
    outputs: SelectorOutputs,
  ) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#outputs = outputs;
    this.#account = new WindowAccount(settings);
    this.#policy = new Policy(settings, warnings);
    this.#triage = new Triage(settings, buffer, table, this.#policy, {
      compete: (part, trace, stratum, candidate) => this.#compete(part, trace, stratum, candidate),
      excluded: () => {
        counts.tracesExcluded++;
        this.#account.excluded++;
      },
    });
    this.settler = new Settler(settings, counts, table, buffer, {
      send: (segment) => {
        if (segment.admitted === undefined) this.#account.charge(segment);
        outputs.send(segment, segment.admitted === undefined);
      },
      limitsCost: () => limitsCost(this.#account.budget),
      offerLate: (record, winner) => this.#openRound().offerLate(record, winner),
    });
    this.#sweeper = new Sweeper(this.settler, warnings);
    this.#decider = new Decider(settings, counts, warnings, table);
    this.#reporter = new Reporter(settings, counts, this.#policy);
    this.#randomness = new RandomnessCheck(warnings);
    const join = joinerOf(settings.fleet);
    this.fleet = join && new FleetSession(join, settings, warnings);
  }

  judge(part: Part): void {
    this.#account.spansSeen += part.spans.length;
    this.inCallback = true;
    try {
      this.settler.add(part, this.#triage.judge(part), this.#period);
    } finally {
      this.inCallback = false;
    }
    if (part.candidate?.heldIn && limitsCost(this.#account.budget)) this.#trimToBudget(part);
  }

  /** Decides what it can now, and sends every winner before it returns. */
  flush(sparingly: boolean): void {
    const [round, account, period] = [this.#round, this.#account, this.#endPeriod()];
    account.sparing ||= sparingly;
    if (round && (account.sparing || hasSpent(account)))
      this.#decider.sparingly({ round, account, period }, this.#allowance(account));
    else this.#decideIfRoom(account, period);
    period.decided = true;
    this.#sweeper.sweep();
  }

  /** Resolves when the winners of all closed windows have been sent. */
  async settled(): Promise<void> {
    await this.fleet?.waiting();
    await this.#sweeper.running;
  }

  /** `beforeNext` may change the budget in the settings, and returns whether it did. */
  closeWindow(endTimeMillis: number, beforeNext: () => boolean): void {
    const { fleet } = this;
    const [account, period] = [this.#account, this.#endPeriod()];
    // A member that has flushed stays on its own share for that window.
    const alone = !fleet || hasSpent(account) || limitsCost(account.budget);
    if (alone) this.#decideIfRoom(account, period);
    const round = alone ? undefined : this.#takeRound();
    period.decided = !round;
    const summary = { spent: account.spent.traces, strata: round?.summarize() ?? [] };
    fleet?.submit(endTimeMillis, summary, round !== undefined, (verdicts) => {
      const closing = round && { round, account, period };
      let shared = !alone && verdicts !== undefined;
      if (closing) shared &&= this.#decider.follow(closing, verdicts!);
      else if (shared) account.count(verdicts!);
      if (closing && !shared) this.#decider.alone(closing, this.#left(account));
      period.decided = true;
      this.#windowDecided(account, endTimeMillis, { members: fleet.member.size, shared });
    });
    if (beforeNext()) fleet?.rejoin();
    this.#account = new WindowAccount(this.#settings);
    if (!fleet) this.#windowDecided(account, endTimeMillis, undefined);
  }

  /** Closes the last window. It is asynchronous only in a fleet, which is asked for places. */
  async finish(endTimeMillis: number): Promise<void> {
    const { fleet } = this;
    let granted: number | undefined;
    if (fleet && !this.#finished) {
      const { traces } = this.#account.spent;
      const leaving = fleet.member.leave(endTimeMillis, traces, this.#round?.size ?? 0);
      [granted] = await Promise.all([leaving, fleet.waiting()]);
    }
    this.finishNow(endTimeMillis, granted);
  }

  /** Closes the last window at once, if that has not been done. Nothing can wait for a later one. */
  finishNow(endTimeMillis: number, granted?: number): void {
    if (this.#finished) return;
    this.#finished = true;
    const { fleet } = this;
    fleet?.stopWaiting();
    const [round, account, period] = [this.#takeRound(), this.#account, this.#endPeriod()];
    const left = this.#left(account);
    left.traces = granted ?? left.traces;
    const room = (left.traces > 0 || round?.size === 0) && left.spans > 0 && left.bytes > 0;
    if (round && room) this.#decider.alone({ round, account, period }, left);
    else if (round) this.#abandon(round, account);
    period.decided = true;
    this.#sweeper.sweep();
    for (const record of [...this.settler.waiting]) this.settler.abandon(record, 'shutdown');
    const shared = granted !== undefined;
    this.#windowDecided(account, endTimeMillis, fleet && { members: fleet.member.size, shared });
  }

  /** Lets go of the spans that wait only as context, or for the trace's other parts. */
  releaseContext(): void {
    this.#sweeper.sweep(true);
  }

  /** Lets held traces go until `excess` says that nothing is left over. */
  shed(measure: Measure, excess: () => number): void {
    this.fleet?.stopWaiting();
    this.releaseContext();
    if (excess() > 0) this.#round?.shed(measure, excess());
    // What has just lost may wait on as context.
    if (excess() > 0) this.releaseContext();
  }

  #compete(part: Part, trace: Trace, stratum: string, candidate: Candidate): void {
    const { record, rootContext } = part;
    const prior = priorSampling(this.#settings, record.traceId, rootContext.traceState);
    if (part.callerSpanId !== undefined && record.competitions === 1) this.#randomness.add(prior);
    this.#counts.tracesSeen++;
    this.#openRound().offer(part, trace, stratum, candidate, prior);
  }

  /** Keeps what is held near the budget, so that memory follows the budget and not the traffic. */
  #trimToBudget({ spans, bytes }: Part): void {
    const { budget } = this.#account;
    this.#admitted.spans += spans.length;
    this.#admitted.bytes += bytes;
    for (const cost of COSTS) {
      if (this.#admitted[cost] < budget[cost] / 2) continue;
      this.#admitted[cost] = 0;
      this.#round?.costIn(cost).trim(1.25 * budget[cost]);
    }
  }

  /**
   * Decides the round within what is left of the budget. If flushes have left too little for that,
   * the round stays open, into the next window if need be, and no count is lost.
   */
  #decideIfRoom(account: WindowAccount, period: Period): void {
    const [round, left] = [this.#round, this.#left(account)];
    if (!round || (hasSpent(account) && !this.#decider.hasRoom(round, left))) return;
    this.#round = undefined;
    this.#decider.alone({ round, account, period }, left);
  }

  #abandon(round: Round, account: WindowAccount): void {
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

  #windowDecided(account: WindowAccount, end: number, fleet: WindowReport['fleet']): void {
    this.#previousCounts = account.counts;
    this.#sweeper.sweepGradually(() => this.#outputs.windowDecided());
    this.#reporter.report(account, end, fleet);
  }

  #allowance({ budget }: WindowAccount): Budget {
    return this.fleet?.shareOf(budget) ?? budget;
  }

  #left(account: WindowAccount): Budget {
    return account.left(this.#allowance(account));
  }

  #openRound(): Round {
    return (this.#round ??= new Round(
      this.#settings,
      this.#policy,
      (stratum) => this.#previousCounts.get(stratum) ?? 0,
      (record) => this.settler.settle(record),
    ));
  }

  #takeRound(): Round | undefined {
    const round = this.#round;
    this.#round = undefined;
    return round;
  }

  #endPeriod(): Period {
    const period = this.#period;
    this.#period = { index: period.index + 1, decided: false };
    return period;
  }
}

/** Late spans count only where they are limited. */
function hasSpent({ spent, budget }: WindowAccount): boolean {
  return spent.traces > 0 || (limitsCost(budget) && spent.spans > 0);
}
