import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { SetUpName } from './set-ups.ts';

const TRACES_PER_ROUND = 200_000;
const TURNS_PER_ROUND = 20;
const WARM_UP_ROUNDS = 2;

interface Totals {
  cpuMicros: number;
  exported: number;
}

export type Round = Record<SetUpName, { nanosPerSpan: number; exported: number }>;

/** Each set-up has its own process. They take short turns, so that a change in the machine's speed hits all alike. */
export async function measureRounds(names: SetUpName[], count: number): Promise<Round[]> {
  const runs = names.map((name) => ({
    name,
    child: fork(new URL('measure.ts', import.meta.url), [name]),
    totals: [] as Totals[],
  }));
  for (let round = 0; round < WARM_UP_ROUNDS + count; round++) {
    console.error(`round ${round + 1} of ${WARM_UP_ROUNDS + count}`);
    for (let turn = 0; turn < TURNS_PER_ROUND; turn++) {
      for (const { child, totals } of turn % 2 === 0 ? runs : runs.toReversed())
        totals[round] = await takeTurn(child);
    }
  }
  for (const { child } of runs) child.disconnect();

  return Array.from({ length: count }, (_, round) => {
    const costs = runs.map(({ name, totals }) => {
      const [before, after] = totals.slice(WARM_UP_ROUNDS + round - 1) as [Totals, Totals];
      const nanosPerSpan = (1000 * (after.cpuMicros - before.cpuMicros)) / (5 * TRACES_PER_ROUND);
      return [name, { nanosPerSpan, exported: after.exported - before.exported }];
    });
    return Object.fromEntries(costs) as Round;
  });
}

async function takeTurn(child: ChildProcess): Promise<Totals> {
  child.send(TRACES_PER_ROUND / TURNS_PER_ROUND);
  return ((await once(child, 'message')) as [Totals])[0];
}
