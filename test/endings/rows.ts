// The endings that every supported Node and SDK must get right under the preload.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CHECKOUT, exemplarsOf, IMPORT, runApp, startApp } from '../support/app.ts';
import type { Project } from '../support/install.ts';

export const FRAGILE = {
  OTEL_RESERVOIR_TRACES_PER_WINDOW: '20',
  OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http',
};

/** Starts the server of fragile.cjs and has it serve `count` requests. */
export async function served(project: Project, count: number, variables = {}, handlers = '') {
  const args = [...IMPORT, 'apps/fragile.cjs', handlers];
  const app = await startApp(project, args, { ...FRAGILE, ...variables });
  await app.get(...Array(count).fill('/ok'));
  const [port] = await app.printed(/port \d+\n/);
  return { ...app, port, last: (path: string) => (app.get(path).catch(() => {}), app.ended) };
}

/** Two members of a fleet that have joined in turn, and have each served 40 requests. */
export async function twoMembers(url: string) {
  const member = () => served(CHECKOUT, 40, { OTEL_RESERVOIR_REDIS_URL: url });
  return [await member(), await member()] as const;
}

/** The values of the counter `served` in each request that has it. */
export const servedCounts = ({ bodies }) =>
  bodies('/v1/metrics')
    .flatMap((body) => JSON.parse(body.toString()).resourceMetrics[0].scopeMetrics)
    .flatMap(({ metrics }) => metrics.filter(({ name }) => name === 'served'))
    .map(({ sum }) => sum.dataPoints[0].asDouble);

/** For requests that went well and for those that failed: how many are stored, and their count. */
export function totalsOf({ spans }) {
  const total = (failed: boolean) => {
    const roots = spans().filter((one) => !one.parentSpanId && (one.status?.code === 2) === failed);
    const count = roots.reduce((sum, one) => sum + one.attributes['sampling.adjusted_count'], 0);
    return [roots.length, Number(count.toFixed(6))];
  };
  return { ok: total(false), failed: total(true) };
}

/** A request to `path` ends the process. The window, that request and the metrics arrive. */
export async function expectAllDelivered(project: Project, path: string, code: number) {
  const message = path === '/exit' ? undefined : 'boom';
  const { receiver, last, port } = await served(project, 200);
  const ended = await last(path);
  // The timer, the tick and the microtask that were pending have printed nothing.
  expect(ended).toMatchObject({ code, stdout: port });
  expect(ended.stderr).toMatch(message ? /^\S+fragile.cjs:\d+\n.*\n.*\n\nError: boom\n/ : /^$/);

  const unfinished = receiver.spans().filter((span) => span.attributes['sampling.unfinished']);
  expect(unfinished.map(({ name }) => name).sort()).toEqual(['GET', 'query']);
  for (const span of unfinished) {
    expect(span).toMatchObject({ status: { code: 2 } });
    expect(span.attributes['sampling.adjusted_count']).toBe(1);
    expect(JSON.stringify(span).includes('boom')).toBe(message !== undefined);
  }
  expect(totalsOf(receiver)).toEqual({ ok: [19, 200], failed: [1, 1] });
  expect(servedCounts(receiver)).toEqual([200]);
  expect(exemplarsOf(receiver)).toMatchObject({ dead: 0 });
  expect(exemplarsOf(receiver).live).toBeGreaterThan(0);
}

/** Upstream's instrumentation wraps the handler in `file`, and flushes after each of its 60 calls. */
export async function expectLambdaFlushed(project: Project, setUp: string[], file: string) {
  const args = [...setUp, 'apps/lambda/platform.cjs', file, '60'];
  const { receiver, ...ended } = await runApp(project, args, {
    LAMBDA_TASK_ROOT: join(project.cwd, 'apps/lambda/task'),
    _HANDLER: file.replace(/\w+$/, 'handler'),
  });
  expect(ended).toMatchObject({ signal: 'SIGKILL', stderr: '' });
  expect(totalsOf(receiver)).toEqual({ ok: [57, 57], failed: [3, 3] });
}

export function testEndings(project: Project) {
  it('delivers the window, the request and the metrics at a crash', () =>
    expectAllDelivered(project, '/throw', 1));

  it('ends and marks the requests that are stuck at SIGTERM', async () => {
    const app = await served(project, 3);
    for (let i = 0; i < 5; i++) app.get('/slow').catch(() => {});
    await app.printed(/five in flight/);
    expect(await app.signal()).toMatchObject({ signal: 'SIGTERM', stderr: '' });
    const marks = app.receiver.spans().map(({ attributes }) => attributes['sampling.unfinished']);
    expect(marks.filter(Boolean)).toHaveLength(5);
    expect(totalsOf(app.receiver)).toEqual({ ok: [8, 8], failed: [0, 0] });
  });

  it("gives Lambda's instrumentation a provider to flush, and an ESM handler to wrap", () =>
    expectLambdaFlushed(project, IMPORT, 'imported.mjs'));
}
