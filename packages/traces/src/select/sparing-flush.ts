import { COSTS, type Budget } from '../model/budget.ts';
import { sizeOf } from '../model/segment.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import type { CostStratum } from './fit-cost.ts';
import type { Round, RoundStratum } from './round.ts';
import { PRIORITY_STRATUM } from './stratum-names.ts';
import type { WindowAccount } from './window-account.ts';

/** The part of the budget that a stratum must leave to later traces, by how much it has had. */
const RESERVES = {
  /** The first failure or priority trace of its stratum. */
  urgent: 0,
  /** The first of any other stratum, further failures, and late spans. */
  wanted: 0.1,
  ordinary: 0.25,
};

export interface FlushPlan {
  /** The strata to decide now, with the places that each gets. The others wait. */
  readonly places: Map<RoundStratum, number>;
  readonly late: boolean;
}

/**
 * What a flush may export while it holds places back for the rest of the window. A stratum's first
 * failure may take all but the last place. Others also leave one for each stratum, so that the
 * window's end can count them all. No key has a say, which keeps the counts unbiased.
 *
 * `left` is what is unspent of `allowance`.
 */
export function planSparingFlush(
  round: Round,
  account: WindowAccount,
  allowance: Budget,
  left: Budget,
): FlushPlan {
  const { strata } = round.reservoir;
  const known = account.strata.size + strata.filter(({ name }) => !account.strata.has(name)).length;
  const rest = { ...left };
  const affords = ({ held }: CostStratum<TraceRecord>, reserve: number): boolean => {
    const costs = COSTS.filter((cost) => allowance[cost] < Infinity).map((cost) => {
      const size = held.entries.reduce((total, { item }) => total + sizeOf(item, cost), 0);
      return { cost, size };
    });
    const fits = costs.every(({ cost, size }) => rest[cost] - size >= reserve * allowance[cost]);
    if (fits) for (const { cost, size } of costs) rest[cost] -= size;
    return fits;
  };

  const places = new Map<RoundStratum, number>();
  const unaffordable = new Set<RoundStratum>();
  const reserveOf = (stratum: RoundStratum): number => {
    const first = !account.strata.has(stratum.name) && !places.has(stratum);
    const failing =
      stratum.name === PRIORITY_STRATUM || round.totalsOf(stratum).failures === stratum.seen;
    return first && failing
      ? RESERVES.urgent
      : first || failing
        ? RESERVES.wanted
        : RESERVES.ordinary;
  };
  const grant = (stratum: RoundStratum, reserve: number): boolean => {
    const granted = places.get(stratum) ?? 0;
    if (granted === stratum.places || reserveOf(stratum) > reserve) return false;
    if (rest.traces <= (reserve > 0 ? known + Math.ceil(reserve * allowance.traces) : 1))
      return false;
    if (granted === 0 && (unaffordable.has(stratum) || !affords(stratum, reserve))) {
      unaffordable.add(stratum);
      return false;
    }
    places.set(stratum, granted + 1);
    rest.traces--;
    return true;
  };
  for (const reserve of Object.values(RESERVES)) {
    // Each pass gives one more place to every stratum that may have it.
    for (let open = strata; open.length > 0;) open = open.filter((one) => grant(one, reserve));
  }
  return { places, late: affords(round.late, RESERVES.wanted) };
}
