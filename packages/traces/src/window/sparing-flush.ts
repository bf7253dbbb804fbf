import type { SmallestKeys } from '@otel-reservoir/algorithms/internal';
import { COSTS, type Budget } from '../config/budget.ts';
import type { Account } from './account.ts';
import type { Contender } from './candidate.ts';
import { sum } from './cost-fit.ts';
import type { Round, RoundEntrant } from './round.ts';
import { ORDINARY } from './stratum-names.ts';

/** The part of the budget that a stratum must leave to later traces, by how much it has had. */
const RESERVES = {
  /** The first failure or priority trace of its stratum. */
  urgent: 0,
  /** The first of any other stratum, further failures, and late spans. */
  wanted: 0.1,
  ordinary: 0.25,
};

export interface FlushPlan<T> {
  /** The strata to decide now, with the places that each gets. The others wait. */
  readonly places: Map<RoundEntrant<T>, number>;
  readonly late: boolean;
}

/**
 * What a flush may export while it holds places back for the rest of the window. A stratum's first
 * failure may take all but the last place. Others also leave one for each stratum, so that the
 * window's end can count them all. No key has a say, which keeps the counts unbiased.
 */
export function planSparingFlush<T extends Contender>(
  round: Round<T>,
  account: Account,
  allowance: Budget,
): FlushPlan<T> {
  const { strata } = round;
  const known = account.strata.size + strata.filter(({ name }) => !account.strata.has(name)).length;
  const left = account.left(allowance);
  left.bytes -= round.overhead('bytes');
  const affords = (held: SmallestKeys<T>, reserve: number): boolean => {
    const costs = COSTS.filter((cost) => allowance[cost] < Infinity).map((cost) => ({
      cost,
      size: sum(held.entries, ({ item }) => item.sizeIn(cost)),
    }));
    const fits = costs.every(({ cost, size }) => left[cost] - size >= reserve * allowance[cost]);
    if (fits) for (const { cost, size } of costs) left[cost] -= size;
    return fits;
  };

  const places = new Map<RoundEntrant<T>, number>();
  const unaffordable = new Set<RoundEntrant<T>>();
  const reserveOf = (stratum: RoundEntrant<T>): number => {
    const first = !account.strata.has(stratum.name) && !places.has(stratum);
    const favoured = stratum.standing !== ORDINARY;
    if (first && favoured) return RESERVES.urgent;
    return first || favoured ? RESERVES.wanted : RESERVES.ordinary;
  };
  const grant = (stratum: RoundEntrant<T>, reserve: number): boolean => {
    const granted = places.get(stratum) ?? 0;
    if (granted === stratum.places || reserveOf(stratum) > reserve) return false;
    if (left.traces <= (reserve > 0 ? known + Math.ceil(reserve * allowance.traces) : 1))
      return false;
    if (granted === 0 && (unaffordable.has(stratum) || !affords(stratum.held, reserve))) {
      unaffordable.add(stratum);
      return false;
    }
    places.set(stratum, granted + 1);
    left.traces--;
    return true;
  };
  for (const reserve of Object.values(RESERVES)) {
    // Each pass gives one more place to every stratum that may have it.
    for (let open = strata; open.length > 0;) open = open.filter((one) => grant(one, reserve));
  }
  return { places, late: affords(round.late, RESERVES.wanted) };
}
