import { mapBudget, type Budget } from '../config/budget.ts';
import type { Account } from '../window/account.ts';
import type { Contender } from '../window/candidate.ts';
import type { Round } from '../window/round.ts';
import type { Claim, FleetMember } from './protocol.ts';

/** What a member that completes traces leaves unspent at a flush, so that it can still join the verdict. */
const KEPT_FOR_VERDICT = 0.1;

interface Reservation {
  readonly granted: Budget;
  /** The same where the fleet gave less than was asked, and otherwise infinite. */
  readonly most: Budget;
}

/** How much of a window's budget a member may spend when it decides alone. */
export class Allowance {
  readonly #reservations = new WeakMap<Account, Reservation>();

  /** Its equal share, unless the fleet has said that less is free. */
  share({ size }: FleetMember, account: Account): Budget {
    const most = this.#reservations.get(account)?.most;
    return mapBudget((key) => Math.min(part(account, key, size), most?.[key] ?? Infinity));
  }

  forFlushes(member: FleetMember, account: Account): Budget {
    const share = this.share(member, account);
    const granted = this.#reservations.get(account)?.granted ?? share;
    if (!member.news || account.hasSpent) return granted;
    const most = (key: keyof Budget): number => Math.floor((1 - KEPT_FOR_VERDICT) * share[key]);
    return mapBudget((key) => Math.min(granted[key], Math.max(1, most(key))));
  }

  /**
   * Has the fleet set aside enough for a flush, with the places that a flush holds back. It asks for
   * more than that, so that a member that flushes after every request asks only a few times.
   */
  async reserve(
    member: FleetMember,
    endMillis: number,
    account: Account,
    claim: Claim,
  ): Promise<void> {
    const { spent, wanted, least } = claim;
    const needed = mapBudget((key) => 2 * (spent[key] + wanted[key]) + least[key]);
    const known = this.#reservations.get(account);
    const lacks = (key: keyof Budget): boolean =>
      wanted[key] > 0 &&
      (!known || (needed[key] > known.granted[key] && known.most[key] === Infinity));
    if (!lacks('traces') && !lacks('spans') && !lacks('bytes')) return;
    const asked = mapBudget((key) => Math.ceil(1.5 * needed[key]));
    const more = mapBudget((key) => asked[key] - spent[key]);
    const reply = await member.reserve(endMillis, { ...claim, wanted: more });
    const granted = reply ?? this.share(member, account);
    const most = mapBudget((key) => (granted[key] < asked[key] ? granted[key] : Infinity));
    this.#reservations.set(account, { granted, most });
  }

  /**
   * For a member that ends without telling the fleet. The fleet goes on counting it, so processes
   * that end in turn take 1/2, 1/6, 1/12... of one budget.
   */
  withoutLeaving(member: FleetMember, account: Account, { spent, least }: Claim): Budget {
    const [share, parts] = [this.share(member, account), member.size * (member.size + 1)];
    return mapBudget((key) =>
      Math.min(share[key], Math.max(part(account, key, parts), spent[key] + least[key])),
    );
  }
}

export function claimOf<T extends Contender>({ budget, spent }: Account, round: Round<T>): Claim {
  const amounts = (amount: (key: keyof Budget) => number): Budget =>
    mapBudget((key) =>
      budget[key] === Infinity ? 0 : amount(key) + (key === 'bytes' ? round.overhead(key) : 0),
    );
  return {
    budget,
    spent: { ...spent },
    wanted: amounts((key) => round.wanted(key)),
    least: amounts((key) => round.least(key)),
  };
}

/** It is never nothing, or the member's traffic would go uncounted. */
function part({ budget }: Account, key: keyof Budget, parts: number): number {
  return Math.max(1, Math.floor(budget[key] / parts));
}
