// The crashes and other endings that crashes.test.ts leaves out.
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { CHECKOUT, IMPORT, runApp, startApp, strataOf } from '../support/app.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { expectDryRun } from './dry-run.ts';
import {
  expectAllDelivered,
  expectLambdaFlushed,
  FRAGILE,
  served,
  servedCounts,
  totalsOf,
  twoMembers,
} from './rows.ts';

const lines = (stderr: string) => stderr.match(/^otel-reservoir: .*/gm);
const ONE_PLACE_EACH = { OTEL_RESERVOIR_TRACES_PER_WINDOW: '2' };

it.each([
  ['/reject', 1],
  ['/exit', 7],
])('%s delivers the window, the request and the metrics', (path, code) =>
  expectAllDelivered(CHECKOUT, path, code),
);

it('keeps a request that throws out of its handler, whose span has then ended', async () => {
  const { receiver, last } = await served(CHECKOUT, 50, ONE_PLACE_EACH);
  expect(await last('/throw-at-once')).toMatchObject({ code: 1 });
  expect(totalsOf(receiver)).toEqual({ ok: [1, 50], failed: [1, 1] });
});

it('leaves an exception to the handler of the application, and keeps its request', async () => {
  const { receiver, last, port } = await served(CHECKOUT, 50, ONE_PLACE_EACH, 'survives');
  const stdout = `${port}survived\ntick\nmicrotask\ntimer\n`;
  expect(await last('/throw')).toMatchObject({ code: 3, stdout, stderr: '' });
  expect(JSON.stringify(receiver.spans().find(({ name }) => name === 'query'))).toContain('boom');
});

it('keeps the request when the handler of the application shuts the SDK down', async () => {
  const { receiver, last } = await served(CHECKOUT, 50, ONE_PLACE_EACH, 'shuts down');
  expect(await last('/throw')).toMatchObject({ code: 2, stderr: '' });
  expect(totalsOf(receiver)).toEqual({ ok: [1, 50], failed: [1, 1] });
});

it('names the route of an Express request that crashes', async () => {
  const program = `const app = require('express')();
    app.get('/items/:id', async () => setTimeout(() => null.boom, 1));
    const server = app.listen(0, '127.0.0.1', () => console.log('port ' + server.address().port));`;
  const app = await startApp(CHECKOUT, [...IMPORT, '--eval', program], {
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http,express',
  });
  await app.get('/items/7').catch(() => {});
  expect(await app.ended).toMatchObject({ code: 1 });
  expect(app.receiver.spans().find(({ parentSpanId }) => !parentSpanId)).toMatchObject({
    name: 'GET /items/:id',
    attributes: { 'http.route': '/items/:id' },
    events: [{ name: 'exception' }],
  });
});

it.each([
  ['is down', undefined, /ECONNREFUSED/],
  ['refuses', () => 401, /status 401$/],
  ['is silent', () => new Promise<number>(() => {}), /within signalTimeoutMillis \(300\)$/],
])('says in one line what is lost when the receiver %s', async (how, answer, why) => {
  const bound = how === 'is silent' ? { OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '300' } : {};
  const { receiver, last } = await served(CHECKOUT, 3, bound);
  if (answer) receiver.answer = answer;
  else receiver.stop();
  const { code, stderr } = await last('/throw');
  expect(code).toBe(1);
  expect(stderr).toContain('Error: boom');
  expect(lines(stderr)).toEqual([expect.stringContaining('4 traces were lost at exit')]);
  expect(lines(stderr)![0]).toMatch(why);
});

it('sends the queue that an outage has left, and tries again after a 503', async () => {
  const { receiver, last, get } = await served(CHECKOUT, 0, {
    OTEL_RESERVOIR_WINDOW_MILLIS: '200ms',
    OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'delta',
  });
  receiver.answer = () => 503;
  await get('/ok', '/ok', '/ok');
  await vi.waitFor(() => expect(receiver.attempts.length).toBeGreaterThan(0), 30_000);
  await get('/ok');
  // Only the thread that sends at exit states a length.
  let tries = 0;
  receiver.answer = ({ headers }) => (!headers['content-length'] || tries++ === 0 ? 503 : 200);
  expect(await last('/exit')).toMatchObject({ code: 7 });
  expect(receiver.spans().filter(({ name }) => name === 'GET')).toHaveLength(5);
  expect(servedCounts(receiver).reduce((a, b) => a + b)).toBe(4);
});

it('sends a crash at start-up with nothing else on standard error', async () => {
  const program = `require('@opentelemetry/api').trace.getTracer('app').startSpan('boot');
    throw new Error('boom');`;
  const args = ['--require', IMPORT[1]!, '--eval', program];
  const detectors = { OTEL_NODE_RESOURCE_DETECTORS: 'env,host' };
  const { receiver, ...ended } = await runApp(CHECKOUT, args, detectors);
  const without = await runApp(CHECKOUT, ['--eval', program]);
  expect(ended).toEqual({ ...without, receiver: undefined });
  expect(receiver.spans()).toMatchObject([{ name: 'boot', resource: { 'service.name': 'shop' } }]);
});

