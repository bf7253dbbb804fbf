// These probabilities are worked out from the definitions, by methods the library does not use.
import { asSet, type Law, ones, range, sum } from './support.ts';

/** Enumerates k draws, each in proportion to weight. `label` says which sequences count as one. */
export function drawLaw(weights: number[], k: number, label = asSet, replace = false): Law {
  const law: Law = new Map();
  const extend = (drawn: number[], p: number) => {
    if (drawn.length === k) return void law.set(label(drawn), (law.get(label(drawn)) ?? 0) + p);
    const left = range(weights.length).filter((item) => replace || !drawn.includes(item));
    const total = sum(left.map((item) => weights[item]));
    for (const item of left) extend([...drawn, item], (p * weights[item]) / total);
  };
  extend([], 1);
  return law;
}

export const subsetLaw = (n: number, k: number) => drawLaw(ones(n), k);

export const inclusionLaw = (probabilities: number[]): Law =>
  new Map(probabilities.map((p, item) => [String(item), p]));

/** Returns `min(1, c * weight)`, with c found by bisection so that they add up to k. */
export function proportional(weights: number[], k: number) {
  const at = (c: number) => weights.map((weight) => Math.min(1, c * weight));
  let [low, high] = [0, 2 / Math.min(...weights)];
  for (let step = 0; step < 200; step++) {
    const c = (low + high) / 2;
    if (sum(at(c)) <= k) low = c;
    else high = c;
  }
  return at(low);
}

/**
 * Integrates, over an item's own u, the chance that fewer than k others have a smaller u / weight.
 */
export function priorityInclusion(weights: number[], k: number) {
  const steps = 2000;
  const keptAt = (item: number, u: number) => {
    let ahead = [1, ...range(k - 1).map(() => 0)];
    for (const weight of weights.filter((_, other) => other !== item)) {
      const p = Math.min(1, (weight * u) / weights[item]);
      ahead = ahead.map((mass, count, all) => mass * (1 - p) + (all[count - 1] ?? 0) * p);
    }
    return sum(ahead);
  };
  return weights.map(
    (_, item) => sum(range(steps, 0.5).map((i) => keptAt(item, i / steps))) / steps,
  );
}
