import { seededRandom, type Random, type Reservoir } from 'otel-reservoir/algorithms';
import { frequencyZ } from '../../../test/support/statistics.ts';

export { meanZ, sum, Z_LIMIT } from '../../../test/support/statistics.ts';

/** Each outcome's probability. */
export type Law = Map<string, number>;
export type Create<T = number> = (size: number, random: Random) => Reservoir<T>;

export const FAST_CHECK = { seed: 1, numRuns: 100 };
/** The largest value a source may return. */
export const ALMOST_ONE = 1 - 2 ** -53;

export const ones = (count: number): number[] => Array(count).fill(1);
export const range = (count: number, from = 0) => ones(count).map((_, index) => from + index);
export const ascending = (items: number[]) => items.toSorted((a, b) => a - b);
export const asSet = (items: number[]) => ascending(items).join();
export const viaJson = <T>(value: T) => JSON.parse(JSON.stringify(value));

/** Adds the items `from`, `from + 1`, ... with these weights. */
export function feed<R extends Reservoir<number>>(reservoir: R, weights: number[], from = 0) {
  weights.forEach((weight, index) => reservoir.add(from + index, weight));
  return reservoir;
}

/** Repeats a trial on one long random stream. */
export function repeat<T>(trials: number, trial: (random: Random) => T) {
  const random = seededRandom(2024);
  return range(trials).map(() => trial(random));
}

/**
 * The most standard errors by which any outcome's frequency misses its probability, or infinity if
 * an impossible one occurs. A trial may have several outcomes, such as the items it includes.
 */
export function worstZ(law: Law, trials: number, trial: (random: Random) => string | string[]) {
  const hits = new Map<string, number>();
  const tally = (outcome: string) => hits.set(outcome, (hits.get(outcome) ?? 0) + 1);
  for (const result of repeat(trials, trial)) {
    if (typeof result === 'string') tally(result);
    else result.forEach(tally);
  }
  if ([...hits.keys()].some((outcome) => !law.has(outcome))) return Infinity;
  return Math.max(...[...law].map(([name, p]) => frequencyZ(hits.get(name) ?? 0, trials, p)));
}

export function scripted(values: number[]): Random {
  const left = [...values];
  return () => left.shift() ?? NaN;
}

export function counting(source: Random) {
  const random = () => (random.draws++, source());
  random.draws = 0;
  return random;
}
