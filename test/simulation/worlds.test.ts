// Draws worlds, and checks the promises on what they export. The README has the variables.
import { describe, expect, it } from 'vitest';
import { hasRedisServer } from '../../bench/support/redis-server.ts';
import { quickOrLong } from '../support/form.ts';
import { biasesOf } from './bias.ts';
import { breachesOf } from './checks/index.ts';
import { useClockedRedis } from './clocked-redis.ts';
import { scriptOf } from './script.ts';
import { play } from './stage.ts';
import { describeWorld, drawWorld } from './world.ts';

const { SIMULATION_SEED, SIMULATION_WORLDS } = process.env;
const redis = useClockedRedis();
const hasRedis = hasRedisServer();

/** Makes a test of each world. `find` returns what is wrong in it. */
function inWorlds(count: number, find: (run) => Promise<string[]>) {
  const length = Number(SIMULATION_WORLDS ?? (SIMULATION_SEED ? 1 : count));
  for (let i = 0; i < length; i++) {
    const world = drawWorld(Number(SIMULATION_SEED ?? 1) + i);
    it.skipIf(world.setting.fleet && !hasRedis)(
      `world ${world.seed}`,
      { timeout: 1_800_000 },
      async () => {
        const found = await find((seed = world.seed) => play(scriptOf(world), seed, redis()));
        if (found.length > 0) expect.fail([...found, describeWorld(world)].join('\n'));
      },
    );
  }
}

describe('the promises hold', () => {
  inWorlds(quickOrLong(24, 400), async (run) => breachesOf(await run()));
});

describe('sums are unbiased', () => {
  inWorlds(quickOrLong(1, 20), (run) => biasesOf(run, 16));
});
