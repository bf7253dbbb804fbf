import type { SmallestKeys } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import { COSTS, hasSomeOfEach, type Budget } from '../config/budget.ts';
import type { Callbacks } from '../config/callbacks.ts';
import type { Configuration } from '../config/configuration.ts';
import { Account } from './account.ts';
import type { Contender } from './candidate.ts';
import { Round, type RoundEntrant } from './round.ts';
import { planSparingFlush } from './sparing-flush.ts';
import { decide, trimTo, verdictOf, type Cut, type Verdict } from './verdict.ts';

/**
 * - `boundary`: the window's time is up.
 * - `flush`: the application wants what is held to be sent now.
 * - `drain`: the same in a process that is about to end, with places held back for its last requests.
 * - `last`: the processor stops.
 */
export type CloseReason = 'boundary' | 'flush' | 'drain' | 'last';

/** The time between two closes. */
export interface Period {
  readonly index: number;
  /** Whether the close that ends it has been decided. In a fleet that takes a while. */
  decided: boolean;
}

/** What a close puts up for decision. */
export interface Closing<T extends Contender> {
  readonly reason: CloseReason;
  readonly round: Round<T>;
  /** Whether the round stays open, so that only some of its strata may be decided. */
  readonly staysOpen: boolean;
  /** Whether the open round was left to a later close, for lack of room. `round` is then empty. */
  readonly isDeferred: boolean;
  readonly account: Account;
  readonly period: Period;
}

/** What has won. The strata hold nothing but winners, and `verdicts` are in their order. */
export interface Outcome<T> {
  readonly strata: readonly RoundEntrant<T>[];
  readonly verdicts: readonly Verdict[];
  readonly late: SmallestKeys<T> | undefined;
  readonly cuts: readonly Cut<T>[];
}

/** The open window: its account, its current period and the round that requests compete in. */
export class Windows<T extends Contender> {
  account: Account;
  period: Period = { index: 0, decided: false };
  /** Each stratum's traffic in the last window that was decided. */
  previousCounts = new Map<string, number>();
  /** The traces that have lost a place and are yet to be told. The caller empties it. */
  readonly evicted: T[] = [];
  readonly #config: Configuration;
  readonly #callbacks: Callbacks;
  readonly #warnings: Warnings;
  #round: Round<T> | undefined;
  #isDraining = false;
  /** What has been admitted since the round was last trimmed to the budget. */
  readonly #admitted = { spans: 0, bytes: 0 };

  constructor(config: Configuration, callbacks: Callbacks, warnings: Warnings) {
    this.#config = config;
    this.#callbacks = callbacks;
    this.#warnings = warnings;
    this.account = new Account(config.settings);
  }

  get round(): Round<T> {
    return (this.#round ??= this.#newRound());
  }

  get hasRound(): boolean {
    return this.#round !== undefined;
  }

  /** Keeps what is held near the budget, so that memory follows the budget and not the traffic. */
  trimAfter(spans: number, bytes: number): void {
    const { budget } = this.account;
    this.#admitted.spans += spans;
    this.#admitted.bytes += bytes;
    for (const cost of COSTS) {
      if (this.#admitted[cost] < budget[cost] / 2) continue;
      this.#admitted[cost] = 0;
      trimTo(this.round, cost, budget[cost], 1.25 * budget[cost]);
    }
  }

  /**
   * Ends the period, and takes the round out. If flushes have left too little of `allowance` to keep
   * a trace of each stratum, the round stays open, into the next window if need be, and no count is
   * lost. With `canBorrow`, others may have room for it, and a little of our own is enough.
   */
  close(reason: CloseReason, allowance: Budget, canBorrow = false): Closing<T> {
    const [{ account, period }, open] = [this, this.#round];
    this.period = { index: period.index + 1, decided: false };
    this.#isDraining ||= reason === 'drain';
    const isFlush = reason === 'flush' || reason === 'drain';
    if (open && isFlush && (this.#isDraining || account.hasSpent))
      return { reason, round: open, staysOpen: true, isDeferred: false, account, period };

    const left = account.left(allowance);
    const hasRoom = account.hasSpent && !canBorrow ? open?.fitsIn(left) : hasSomeOfEach(left);
    const isDeferred = open !== undefined && reason !== 'last' && !hasRoom;
    if (!isDeferred) this.#round = undefined;
    const round = open && !isDeferred ? open : this.#newRound();
    return { reason, round, staysOpen: false, isDeferred, account, period };
  }

  /** Opens the next window's account, with the settings that are now in force. */
  next(): void {
    this.account = new Account(this.#config.settings);
    this.#isDraining = false;
  }

  /** Decides without a fleet, within what the window has left of `allowance`. */
  decide({ reason, round, staysOpen, account }: Closing<T>, allowance: Budget): Outcome<T> {
    const left = account.left(allowance);
    const hasRoom = hasSomeOfEach(round.wanted('traces') === 0 ? { ...left, traces: 1 } : left);
    if (reason === 'last' && !hasRoom) return this.#keepNone(round, account);
    const outcome = staysOpen ? decideSome(round, account, allowance) : decideAll(round, left);
    if (outcome.verdicts.some(({ exactCount }) => exactCount === Infinity)) {
      this.#warnings.warn(
        'ties',
        'a stratum kept nothing: its best traces share one random number. If callers choose trace IDs, set salt',
      );
    }
    account.count(outcome.verdicts);
    return outcome;
  }

  /** Counts a round as seen when no place is left for it. */
  #keepNone({ strata }: Round<T>, account: Account): Outcome<T> {
    let traces = 0;
    for (const stratum of strata) {
      account.addStratum(stratum, 0);
      traces += stratum.seen;
    }
    if (traces > 0) {
      this.#warnings.warn(
        'abandoned',
        `${traces} traces go uncounted at shutdown, because the window's budget is used up. Flush less often or raise the budget`,
      );
    }
    return { strata: [], verdicts: [], late: undefined, cuts: [] };
  }

  #newRound(): Round<T> {
    const shareOf = (stratum: string): number =>
      this.#callbacks.share(stratum, this.previousCounts.get(stratum) ?? 0);
    return new Round(this.#config.settings, shareOf, this.evicted);
  }
}

export function decideAll<T extends Contender>(round: Round<T>, left: Budget): Outcome<T> {
  if (round.least('traces') <= left.traces) round.shrink(left.traces);
  const decided = decide(round, left.traces, (cost) => left[cost] - round.overhead(cost));
  return { strata: round.strata, late: round.late, ...decided };
}

function decideSome<T extends Contender>(
  round: Round<T>,
  account: Account,
  allowance: Budget,
): Outcome<T> {
  const plan = planSparingFlush(round, account, allowance);
  const strata = [...plan.places.keys()];
  round.remove(strata);
  for (const [{ held }, places] of plan.places) held.trim(places);
  const verdicts = strata.map((one) =>
    verdictOf(one, one.isSimple ? one.seen / one.held.entries.length : undefined),
  );
  return { strata, verdicts, late: plan.late ? round.takeLate() : undefined, cuts: [] };
}