it.each(['at once', 'after the flush'])('keeps what fails in a drain, %s', async (when) => {
  const app = await served(CHECKOUT, 150, { OTEL_RESERVOIR_STRATIFY: 'error' }, 'drains');
  const slow = Array.from({ length: 5 }, () => app.get('/slow'));
  await app.printed(/five in flight/);
  void app.signal();
  await app.printed(/draining/);
  if (when !== 'at once')
    await vi.waitFor(() => expect(servedCounts(app.receiver)).toEqual([150, 150]), 30_000);
  expect(await app.signal('SIGUSR2')).toMatchObject({ code: 0, stderr: '' });
  await Promise.all(slow);

  const { ok, failed } = totalsOf(app.receiver);
  expect([ok[1], failed]).toEqual([150, [5, 5]]);
  expect(ok[0]).toBeLessThanOrEqual(15);
});

it.each([
  ['the primary', 1],
  ['all processes', 3],
])('delivers the windows of a cluster at SIGTERM to %s', async (_, signalled) => {
  const app = await startApp(CHECKOUT, [...IMPORT, 'apps/clustered.cjs'], FRAGILE);
  const [, ...pids] = await app.printed(/pids (\d+) (\d+) (\d+)\./);
  for (const pid of pids.slice(0, signalled).reverse()) process.kill(Number(pid));
  // The workers hold the primary's output open, so this waits for them too.
  expect(await app.ended).toMatchObject({ signal: 'SIGTERM', stderr: '' });
  expect(strataOf(app.receiver)).toEqual({ '': [40, 100] });
});

it('counts 1,000 calls that each flush, and sends the first failure with its flush', async () => {
  const args = [...IMPORT, 'apps/function.cjs'];
  const app = await startApp(CHECKOUT, args, {
    OTEL_RESERVOIR_STRATIFY: 'error',
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http',
    OTEL_METRICS_EXPORTER: 'none',
  });
  const failures = () => app.receiver.spans().filter(({ status }) => status?.code === 2);
  await app.printed(/flushed a failure/);
  expect(failures()).toHaveLength(1);
  expect(await app.signal('SIGUSR2')).toMatchObject({ code: 0, stderr: '' });
  const { ok, failed } = totalsOf(app.receiver);
  expect([ok[1], failed[1]]).toEqual([990, 10]);
  expect(app.receiver.spans().length).toBeLessThanOrEqual(100);
});

it.each([
  ['the preload', IMPORT],
  ['startReservoirSdk', ['--require', './apps/lambda/one-call.cjs']],
])('has a CommonJS handler of Lambda flushed under %s', (_, setUp) =>
  expectLambdaFlushed(CHECKOUT, setUp, 'required.cjs'),
);

it('prints nothing for a request that ends while the last window is sent', async () => {
  const app = await served(CHECKOUT, 0, {}, 'answers at SIGUSR2');
  const slow = Promise.all(Array.from({ length: 5 }, () => app.get('/slow')));
  await app.printed(/five in flight/);
  app.receiver.answer = async () => (void app.signal('SIGUSR2'), await slow, 200);
  expect(await app.signal()).toMatchObject({ signal: 'SIGTERM', stderr: '' });
  expect(app.receiver.spans()).toHaveLength(5);
});

describeWithRedis('in a fleet', () => {
  it('a dry run that crashes sends everything, and writes only keys of its own', async () => {
    const { url, client } = await startRedis();
    const { receiver, last } = await served(CHECKOUT, 40, {
      OTEL_RESERVOIR_REDIS_URL: url,
      OTEL_RESERVOIR_DRY_RUN: 'true',
      OTEL_RESERVOIR_LOG: '',
      OTEL_BSP_SCHEDULE_DELAY: '600000',
    });
    expectDryRun(receiver, (await last('/throw')).stderr, 40);
    const keys = await client.keys('*');
    expect(new Set(keys.map((key) => /dry.{1,3}run/.test(key)))).toEqual(new Set([true]));
  });

  it('a member that crashes while Redis is down still counts everything', async () => {
    const { url, client, stop } = await startRedis();
    const [, second] = await twoMembers(url);
    client.disconnect();
    await stop();
    expect(await second.last('/throw')).toMatchObject({ code: 1 });
    expect(totalsOf(second.receiver)).toEqual({ ok: [2, 40], failed: [1, 1] });
  });

  it.each(['ioredis', 'redis'])('jobs that exit in turn share a budget, with %s', async (name) => {
    const { url, client } = await startRedis();
    const totals = [];
    for (let job = 0; job < 3; job++) {
      const args = [join(import.meta.dirname, 'by-hand.cjs'), 'default', 'exit', name];
      const { receiver } = await runApp(CHECKOUT, args, { REDIS_URL: `${url}/2` });
      totals.push(totalsOf(receiver).ok);
    }
    expect(totals).toEqual([
      [5, 200],
      [1, 200],
      [1, 200],
    ]);
    // Each has told Redis what it took.
    await client.select(2);
    const [window] = await client.keys('*/2147483647:[0-9]*');
    expect(await client.hget(window!, 'traces')).toBe('7');
  });
});
