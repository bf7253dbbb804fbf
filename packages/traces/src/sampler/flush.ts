import { LATE } from '../budget/classes.ts';
import { KEYS, mapBudget, type Budget } from '../config/budget.ts';
import { groupBy, NONE } from '../config/lists.ts';
import type { Account } from './account.ts';
import { envelopeOf } from './summarize.ts';
import { isFavoured, type Contest, type Held } from './contest.ts';

/** The part of the budget that a stratum must leave to later requests. */
const RESERVES = {
  /** The first failure, very slow request or priority request of its stratum. */
  urgent: 0,
  /** Further ones of those, the first request of any other stratum, and late spans. */
  wanted: 0.1,
  ordinary: 0.25,
};

/** Even at a window's start, a flush has a few places for ordinary requests. */
const MOST_HELD_BACK = 0.9;

/** The strata that a close decides, and what the window may have spent afterwards. */
export interface Plan {
  readonly strata: readonly Held[];
  readonly budget: Budget;
}

/** What this process has spent of the open window, and would like to. Amounts without a limit are 0. */
export interface Wants {
  readonly budget: Budget;
  readonly spent: Budget;
  /** The amount that it asks for, beyond `spent`. */
  readonly wanted: Budget;
  /** What it needs to keep a trace of each outcome. */
  readonly least: Budget;
}

/** What a flush of the whole round would take. */
export function wantsOf(contest: Contest | undefined, { budget, spent }: Account): Wants {
  const strata = contest?.strata ?? NONE;
  const outcomes = groupBy(strata, (one) => `${one.outcome} ${isFavoured(one)}`);
  const ofEachOutcome = [...outcomes.values()].map(([first]) => first!);
  const amounts = (some: readonly Held[], part: 'all' | 'firsts'): Budget =>
    mapBudget((key) => {
      if (!contest || budget[key] === Infinity) return 0;
      return contest.needOf(some, key)[part] + (key === 'bytes' ? envelopeOf(strata) : 0);
    });
  const [wanted, least] = [amounts(strata, 'all'), amounts(ofEachOutcome, 'firsts')];
  return { budget, spent: { ...spent }, wanted, least };
}

/**
 * Whether flushes have left enough to decide the whole round. Unless `anyWillDo`, a round that would
 * be pooled into a small rest is better decided with the next window's budget.
 */
export function hasRoom(
  contest: Contest,
  account: Account,
  allowance: Budget,
  anyWillDo: boolean,
): boolean {
  const left = account.left(allowance);
  return KEYS.every((key) => {
    if (left[key] === Infinity) return true;
    const { firsts } = contest.needOf(contest.strata, key);
    const least = anyWillDo || !account.hasFlushed ? 1 : allowance[key] / 2;
    return left[key] >= Math.min(firsts, least);
  });
}

/**
 * Plans a flush that holds places back for the rest of the window. A stratum's first failure may take
 * all but the last place. Others also leave one for each stratum, so that the window's end can count
 * them all, and take no more than the part of the budget that is `due`.
 */
export function planSparingFlush(
  contest: Contest,
  account: Account,
  allowance: Budget,
  due: number,
): Plan {
  const decided = new Set(account.names);
  const known = new Set([...decided, ...contest.strata.map(({ name }) => name)]).size;
  const limitAt = (reserve: number, key: keyof Budget): number => {
    if (key !== 'traces') return Math.floor((1 - reserve) * allowance[key]);
    return allowance.traces - (reserve > 0 ? known + Math.ceil(reserve * allowance.traces) : 1);
  };
  const reserveOf = (stratum: Held): number => {
    const isFirst = stratum.name === LATE || !decided.has(stratum.name);
    if (isFirst && isFavoured(stratum)) return RESERVES.urgent;
    return isFirst || isFavoured(stratum) ? RESERVES.wanted : ordinary;
  };
  const ordinary = Math.max(RESERVES.ordinary, Math.min(1 - due, MOST_HELD_BACK));
  const limited = KEYS.filter((key) => allowance[key] < Infinity);

  const needed = { ...account.spent, bytes: account.spent.bytes + envelopeOf(contest.strata) };
  const strata = contest.strata
    .sort((a, b) => reserveOf(a) - reserveOf(b))
    .filter((stratum) => {
      const after = limited.map((key) => needed[key] + contest.needOf([stratum], key).firsts);
      const fits = limited.every(
        (key, index) =>
          after[index] === needed[key] || after[index]! <= limitAt(reserveOf(stratum), key),
      );
      if (fits) limited.forEach((key, index) => (needed[key] = after[index]!));
      return fits;
    });
  const budget = mapBudget((key) => {
    if (allowance[key] === Infinity) return Infinity;
    const { all, firsts } = contest.needOf(strata.filter(isFavoured), key);
    const withFavoured = Math.min(needed[key] + all - firsts, limitAt(RESERVES.wanted, key));
    return Math.max(needed[key], withFavoured, limitAt(ordinary, key));
  });
  return { strata, budget };
}
