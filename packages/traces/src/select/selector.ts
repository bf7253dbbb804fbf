import type { Warnings } from '@otel-reservoir/common';
import type { SpanBuffer } from '../assemble/span-buffer.ts';
import { Completion } from '../complete/completion.ts';
import type { Settings } from '../config/settings.ts';
import { COSTS, limitsCost, type Budget } from '../model/budget.ts';
import type { Candidate } from '../model/candidate.ts';
import type { Counts } from '../model/counts.ts';
import { type AskRedis, joinerOf } from '../model/fleet.ts';
import type { Trace } from '../model/options.ts';
import { sizeOf, type Measure, type Period, type Segment } from '../model/segment.ts';
import type { Part } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { Settler } from '../settle/settler.ts';
import { Sweeper } from '../settle/sweeper.ts';
import { priorSampling } from '../tracestate/prior-sampling.ts';
import { budgetFit } from './budget-fit.ts';
import { Decider } from './decider.ts';
import { FleetSession } from './fleet-session.ts';
import { FleetWindows } from './fleet-windows.ts';
import { Policy } from './policy.ts';
import { RandomnessCheck } from './randomness-check.ts';
import { Reporter } from './reporter.ts';
import { hasRoom } from './round-size.ts';
import { Round } from './round.ts';
import { Triage } from './triage.ts';
import { WindowAccount } from './window-account.ts';

export interface SelectorOutputs {
  /** Spans to export. `late` ones belong to no decision, and so no `windowDecided` follows. */
  send(segment: Segment, late: boolean): void;
  /** All of a window's winners have been sent. */
  windowDecided(): void;
  /** Where the window ends that parts are now judged into. */
  endTimeMillis(): number;
  activeParts(): Part[];
}

/** Spends each window's budget: enters parts in the current round, and says when rounds are decided. */
export class Selector {
  /** Whether the user's `weight`, `stratify` or `share` may be running. */
  inCallback = false;
  readonly fleet: FleetSession | undefined;
  /** Present in a fleet that completes traces. */
  readonly completion: Completion | undefined;
  readonly settler: Settler;
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #outputs: SelectorOutputs;
  readonly #policy: Policy;
  readonly #triage: Triage;
  readonly #decider: Decider;
  readonly #fleetWindows: FleetWindows | undefined;
  readonly #sweeper: Sweeper;
  readonly #reporter: Reporter;
  readonly #randomness: RandomnessCheck;
  #round: Round | undefined;
  #account: WindowAccount;
  #period: Period = { index: 0, decided: false };
  #previousCounts = new Map<string, number>();
  /** What has been admitted to the round since it was last trimmed to the budget. */
  readonly #admitted = { spans: 0, bytes: 0 };
  /** Set once the last window has been decided: whether the fleet said what it may spend. */
  #lastShared: boolean | undefined;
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
    this.#reporter = new Reporter(settings, counts, this.#policy);
    this.#randomness = new RandomnessCheck(warnings);
    const join = joinerOf(settings.fleet);
    this.fleet = join && new FleetSession(join, settings, warnings);
    const news = this.fleet?.member.news;
    this.settler.completer = this.completion =
      news &&
      new Completion(settings, warnings, table, this.settler, news, () => outputs.activeParts());
    this.#decider = new Decider(settings, counts, warnings, table, this.completion?.announcer);
    this.#fleetWindows = this.fleet && new FleetWindows(this.fleet, this.#decider, this.completion);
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

