import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { SetUpName } from './set-ups.ts';

/** Two windows, of 5 spans a trace. */
const TRACES_PER_PHASE = 400_000;
const TURNS_PER_PHASE = 40;

interface Totals {
  cpuMicros: number;
  exported: number;
}

export type Round = Record<SetUpName, { nanosPerSpan: number; exported: number }>;

/**
 * Warms each set-up in a new process, then measures it. Processes of the very same code differ by
 * several percent in what the compiler and the collector make of it, so no round reuses one.
 */
export async function measureRound(names: SetUpName[]): Promise<Round> {
  const children = names.map((name) => fork(new URL('measure.ts', import.meta.url), [name]));
  const warm = await runPhase(children);
  const done = await runPhase(children);
  for (const child of children) child.disconnect();

  const costs = children.map((child, index) => {
    const [before, after] = [warm.get(child)!, done.get(child)!];
    const nanosPerSpan = (1000 * (after.cpuMicros - before.cpuMicros)) / (5 * TRACES_PER_PHASE);
    return [names[index], { nanosPerSpan, exported: after.exported - before.exported }];
  });
  return Object.fromEntries(costs) as Round;
}

/** The processes take short turns, so that a change in the machine's speed hits all alike. */
async function runPhase(children: ChildProcess[]): Promise<Map<ChildProcess, Totals>> {
  const totals = new Map<ChildProcess, Totals>();
  for (let turn = 0; turn < TURNS_PER_PHASE; turn++) {
    for (const child of turn % 2 === 0 ? children : children.toReversed()) {
      child.send(TRACES_PER_PHASE / TURNS_PER_PHASE);
      totals.set(child, ((await once(child, 'message')) as [Totals])[0]);
    }
  }
  return totals;
}
