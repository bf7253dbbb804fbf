import { execFile } from 'node:child_process';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { freePort, startRedisServer } from '../../bench/support/redis-server.ts';
import { expectDryRun } from '../endings/dry-run.ts';
import { exemplarsOf, runApp, startApp } from '../support/app.ts';
import { startGrpcReceiver } from '../support/grpc-receiver.ts';
import { expectItemsSampled } from './support/items.ts';
import { recipeCommands } from './support/recipes.ts';
import { send, stack, outcomesOf } from './support/stack.ts';

const [CJS, ESM] = recipeCommands('Bundlers');

/** Runs one of the recipe's commands, and copies the bundle to where there is no `node_modules`. */
async function bundle([, , ...args]: string[]) {
  const { cwd: source, node } = stack('bundle');
  const esbuild = join(source, '../node_modules/.bin/esbuild');
  const { stderr: log } = await promisify(execFile)(esbuild, args, { cwd: source });
  const output = args.find((arg) => arg.startsWith('--outfile='))!.split('=')[1];
  const cwd = await mkdtemp(join(tmpdir(), 'otel-reservoir-bundle-'));
  await cp(join(source, output), join(cwd, basename(output)));
  return { cwd, node, log, args: [basename(output)], remove: () => rm(cwd, { recursive: true }) };
}

describe.each([
  ['CJS', CJS],
  ['ESM', ESM],
])('an esbuild bundle as %s', (_, command) => {
  let built: Awaited<ReturnType<typeof bundle>>;
  beforeAll(async () => (built = await bundle(command)).remove);

  it('samples, with live exemplars', async () => {
    expect(built.log).not.toContain('WARNING');
    const app = await startApp(built, built.args);
    expect((await expectItemsSampled(app)).stderr).toBe('');
    expect(exemplarsOf(app.receiver).live).toBeGreaterThan(0);
    expect(exemplarsOf(app.receiver).dead).toBe(0);
  });

  it('has the protobuf, Zipkin, console and Prometheus exporters', async () => {
    const port = await freePort();
    const app = await startApp(built, built.args, (url) => ({
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf',
      OTEL_TRACES_EXPORTER: 'zipkin,otlp,console',
      OTEL_EXPORTER_ZIPKIN_ENDPOINT: `${url}/zipkin`,
      OTEL_METRICS_EXPORTER: 'prometheus',
      OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1',
      OTEL_EXPORTER_PROMETHEUS_PORT: String(port),
    }));
    await send(app, ['/items/1']);
    // The duration is recorded a moment after the response.
    const scrape = async () => (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
    await expect.poll(scrape, { timeout: 20_000 }).toContain('/items/:id');
    const { stdout, stderr } = await app.signal();
    expect(stderr).toBe('');
    for (const text of [stdout, app.receiver.bodies('/zipkin'), app.receiver.bodies('/v1/traces')])
      expect(String(text)).toContain('shop GET /items/:id');
  });

  it('delivers the last window at process.exit()', async () => {
    const app = await startApp(built, built.args);
    await send(app, ['/items/1']);
    expect(await app.signal('SIGUSR2')).toMatchObject({ code: 3, stderr: '' });
    expect(outcomesOf(app).stored).toEqual({ 'shop GET /items/:id ok': 1 });
  });

  it('makes a dry run', async () => {
    const variables = { OTEL_RESERVOIR_DRY_RUN: 'true', OTEL_RESERVOIR_LOG: '' };
    const app = await startApp(built, built.args, variables);
    await send(app, ['/items/1']);
    expectDryRun(app.receiver, (await app.signal()).stderr, 1);
  });

  it('has the gRPC exporters', async () => {
    const { url, calls } = await startGrpcReceiver();
    const app = await startApp(built, built.args, {
      OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
      OTEL_EXPORTER_OTLP_ENDPOINT: url,
    });
    await send(app, ['/items/1']);
    expect((await app.signal()).stderr).toBe('');
    expect(calls.map(({ headers }) => /\w+Service/.exec(headers[':path']!)?.[0])).toEqual([
      'TraceService',
      'MetricsService',
    ]);
  });

  it('has the Redis client for a fleet', async () => {
    const redis = await startRedisServer();
    onTestFinished(redis.stop);
    const app = await startApp(built, built.args, { OTEL_RESERVOIR_REDIS_URL: redis.url });
    await send(app, ['/items/1']);
    expect((await app.signal()).stderr).toBe('');
    expect(outcomesOf(app).stored).toEqual({ 'shop GET /items/:id ok': 1 });
  });
});

it('names the banner that an ESM bundle lacks', async () => {
  const built = await bundle(ESM.slice(0, -1));
  onTestFinished(built.remove);
  const { code, stderr } = await runApp(built, built.args);
  expect(code).toBe(1);
  expect(stderr).toContain(ESM.at(-1)!.replace('=', '="'));
});
