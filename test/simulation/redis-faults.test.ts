// Something goes wrong at each step of a decision in turn. These tests know no key or script.
import { expect, it } from 'vitest';
import { firstOrAll } from '../support/form.ts';
import { describeWithRedis } from '../support/redis.ts';
import { useClockedRedis, type Reach } from './clocked-redis.ts';
import { hasWon } from './ledger.ts';
import { scene, spread, totalOf } from './scenes.ts';
import { play } from './stage.ts';

const redis = useClockedRedis();
const WINDOW = 10_000;

/**
 * Three members serve 300 requests in each of three windows, with a budget of 30. From the end of
 * the second, `onCall` is told of each call to Redis for half a window, and says how it ends.
 */
async function disturbed(onCall: (member: number, call: number) => Reach) {
  const fleet = { settleMillis: 500, timeoutMillis: 2000 };
  const setting = { strata: 'none', windowMillis: WINDOW, budget: { tracesPerWindow: 30 }, fleet };
  const script = scene(0, setting, (stage) => {
    let calls = 0;
    const replicas = [0, 1, 2].map((member) => {
      const get = () =>
        Math.floor(stage.timeline.now / (WINDOW / 2)) === 4 ? onCall(member, calls++) : 'up';
      return Object.defineProperty(stage.join('shop'), 'redis', { get });
    });
    for (const start of [0, WINDOW, 2 * WINDOW])
      spread(stage, 300, [start, start + 9000], (i) => ({ replica: replicas[i % 3], route: '/' }));
  });
  const ledger = await play({ ...script, until: 3.5 * WINDOW }, 1, redis());
  const windows = Map.groupBy(ledger.requests, ({ spans }) => ledger.windowOf(spans[0].end));
  // The fleet is back to normal in the next window.
  expect(windows.get(2).filter(hasWon)).toHaveLength(30);
  expect(totalOf(windows.get(2))).toBeCloseTo(300, 6);
  const stored = windows.get(1).filter(hasWon);
  expect(new Set(stored.map(({ process }) => process)).size).toBe(3);
  return windows.get(1);
}

const CALLS = firstOrAll(3, [4, 1, 6, 0, 2, 3, 5, 7, 8, 9, 10, 11]);

describeWithRedis('a decision', () => {
  it.each(CALLS)(
    'costs one share at most if the member that makes call %i falls silent',
    async (fatal) => {
      let silent: number;
      const requests = await disturbed((member, call) => {
        if (call === fatal) silent = member;
        return member === silent ? 'silent' : 'up';
      });
      expect(requests.filter(hasWon).length).toBeLessThanOrEqual(40);
      // The total is an estimate if the verdict counted the silent member's requests too.
      expect(Math.abs(totalOf(requests) - 300)).toBeLessThan(100);
    },
  );

  const spoilHashes = `
    for _, key in ipairs(redis.call('KEYS', 'otel-reservoir:*')) do
      if redis.call('TYPE', key).ok == 'hash' then
        for _, field in ipairs(redis.call('HKEYS', key)) do redis.call('HSET', key, field, '{"') end
      end
    end`;
  const DAMAGE = {
    loses: () => redis().raw.flushall(),
    corrupts: () => redis().raw.eval(spoilHashes, 0),
  };

  it.each(CALLS.flatMap((call) => Object.keys(DAMAGE).map((damage) => [damage, call])))(
    'costs a share for each member at most if Redis %s its data before call %i',
    async (damage, fatal) => {
      const requests = await disturbed((_, call) => {
        if (call === fatal) void DAMAGE[damage]();
        return 'up';
      });
      expect(requests.filter(hasWon).length).toBeLessThanOrEqual(50);
      expect(Math.abs(totalOf(requests) - 300)).toBeLessThan(100);
    },
  );
});