  /** In a fleet: waits for verdicts that are due, and has budget set aside for a flush. */
  async prepareFlush(): Promise<void> {
    const account = this.#account;
    await Promise.all([this.fleet?.waiting(), this.completion?.joined()]);
    if (this.#round && account === this.#account && this.#lastShared === undefined)
      await this.fleet?.allowance.reserve(this.#outputs.endTimeMillis(), account, this.#round);
  }

  /** Decides what it can now, and sends every winner before it returns. */
  flush(sparingly: boolean): void {
    const [round, account, period] = [this.#round, this.#account, this.#endPeriod()];
    account.sparing ||= sparingly;
    const allowance = this.fleet?.allowance.forFlushes(account) ?? account.budget;
    if (round && (account.sparing || hasSpent(account)))
      this.#decider.sparingly({ round, account, period }, allowance);
    else this.#decideIfRoom(account, period, allowance);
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
    if (fleet) {
      const taken = this.#takeRoundIfRoom(account, fleet.allowance.share(account));
      const takesPart = this.#round === undefined;
      const closing = { round: taken ?? this.#newRound(), account, period };
      this.#fleetWindows!.close(closing, endTimeMillis, (shared) =>
        this.#windowDecided(account, endTimeMillis, shared && takesPart),
      );
    } else {
      this.#decideIfRoom(account, period, account.budget);
      period.decided = true;
    }
    if (beforeNext() && this.#settings.tracesPerWindow !== account.budget.traces) fleet?.rejoin();
    this.#account = new WindowAccount(this.#settings);
    if (!fleet) this.#windowDecided(account, endTimeMillis, false);
  }

  /** Closes the last window. It is asynchronous only in a fleet, which is asked for places. */
  async finish(endTimeMillis: number): Promise<void> {
    const { fleet, completion } = this;
    if (!fleet || this.#finished) return this.finishNow(endTimeMillis);
    const account = this.#account;
    const leaving = fleet.allowance.leave(endTimeMillis, account, this.#openRound());
    const [granted] = await Promise.all([leaving, fleet.waiting(), completion?.catchUp()]);
    this.#decideLast(
      () => granted ?? account.left(fleet.allowance.share(account)),
      granted !== undefined,
    );
    await completion?.linger();
    this.finishNow(endTimeMillis);
    await completion?.sendOutcomes();
  }

  /** Closes the last window at once, if that has not been done. Nothing can wait for a later one. */
  finishNow(endTimeMillis: number, ask?: AskRedis): void {
    if (this.#finished) return;
    this.#finished = true;
    const [{ fleet }, account] = [this, this.#account];
    this.completion?.stop();
    const granted =
      ask && this.#lastShared === undefined
        ? fleet?.allowance.leaveNow(endTimeMillis, account, this.#openRound(), ask)
        : undefined;
    this.#decideLast(
      (round) =>
        granted ?? fleet?.allowance.unasked(account, round) ?? account.left(account.budget),
      granted !== undefined,
    );
    this.#sweeper.sweep();
    for (const record of [...this.settler.waiting]) this.settler.abandon(record, 'shutdown');
    this.#windowDecided(account, endTimeMillis, this.#lastShared!);
  }

  /** Lets go of the spans that wait only as context, or for the trace's other parts. */
  releaseContext(excess: () => number): void {
    this.completion?.giveWay(excess);
    if (excess() > 0) this.#sweeper.sweep(true);
  }

  /** Lets held traces go until `excess` says that nothing is left over. */
  shed(measure: Measure, excess: () => number): void {
    this.completion?.giveWay(excess);
    if (excess() > 0) this.fleet?.stopWaiting();
    this.releaseContext(excess);
    if (excess() > 0) this.#round?.shed(measure, excess());
    // What has just lost may wait on as context.
    this.releaseContext(excess);
  }

  #compete(part: Part, trace: Trace, stratum: string, candidate: Candidate): void {
    const { record, rootContext } = part;
    const prior = priorSampling(this.#settings, record.traceId, rootContext.traceState);
    if (part.callerSpanId !== undefined && record.competitions === 1) this.#randomness.add(prior);
    this.#counts.tracesSeen++;
    this.#openRound().offer(part, trace, stratum, candidate, prior);
    if (!this.completion || !candidate.heldIn) return;
    const holder = this.#openRound().reservoir.strata.find(
      ({ held }) => held === candidate.heldIn,
    )!;
    this.completion.announcer.admitted(part, candidate, holder, this.#outputs.endTimeMillis());
  }

  /** Keeps what is held near the budget, so that memory follows the budget and not the traffic. */
  #trimToBudget({ spans, bytes }: Part): void {
    const { budget } = this.#account;
    this.#admitted.spans += spans.length;
    this.#admitted.bytes += bytes;
    for (const cost of COSTS) {
      if (this.#admitted[cost] < budget[cost] / 2) continue;
      this.#admitted[cost] = 0;
      if (this.#round)
        budgetFit(this.#round.holders, sizeOf, cost, budget[cost]).fit.trim(1.25 * budget[cost]);
    }
  }

  #decideIfRoom(account: WindowAccount, period: Period, allowance: Budget): void {
    const round = this.#takeRoundIfRoom(account, allowance);
    if (round) this.#decider.alone({ round, account, period }, account.left(allowance));
  }

  /**
   * If flushes have left too little of the budget to decide the round, it stays open, into the next
   * window if need be, and no count is lost.
   */
  #takeRoundIfRoom(account: WindowAccount, allowance: Budget): Round | undefined {
    const [round, left] = [this.#round, account.left(allowance)];
    const room = round && (hasSpent(account) ? hasRoom(round, left) : isAny(left));
    return room ? this.#takeRound() : undefined;
  }

  #decideLast(leftFor: (round: Round) => Budget, shared: boolean): void {
    if (this.#lastShared !== undefined) return;
    this.#lastShared = shared;
    this.fleet?.stopWaiting();
    const [round, account, period] = [this.#takeRound(), this.#account, this.#endPeriod()];
    if (round) {
      const left = leftFor(round);
      const room = isAny(round.size === 0 ? { ...left, traces: 1 } : left);
      if (room) this.#decider.alone({ round, account, period }, left);
      else this.#decider.abandon({ round, account, period });
    }
    period.decided = true;
    this.#sweeper.sweep();
  }

  #windowDecided(account: WindowAccount, end: number, shared: boolean): void {
    this.#previousCounts = account.counts;
    this.#sweeper.sweepGradually(() => this.#outputs.windowDecided());
    this.#reporter.report(account, end, this.fleet && { members: this.fleet.member.size, shared });
  }

  #openRound(): Round {
    return (this.#round ??= this.#newRound());
  }

  #newRound(): Round {
    return new Round(
      this.#settings,
      this.#policy,
      (stratum) => this.#previousCounts.get(stratum) ?? 0,
      (record) => this.settler.settle(record),
    );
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

function isAny({ traces, spans, bytes }: Budget): boolean {
  return traces > 0 && spans > 0 && bytes > 0;
}
