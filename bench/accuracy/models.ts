// Our models of rival samplers. Neither is a published package.
import type { Random } from 'otel-reservoir/algorithms';
import { sum, totalsBy } from './sums.ts';
import { byPeriod, type Request, type Stored } from './traffic.ts';

type Counts = ReadonlyMap<string, number>;
type Odds = (key: string) => number;

/** The traces that a cap of `budget` a minute stores in all. Every rival is tuned to this. */
export function cappedVolume(requests: readonly Request[], budget: number): number {
  return sum(byPeriod(requests).map((minute) => Math.min(minute.length, budget)));
}

/**
 * Keeps each minute's first `budget` requests. A limiter has no probability to report, so it is
 * granted the minute's true total, and each trace counts for `seen / kept`.
 */
export function firstCome(requests: readonly Request[], budget: number): Stored[] {
  return byPeriod(requests).flatMap((minute) => {
    const kept = minute.slice(0, budget);
    return kept.map((request) => ({ ...request, count: minute.length / kept.length }));
  });
}

/**
 * Samples each key at the rate that would have stored `goal` of its traces in the previous minute,
 * and keeps all of a key that was absent then. Each trace counts for one over its probability.
 *
 * It is helped twice: the goal is tuned with hindsight so that it expects to store `volume` traces
 * in all, and the first minute's rates come from that minute itself.
 */
export function learnedRates(
  requests: readonly Request[],
  keyOf: (request: Request) => string,
  volume: number,
  random: Random,
): Stored[] {
  const minutes = byPeriod(requests);
  const counts = minutes.map((minute) => totalsBy(minute, keyOf));
  const oddsIn = (minute: number, goal: number): Odds =>
    fairOdds(counts[Math.max(0, minute - 1)]!, goal);
  const expectedVolume = (goal: number): number =>
    sum(
      counts.map((current, minute) => {
        const odds = oddsIn(minute, goal);
        return sum([...current].map(([key, count]) => count * odds(key)));
      }),
    );
  const goal = solve(expectedVolume, volume, requests.length);

  return minutes.flatMap((minute, index) => {
    const odds = oddsIn(index, goal);
    return minute.flatMap((request) => {
      const probability = odds(keyOf(request));
      return random() < probability ? [{ ...request, count: 1 / probability }] : [];
    });
  });
}

/** Shares `goal` traces equally among keys, and passes on what the quiet ones cannot use. */
export function fairOdds(counts: Counts, goal: number): Odds {
  let [left, keys] = [goal, counts.size];
  for (const count of [...counts.values()].sort((a, b) => a - b)) {
    if (count > left / keys) break;
    left -= count;
    keys--;
  }
  const level = keys > 0 ? left / keys : Infinity;
  return (key) => (counts.has(key) ? Math.min(1, level / counts.get(key)!) : 1);
}

/** Where a rising function reaches `target`, between 0 and `high`, by bisection. */
function solve(rising: (x: number) => number, target: number, high: number): number {
  let low = 0;
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < target) low = middle;
    else high = middle;
  }
  return high;
}
