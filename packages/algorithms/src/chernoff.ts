export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/**
 * Returns bounds on the mean of a sum of independent coin flips that came to `count`, each wrong
 * with probability at most `risk`. They are where the Chernoff bound on a count so far out,
 * `e^(count - mean) * (mean / count)^count`, equals the risk.
 */
export function boundMean(count: number, risk: number): Bounds {
  const limit = -Math.log(risk);
  if (count === 0) return { lower: 0, upper: limit };

  const bisect = (outside: number): number => {
    let inside = count;
    for (let step = 0; step < 64; step++) {
      const mean = (inside + outside) / 2;
      if (mean - count - count * Math.log(mean / count) < limit) inside = mean;
      else outside = mean;
    }
    return outside;
  };
  return { lower: bisect(0), upper: bisect(2 * (count + limit)) };
}
