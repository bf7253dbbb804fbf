import { OVERFLOW_STRATUM, type Room } from '@otel-reservoir/algorithms/internal';
import { FAILED, HANDLED, SOMEWHAT_SLOW } from '../policy/auto.ts';
import {
  FAILING,
  HANDLING,
  PRIORITY_STRATUM,
  standingFor,
  type OutcomePlacement,
} from './stratum-names.ts';

/**
 * The rooms of `autoStrata()`. Routes with a kind of failure have one room, and the overflows that
 * keep only the kind have another, so that a rare kind finds a name when a common one is on every route.
 */
const ROOMS = {
  ordinary: { names: 0.56, places: 0.03 },
  failing: { names: 0.12, places: 0.06 },
  failingKinds: { names: 0.1, places: 0.03 },
  handling: { names: 0.05, places: 0.01 },
  handlingKinds: { names: 0.05, places: 0 },
  somewhatSlow: { names: 0.04, places: 0 },
  slow: { names: 0.08, places: 0.04 },
  /** The last overflow of each class and band. They are few, so they nearly always fit. */
  overflows: { names: 0.5, places: 0.02 },
} satisfies Record<string, Room>;

/** How many times an ordinary route's share a stratum gets. An ordinary overflow stands for many. */
const FAVOURS = { failing: 4, handling: 1, slow: 8, ordinary: 5 };

/** No other room's places are safe from it. */
export const PRIORITY_PLACEMENT: OutcomePlacement = {
  name: PRIORITY_STRATUM,
  room: { names: 1, places: 1 },
};

const ORDINARY_OVERFLOW: OutcomePlacement = {
  name: OVERFLOW_STRATUM,
  outcome: '',
  room: ROOMS.ordinary,
  favour: FAVOURS.ordinary,
};

/**
 * Where a stratum of `autoStrata()` belongs. If it cannot have its name, it gives up its route, and
 * then its kind: `shop GET /items error TypeError`, `(overflow) error TypeError`, `(overflow) error`.
 */
export function placementOf(name: string, outcome: string): OutcomePlacement {
  if (name === OVERFLOW_STRATUM) return ORDINARY_OVERFLOW;
  if (outcome === '') return { name, outcome, room: ROOMS.ordinary, overflow: ORDINARY_OVERFLOW };
  const overflow = overflowFor(outcome);
  if (name === overflow.name) return overflow;
  if (outcome === SOMEWHAT_SLOW) {
    // Most routes have such a tail. It rejoins its route if it can, which keeps that count exact.
    const parent = name.replace(` ${outcome}`, '');
    return { name, outcome, room: ROOMS.somewhatSlow, parent, overflow };
  }
  return { name, outcome, room: ROOMS[standingFor(outcome)], favour: overflow.favour, overflow };
}

function overflowFor(outcome: string): OutcomePlacement {
  const standing = standingFor(outcome);
  const own = { name: `${OVERFLOW_STRATUM} ${outcome}`, outcome, favour: FAVOURS[standing] };
  if (standing === FAILING && outcome !== FAILED)
    return { ...own, room: ROOMS.failingKinds, overflow: overflowFor(FAILED) };
  if (standing === HANDLING && outcome !== HANDLED)
    return { ...own, room: ROOMS.handlingKinds, overflow: overflowFor(HANDLED) };
  return { ...own, room: ROOMS.overflows, overflow: ORDINARY_OVERFLOW };
}
