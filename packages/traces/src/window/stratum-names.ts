import { OVERFLOW_STRATUM, type Placement } from '@otel-reservoir/algorithms/internal';
import { FAILED, HANDLED, SOMEWHAT_SLOW } from '../policy/auto.ts';

/** Where failures go once `maxStrata` is reached, so that healthy traffic cannot drown them. */
export const FAILURE_OVERFLOW_STRATUM = `${OVERFLOW_STRATUM} error`;
/** Its share is so large that it is served before all others, which keep their last places. */
export const PRIORITY_STRATUM = '(priority)';
export const EXTRA_STRATA: readonly string[] = [FAILURE_OVERFLOW_STRATUM, PRIORITY_STRATUM];

export interface OutcomePlacement extends Placement {
  /** Under `autoStrata()`, what the stratum's requests have in common. */
  readonly outcome?: string;
}

// The standings of strata. When room is short, those of one standing do not compete with another's.
export const ORDINARY = 'ordinary';
export const FAILING = 'failing';
export const HANDLING = 'handling';
export const SLOW = 'slow';
export const PRIORITY = 'priority';

/** The standing of an outcome of `autoStrata()`. A request that was only somewhat slow is ordinary. */
export function standingFor(
  outcome: string,
): typeof ORDINARY | typeof FAILING | typeof HANDLING | typeof SLOW {
  if (outcome === '' || outcome === SOMEWHAT_SLOW) return ORDINARY;
  return outcome.startsWith(FAILED) ? FAILING : outcome.startsWith(HANDLED) ? HANDLING : SLOW;
}

/** A stratum without an outcome is failing if all its requests had an error. */
export function standingOf(
  { name, outcome }: OutcomePlacement,
  seen: number,
  failures: number,
): string {
  if (name === PRIORITY_STRATUM) return PRIORITY;
  if (outcome !== undefined) return standingFor(outcome);
  return failures >= seen ? FAILING : ORDINARY;
}
