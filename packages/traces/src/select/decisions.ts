import type { Completion } from '../complete/completion.ts';
import type { Settings } from '../config/settings.ts';
import { isAny, type Budget } from '../model/budget.ts';
import type { AskRedis } from '../model/fleet.ts';
import type { Period } from '../model/segment.ts';
import type { Settler } from '../settle/settler.ts';
import type { Sweeper } from '../settle/sweeper.ts';
import type { Decider } from './decider.ts';
import type { FleetSession } from './fleet-session.ts';
import { FleetWindows } from './fleet-windows.ts';
import type { OpenWindow } from './open-window.ts';
import type { Reporter } from './reporter.ts';
import type { Round } from './round.ts';
import { WindowAccount } from './window-account.ts';

export interface DecisionOutputs {
  /** All of a window's winners have been sent. */
  windowDecided(): void;
  /** Where the window ends that parts are now judged into. */
  endTimeMillis(): number;
}

interface Stages {
  readonly window: OpenWindow;
  readonly decider: Decider;
  readonly settler: Settler;
  readonly sweeper: Sweeper;
  readonly reporter: Reporter;
  readonly fleet: FleetSession | undefined;
  readonly completion: Completion | undefined;
}

/** Has the open round decided at a flush, a window's end or shutdown, alone or with the fleet. */
export class Decisions {
  readonly #settings: Settings;
  readonly #stages: Stages;
  readonly #window: OpenWindow;
  readonly #outputs: DecisionOutputs;
  readonly #fleetWindows: FleetWindows | undefined;
  /** Set once the last window has been decided: whether the fleet said what it may spend. */
  #lastShared: boolean | undefined;
  #finished = false;

  constructor(settings: Settings, stages: Stages, outputs: DecisionOutputs) {
    const { fleet, decider, completion } = stages;
    this.#settings = settings;
    this.#stages = stages;
    this.#window = stages.window;
    this.#outputs = outputs;
    this.#fleetWindows = fleet && new FleetWindows(fleet, decider, completion);
  }

  /** In a fleet: waits for verdicts that are due, and has budget set aside for a flush. */
  async prepareFlush(): Promise<void> {
    const account = this.#window.account;
    await Promise.all([this.#stages.fleet?.waiting(), this.#stages.completion?.joined()]);
    if (this.#window.round && account === this.#window.account && this.#lastShared === undefined)
      await this.#stages.fleet?.allowance.reserve(
        this.#outputs.endTimeMillis(),
        account,
        this.#window.round,
      );
  }

  /** Decides what it can now, and sends every winner before it returns. */
  flush(sparingly: boolean): void {
    const { round, account } = this.#window;
    const period = this.#window.endPeriod();
    account.sparing ||= sparingly;
    const allowance = this.#stages.fleet?.allowance.forFlushes(account) ?? account.budget;
    if (round && (account.sparing || account.hasSpent))
      this.#stages.decider.sparingly({ round, account, period }, allowance);
    else this.#decideIfRoom(account, period, allowance);
    period.decided = true;
    this.#stages.sweeper.sweep();
  }

  /** Resolves when the winners of all closed windows have been sent. */
  async settled(): Promise<void> {
    await this.#stages.fleet?.waiting();
    await this.#stages.sweeper.running;
  }

  /** `beforeNext` may change the budget in the settings. */
  closeWindow(endTimeMillis: number, beforeNext: () => void): void {
    const { fleet } = this.#stages;
    const [account, period] = [this.#window.account, this.#window.endPeriod()];
    if (fleet) {
      const taken = this.#window.takeRoundIfRoom(fleet.allowance.share(account));
      const takesPart = this.#window.round === undefined;
      const closing = { round: taken ?? this.#window.newRound(), account, period };
      this.#fleetWindows!.close(closing, endTimeMillis, (shared) =>
        this.#windowDecided(account, endTimeMillis, shared && takesPart),
      );
    } else {
      this.#decideIfRoom(account, period, account.budget);
      period.decided = true;
    }
    beforeNext();
    if (this.#settings.tracesPerWindow !== account.budget.traces) fleet?.rejoin();
    this.#window.account = new WindowAccount(this.#settings);
    if (!fleet) this.#windowDecided(account, endTimeMillis, false);
  }

  /** Closes the last window. It is asynchronous only in a fleet, which is asked for places. */
  async finish(endTimeMillis: number): Promise<void> {
    const { fleet, completion } = this.#stages;
    if (!fleet || this.#finished) return this.finishNow(endTimeMillis);
    const account = this.#window.account;
    const leaving = fleet.allowance.leave(endTimeMillis, account, this.#window.openRound());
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
    const [{ fleet }, { account }] = [this.#stages, this.#window];
    this.#stages.completion?.stop();
    const granted =
      ask && this.#lastShared === undefined
        ? fleet?.allowance.leaveNow(endTimeMillis, account, this.#window.openRound(), ask)
        : undefined;
    this.#decideLast(
      (round) =>
        granted ?? fleet?.allowance.unasked(account, round) ?? account.left(account.budget),
      granted !== undefined,
    );
    this.#stages.sweeper.sweep();
    for (const record of [...this.#stages.settler.waiting])
      this.#stages.settler.abandon(record, 'shutdown');
    this.#windowDecided(account, endTimeMillis, this.#lastShared!);
  }

  #decideIfRoom(account: WindowAccount, period: Period, allowance: Budget): void {
    const round = this.#window.takeRoundIfRoom(allowance);
    if (round) this.#stages.decider.alone({ round, account, period }, account.left(allowance));
  }

  #decideLast(leftFor: (round: Round) => Budget, shared: boolean): void {
    if (this.#lastShared !== undefined) return;
    this.#lastShared = shared;
    this.#stages.fleet?.stopWaiting();
    const [round, account, period] = [
      this.#window.takeRound(),
      this.#window.account,
      this.#window.endPeriod(),
    ];
    if (round) {
      const left = leftFor(round);
      const room = isAny(round.size === 0 ? { ...left, traces: 1 } : left);
      if (room) this.#stages.decider.alone({ round, account, period }, left);
      else this.#stages.decider.abandon({ round, account, period });
    }
    period.decided = true;
    this.#stages.sweeper.sweep();
  }

  #windowDecided(account: WindowAccount, end: number, shared: boolean): void {
    this.#window.previousCounts = account.counts;
    this.#stages.sweeper.sweepGradually(() => this.#outputs.windowDecided());
    this.#stages.reporter.report(
      account,
      end,
      this.#stages.fleet && { members: this.#stages.fleet.member.size, shared },
    );
  }
}
