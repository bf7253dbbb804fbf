import { OVERFLOW_STRATUM } from '@otel-reservoir/algorithms/internal';

/** Where failures go once `maxStrata` is reached, so that healthy traffic cannot drown them. */
export const FAILURE_OVERFLOW_STRATUM = `${OVERFLOW_STRATUM} error`;
/** Its share is so large that it is served before all others, which keep their last places. */
export const PRIORITY_STRATUM = '(priority)';
export const EXTRA_STRATA: readonly string[] = [FAILURE_OVERFLOW_STRATUM, PRIORITY_STRATUM];

// The standings of strata. When room is short, those of one standing do not compete with another's.
export const ORDINARY = 'ordinary';
export const FAILING = 'failing';
export const PRIORITY = 'priority';

export function standingOf(name: string, seen: number, failures: number): string {
  return name === PRIORITY_STRATUM ? PRIORITY : failures >= seen ? FAILING : ORDINARY;
}
