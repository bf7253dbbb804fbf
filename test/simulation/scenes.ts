// What the fixed scenarios share.
import { expect } from 'vitest';
import { sum } from '../support/statistics.ts';
import { breachesOf } from './checks/index.ts';
import type { ClockedRedis } from './clocked-redis.ts';
import { countOf, rootOf, type Request, type Setting } from './ledger.ts';
import { play, type Script, type Stage } from './stage.ts';
import type { Visit } from './visit.ts';

export const MINUTE = 60_000;

/** A script with `auto` and a budget of 100 a minute, which ends once its last minute is decided. */
export function scene(
  minutes: number,
  setting: Partial<Setting>,
  direct: Script['direct'],
): Script {
  return {
    setting: { windowMillis: MINUTE, strata: 'auto', budget: { tracesPerWindow: 100 }, ...setting },
    until: minutes * MINUTE + 15_000,
    direct,
  };
}

/** Plays a script, which must keep every promise. */
export async function playKept(script: Script, redis?: ClockedRedis) {
  const ledger = await play(script, 1, redis);
  expect.soft(breachesOf(ledger)).toEqual([]);
  return ledger;
}

/** Sends requests at even intervals. */
export function spread(
  stage: Stage,
  count: number,
  [from, to]: number[],
  visit: (i: number) => Visit,
) {
  for (let i = 0; i < count; i++) stage.request(from + ((to - from) * i) / count, visit(i));
}

export const totalOf = (requests: Request[]) => sum(requests.map(rootOf).map(countOf));
