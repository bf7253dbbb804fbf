import { scorer } from '../accuracy/score.ts';
import { sum } from '../accuracy/sums.ts';
import { MINUTE, type Request, type Stored } from '../accuracy/traffic.ts';
import { spread } from '../support/report.ts';
import type { Run } from './one-service.ts';
import { BUDGET, minuteOf, NEW_FAILURE } from './traffic.ts';

export function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(0)}%`;
}

export function cpuOf({ usage }: Run): number {
  return usage.appSeconds + usage.collectorSeconds;
}

/** Returns how far behind the plan the slowest hundredth of the answers came. */
export function lagMillis({ answers }: Run): number {
  const sorted = answers.map(({ lateMillis }) => lateMillis).sort((a, b) => a - b);
  return sorted[Math.floor(0.99 * sorted.length)]!;
}

/** Returns one column of the table, by the rows' headings. The warm-up is not scored. */
export function figuresOf(run: Run, traffic: readonly Request[]): Record<string, string> {
  const requests = afterWarmUp(traffic);
  const stored = afterWarmUp(
    run.traces.flatMap(({ index, count }) => (traffic[index] ? { ...traffic[index], count } : [])),
  );
  const score = scorer(requests, BUDGET)(stored);
  const kept = (needle: string): string =>
    [stored, requests].map((all) => all.filter((one) => one.needle === needle).length).join(' of ');
  const errorOf = (counts: (one: Request | Stored) => boolean): string => {
    const estimate = sum(stored.filter(counts).map(({ count }) => count));
    return `${(100 * Math.abs(estimate / requests.filter(counts).length - 1)).toFixed(1)}%`;
  };
  const perRequest = (amount: number): string => (amount / requests.length).toFixed(0);
  const { appSeconds, collectorSeconds, bytes } = run.usage;
  const waits = secondsToOpen(run, traffic);
  const found = waits.filter(Number.isFinite);

  return {
    'Traces stored in a window, on average': score.storedPerMinute.toFixed(0),
    'In the fullest window': (score.worstMinute * BUDGET).toFixed(0),
    'Kept: the very slow request': kept('slow'),
    'Kept: the `TypeError` among timeouts': kept('TypeError'),
    'Kept: the 503s among handled 404s': kept('503'),
    'Routes with a trace, each window': percent(score.routesCovered),
    "Error of a route's count in a window": percent(score.routeCountError),
    "Error of the run's count of requests": errorOf(() => true),
    "Error of the run's count of failures": errorOf(({ failed }) => failed),
    'New kinds of failure that were stored': `${found.length} of ${waits.length}`,
    'Seconds until one can be opened': found.length > 0 ? spread(found, 1) : 'Never',
    'CPU for a request, µs: app + Collector': [appSeconds, collectorSeconds]
      .map((seconds) => perRequest(seconds * 1e6))
      .join(' + '),
    'Peak memory, MiB: app + Collector': `${run.appMiB.toFixed(0)} + ${run.collectorMiB.toFixed(0)}`,
    'Bytes that leave the app for a request': perRequest(bytes),
  };
}

function afterWarmUp<T extends Request>(all: readonly T[]): T[] {
  return all
    .filter((one) => minuteOf(one) > 0)
    .map((one) => ({ ...one, atMillis: one.atMillis - MINUTE }));
}

/** For each new kind, this is the time from its first answer to its first stored trace, if any. */
function secondsToOpen({ answers, traces }: Run, traffic: readonly Request[]): number[] {
  const kinds = new Set(traffic.map(({ errorType }) => errorType));
  return [...kinds]
    .filter((kind) => kind?.startsWith(NEW_FAILURE))
    .map((kind) => {
      const isOfKind = (index: number): boolean => traffic[index]?.errorType === kind;
      const failed = answers.filter((_, index) => isOfKind(index)).map(({ atMillis }) => atMillis);
      const arrived = traces.filter(({ index }) => isOfKind(index)).map((one) => one.arrivedMillis);
      return (Math.min(...arrived) - Math.min(...failed)) / 1000;
    });
}
