import { mapBudget, type Budget } from '../model/budget.ts';
import type { AskRedis, Claim, FleetMember } from '../model/fleet.ts';
import { envelopeOf, leastFor } from './round-size.ts';
import type { Round } from './round.ts';
import type { WindowAccount } from './window-account.ts';

interface Reservation {
  readonly granted: Budget;
  /** The same where the fleet gave less than was asked, and otherwise infinite. */
  readonly most: Budget;
}

/** How much of a window's budget a member may spend when it decides alone. */
export class FleetAllowance {
  readonly #member: () => FleetMember;
  readonly #reservations = new WeakMap<WindowAccount, Reservation>();

  constructor(member: () => FleetMember) {
    this.#member = member;
  }

  /** Its equal share, unless the fleet has said that less is free. */
  share(account: WindowAccount): Budget {
    const most = this.#reservations.get(account)?.most;
    return mapBudget((key) =>
      Math.min(part(account, key, this.#member().size), most?.[key] ?? Infinity),
    );
  }

  forFlushes(account: WindowAccount): Budget {
    return this.#reservations.get(account)?.granted ?? this.share(account);
  }

  /**
   * Has the fleet set aside enough for a flush, with the places that a flush holds back. It asks for
   * more than that, so that a member that flushes after every request asks only a few times.
   */
  async reserve(endTimeMillis: number, account: WindowAccount, round: Round): Promise<void> {
    const claim = claimOf(account, round);
    const { spent, wanted, least } = claim;
    const needed = mapBudget((key) => 2 * (spent[key] + wanted[key]) + least[key]);
    const known = this.#reservations.get(account);
    const lacks = (key: keyof Budget): boolean =>
      wanted[key] > 0 &&
      (!known || (needed[key] > known.granted[key] && known.most[key] === Infinity));
    if (!lacks('traces') && !lacks('spans') && !lacks('bytes')) return;
    const asked = mapBudget((key) => Math.ceil(1.5 * needed[key]));
    const more = mapBudget((key) => asked[key] - spent[key]);
    const reply = await this.#member().reserve(endTimeMillis, { ...claim, wanted: more });
    const granted = reply ?? this.share(account);
    const most = mapBudget((key) => (granted[key] < asked[key] ? granted[key] : Infinity));
    this.#reservations.set(account, { granted, most });
  }

  /** Leaves the fleet. Returns what the last round may spend, or undefined if the fleet did not say. */
  leave(endTimeMillis: number, account: WindowAccount, round: Round): Promise<Budget | undefined> {
    return this.#member().leave(endTimeMillis, claimOf(account, round));
  }

  leaveNow(
    endTimeMillis: number,
    account: WindowAccount,
    round: Round,
    ask: AskRedis,
  ): Budget | undefined {
    return this.#member().leaveNow(endTimeMillis, claimOf(account, round), ask);
  }

  /**
   * What the last round may spend when the fleet cannot be asked. It will not know of that. But it
   * goes on counting this member, so processes that end in turn take 1/2, 1/6, 1/12... of one budget.
   */
  unasked(account: WindowAccount, round: Round): Budget {
    const { size } = this.#member();
    const [share, least] = [account.left(this.share(account)), claimOf(account, round).least];
    const left = account.left(mapBudget((key) => part(account, key, size * (size + 1))));
    return mapBudget((key) => Math.min(share[key], Math.max(left[key], least[key])));
  }
}

/** It is never nothing, or the member's traffic would go uncounted. */
function part({ budget }: WindowAccount, key: keyof Budget, parts: number): number {
  return Math.max(1, Math.floor(budget[key] / parts));
}

function claimOf({ budget, spent }: WindowAccount, round: Round): Claim {
  const amount = (
    key: keyof Budget,
    measure: (cost: 'spans' | 'bytes') => number,
    places: number,
  ): number => {
    if (key === 'traces') return places;
    return budget[key] < Infinity ? measure(key) + (key === 'bytes' ? envelopeOf(round) : 0) : 0;
  };
  return {
    budget,
    spent: { ...spent },
    wanted: mapBudget((key) => amount(key, (cost) => round.costIn(cost).total, round.size)),
    least: mapBudget((key) =>
      amount(key, (cost) => leastFor(round, cost), round.reservoir.strata.length),
    ),
  };
}
