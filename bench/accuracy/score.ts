import { errorRate, p99, routeCounts } from './estimates.ts';
import { mean } from './sums.ts';
import { byPeriod, MINUTE, type Outcome, type Request, type Stored } from './traffic.ts';

/** One minute's sample is too small for a rare error rate or a p99, so they get longer periods. */
export const PERIOD_MINUTES = 10;

/** Shares and errors are fractions. An error is the mean of |estimate - truth| / truth. */
export interface Score {
  readonly storedPerMinute: number;
  /** The fullest minute, in multiples of the budget. */
  readonly worstMinute: number;
  /** Of the routes with a request in a minute, those with a stored trace from it. */
  readonly routesCovered: number;
  /** Of the routes with a failure in a minute, those with a stored failure from it. */
  readonly failingRoutesCovered: number;
  /** Of each route's count in each minute. */
  readonly routeCountError: number;
  readonly errorRateError: number;
  readonly p99Error: number;
  readonly wholeRunErrorRateError: number;
  readonly wholeRunP99Error: number;
  /** Of each kind of needle, those that were stored. NaN for traffic without any. */
  readonly slowKept: number;
  readonly typeErrorsKept: number;
  readonly unavailableKept: number;
}

type PerRoute = (traces: readonly Outcome[]) => Map<string, number>;
type Estimator = (traces: readonly Outcome[]) => number;
/** Pairs each true value with its estimate from the stored traces. */
type Comparison = (stored: readonly Stored[]) => { truth: number; estimate: number }[];

/** Works out the truth once, and returns the function that scores a sample against it. */
export function scorer(
  requests: readonly Request[],
  budget: number,
): (stored: readonly Stored[]) => Score {
  const minutes = byPeriod(requests).length;
  const routes = perRoute(requests, routeCounts);
  const failing = perRoute(requests, (traces) => routeCounts(traces.filter((t) => t.failed)));
  const errorOf = (estimator: Estimator, millis: number): ((s: readonly Stored[]) => number) => {
    const compare = perPeriod(requests, estimator, millis);
    return (stored) => relativeError(compare(stored));
  };
  const periodRate = errorOf(errorRate, PERIOD_MINUTES * MINUTE);
  const periodP99 = errorOf(p99, PERIOD_MINUTES * MINUTE);
  const [wholeRate, wholeP99] = [errorOf(errorRate, Infinity), errorOf(p99, Infinity)];
  const kept = (stored: readonly Stored[], needle: string): number => {
    const count = (some: readonly Outcome[]): number =>
      some.filter((one) => one.needle === needle).length;
    return count(stored) / count(requests);
  };

  return (stored) => ({
    storedPerMinute: stored.length / minutes,
    worstMinute: byPeriod(stored).reduce((most, { length }) => Math.max(most, length), 0) / budget,
    routesCovered: coverage(routes(stored)),
    failingRoutesCovered: coverage(failing(stored)),
    routeCountError: relativeError(routes(stored)),
    errorRateError: periodRate(stored),
    p99Error: periodP99(stored),
    wholeRunErrorRateError: wholeRate(stored),
    wholeRunP99Error: wholeP99(stored),
    slowKept: kept(stored, 'slow'),
    typeErrorsKept: kept(stored, 'TypeError'),
    unavailableKept: kept(stored, '503'),
  });
}

function perRoute(requests: readonly Request[], estimator: PerRoute): Comparison {
  const truths = byPeriod(requests).map(estimator);
  return (stored) => {
    const estimates = byPeriod(stored).map(estimator);
    return truths.flatMap((routes, minute) =>
      [...routes].map(([route, truth]) => ({
        truth,
        estimate: estimates[minute]?.get(route) ?? 0,
      })),
    );
  };
}

/** Periods whose true value is 0 have no relative error, and are left out. */
function perPeriod(requests: readonly Request[], estimator: Estimator, millis: number): Comparison {
  const truths = byPeriod(requests, millis).map(estimator);
  return (stored) => {
    const estimates = byPeriod(stored, millis).map(estimator);
    return truths
      .map((truth, period) => ({ truth, estimate: estimates[period] ?? 0 }))
      .filter(({ truth }) => truth > 0);
  };
}

function coverage(pairs: ReturnType<Comparison>): number {
  return mean(pairs.map(({ estimate }) => (estimate > 0 ? 1 : 0)));
}

function relativeError(pairs: ReturnType<Comparison>): number {
  return mean(pairs.map(({ truth, estimate }) => Math.abs(estimate - truth) / truth));
}
