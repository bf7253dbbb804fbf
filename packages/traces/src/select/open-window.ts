import type { Settings } from '../config/settings.ts';
import { COSTS, isAny, type Budget } from '../model/budget.ts';
import { sizeOf, type Period } from '../model/segment.ts';
import type { Part, TraceRecord } from '../model/trace-record.ts';
import { budgetFit } from './budget-fit.ts';
import type { Policy } from './policy.ts';
import { hasRoom } from './round-size.ts';
import { Round } from './round.ts';
import { WindowAccount } from './window-account.ts';

/** What parts are now judged into: the window's account, its current period and the open round. */
export class OpenWindow {
  account: WindowAccount;
  period: Period = { index: 0, decided: false };
  /** Absent until something competes. */
  round: Round | undefined;
  /** Each stratum's traffic in the last window that was decided. */
  previousCounts = new Map<string, number>();
  readonly #settings: Settings;
  readonly #policy: Policy;
  readonly #onEvict: (record: TraceRecord) => void;
  /** What has been admitted to the round since it was last trimmed to the budget. */
  readonly #admitted = { spans: 0, bytes: 0 };

  constructor(settings: Settings, policy: Policy, onEvict: (record: TraceRecord) => void) {
    this.#settings = settings;
    this.#policy = policy;
    this.#onEvict = onEvict;
    this.account = new WindowAccount(settings);
  }

  openRound(): Round {
    return (this.round ??= this.newRound());
  }

  newRound(): Round {
    const previousCount = (stratum: string): number => this.previousCounts.get(stratum) ?? 0;
    return new Round(this.#settings, this.#policy, previousCount, this.#onEvict);
  }

  takeRound(): Round | undefined {
    const { round } = this;
    this.round = undefined;
    return round;
  }

  /**
   * If flushes have left too little of the budget to decide the round, it stays open, into the next
   * window if need be, and no count is lost.
   */
  takeRoundIfRoom(allowance: Budget): Round | undefined {
    const [{ round, account }, left] = [this, this.account.left(allowance)];
    const room = round && (account.hasSpent ? hasRoom(round, left) : isAny(left));
    return room ? this.takeRound() : undefined;
  }

  /** Returns the period that has ended. */
  endPeriod(): Period {
    const { period } = this;
    this.period = { index: period.index + 1, decided: false };
    return period;
  }

  /** Keeps what is held near the budget, so that memory follows the budget and not the traffic. */
  trimAfter({ spans, bytes }: Part): void {
    const { budget } = this.account;
    this.#admitted.spans += spans.length;
    this.#admitted.bytes += bytes;
    for (const cost of COSTS) {
      if (this.#admitted[cost] < budget[cost] / 2) continue;
      this.#admitted[cost] = 0;
      if (this.round)
        budgetFit(this.round.holders, sizeOf, cost, budget[cost]).fit.trim(1.25 * budget[cost]);
    }
  }
}
