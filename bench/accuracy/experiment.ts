import { seededRandom, type Random } from 'otel-reservoir/algorithms';
import type { Contender } from './contenders.ts';
import { scorer, type Score } from './score.ts';
import { byPeriod, type Outcome, type Request } from './traffic.ts';

export interface Plan {
  readonly traffic: (random: Random) => readonly Request[];
  readonly contenders: readonly Contender[];
  readonly budget: number;
  readonly seeds: number;
  readonly onSeed?: (seed: number, requests: number) => void;
}

export interface Result {
  readonly contender: Contender;
  /** One for each seed. */
  readonly scores: Score[];
  /** With the first seed. */
  storedByMinute: number[];
}

export interface Experiment {
  /** With the first seed. */
  readonly requestsByMinute: readonly number[];
  readonly results: readonly Result[];
}

/** For each seed, makes one traffic and lets every contender sample it. */
export async function runExperiment({
  traffic,
  contenders,
  budget,
  seeds,
  onSeed,
}: Plan): Promise<Experiment> {
  const results = contenders.map((contender): Result => ({
    contender,
    scores: [],
    storedByMinute: [],
  }));
  let requestsByMinute: number[] = [];

  for (let seed = 1; seed <= seeds; seed++) {
    const random = seededRandom(seed);
    const requests = traffic(random);
    onSeed?.(seed, requests.length);
    if (seed === 1) requestsByMinute = countByMinute(requests);
    const score = scorer(requests, budget);
    for (const result of results) {
      const stored = await result.contender.sample(requests, budget, random);
      result.scores.push(score(stored));
      if (seed === 1) result.storedByMinute = countByMinute(stored);
    }
  }
  return { requestsByMinute, results };
}

function countByMinute(items: readonly Outcome[]): number[] {
  return byPeriod(items).map(({ length }) => length);
}
