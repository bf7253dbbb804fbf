import { expect, it } from 'vitest';
import { IMPORT, runApp, strataOf } from '../support/app.ts';
import type { Project } from '../support/install.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';

export function testFleet(project: Project) {
  describeWithRedis('with a Redis URL', () => {
    it('shares one budget between processes that end by themselves, untraced', async () => {
      const { url } = await startRedis();
      const run = () =>
        runApp(project, [...IMPORT, 'apps/worker.mjs'], {
          OTEL_RESERVOIR_REDIS_URL: url,
          OTEL_RESERVOIR_TRACES_PER_WINDOW: '50',
        });
      const runs = [await run(), await run()];
      expect(runs).toMatchObject(Array(2).fill({ code: 0, stderr: '' }));
      // The first to leave takes half of the budget, and the second a third of the rest.
      expect(strataOf(...runs.map(({ receiver }) => receiver))).toEqual({ '': [33, 84] });
    });
  });
}
