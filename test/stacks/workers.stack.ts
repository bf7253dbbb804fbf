import { expect, it, onTestFinished } from 'vitest';
import { startRedisServer } from '../../bench/support/redis-server.ts';
import { runApp, startApp } from '../support/app.ts';
import { recipeStart } from './support/recipes.ts';
import { brokenSpans, stack, outcomesOf } from './support/stack.ts';

it('BullMQ has a stratum for each job name, and a job that throws is a failure', async () => {
  const redis = await startRedisServer();
  onTestFinished(redis.stop);
  const { args, variables } = recipeStart('Workers');
  const REDIS_PORT = String(redis.port);
  const worker = await startApp(stack('bullmq'), args, { ...variables, REDIS_PORT });
  expect(await runApp(stack('bullmq'), ['producer.mjs'], { REDIS_PORT })).toMatchObject({
    code: 0,
  });
  expect((await worker.signal()).stderr).toBe('');

  const { stored, counts, traces } = outcomesOf(worker);
  const rare = { 'shop process emails invoice ok': 5, 'shop process emails welcome error': 20 };
  expect(counts).toEqual({ ...rare, 'shop process emails welcome ok': 575 });
  expect(stored).toMatchObject(rare);
  expect(traces).toBe(100);
  expect(brokenSpans(worker)).toEqual([]);
});

it('a kafkajs `eachBatch` consumer is sampled by topic, although its roots are client spans', async () => {
  const { args, variables } = recipeStart('Workers');
  const worker = await runApp(stack('kafka'), args.with(-1, 'worker.cjs'), variables);
  const { stored, counts } = outcomesOf(worker);
  expect(counts).toEqual({ 'shop poll orders ok': 195, 'shop poll refunds ok': 5 });
  expect(stored['shop poll refunds ok']).toBe(5);
});
