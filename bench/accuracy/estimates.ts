// The estimators. Every contender gets the same ones, and so does the full traffic, for the truth.
import { sum, totalsBy } from './sums.ts';
import type { Outcome } from './traffic.ts';

/** A stored trace, or a request, which counts once. */
type Counted = Outcome & { readonly count?: number };

const countOf = ({ count = 1 }: Counted): number => count;

export function routeCounts(traces: readonly Counted[]): Map<string, number> {
  return totalsBy(traces, ({ route }) => route, countOf);
}

/** Estimated failures over estimated requests; 0 without traces. */
export function errorRate(traces: readonly Counted[]): number {
  const failures = sum(traces.filter(({ failed }) => failed).map(countOf));
  return failures === 0 ? 0 : failures / sum(traces.map(countOf));
}

/** The lowest latency that no more than 1% of the estimated requests exceed; 0 without traces. */
export function p99(traces: readonly Counted[]): number {
  // The allowance keeps rounding in the sum from deciding when exactly 1% lies above.
  let room = (sum(traces.map(countOf)) / 100) * (1 + 1e-9);
  const slowestFirst = traces.toSorted((a, b) => b.latencyMillis - a.latencyMillis);
  return slowestFirst.find((trace) => (room -= countOf(trace)) < 0)?.latencyMillis ?? 0;
}
