// The endings that every supported Node and SDK must get right under the preload.
import { expect, it, vi } from 'vitest';
import { exemplarsOf, IMPORT, startApp, strataOf } from '../support/app.ts';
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

export function testEndings(project: Project) {
  it.each([
    ['/throw', 1, ['GET', 'query'], 'boom'],
    ['/reject', 1, ['GET', 'query'], 'boom'],
    ['/exit', 7, ['GET', 'query'], undefined],
  ])('%s delivers the window, the request and the metrics', async (path, code, names, message) => {
    const { receiver, last, port } = await served(project, 200);
    const ended = await last(path);
    // The timer, the tick and the microtask that were pending have printed nothing.
    expect(ended).toMatchObject({ code, stdout: port });
    expect(ended.stderr).toMatch(message ? /^\S+fragile.cjs:\d+\n.*\n.*\n\nError: boom\n/ : /^$/);

    const unfinished = receiver.spans().filter((span) => span.attributes['sampling.unfinished']);
    expect(unfinished.map(({ name }) => name).sort()).toEqual(names);
    for (const span of unfinished) {
      expect(span).toMatchObject({ status: { code: 2 } });
      expect(span.attributes['sampling.adjusted_count']).toBe(1);
      expect(JSON.stringify(span).includes('boom')).toBe(message !== undefined);
    }
    expect(totalsOf(receiver)).toEqual({ ok: [19, 200], failed: [1, 1] });
    expect(servedCounts(receiver)).toEqual([200]);
    expect(exemplarsOf(receiver)).toMatchObject({ dead: 0 });
    expect(exemplarsOf(receiver).live).toBeGreaterThan(0);
  });

  it.each(['at once', 'after the flush'])('keeps what fails in a drain, %s', async (when) => {
    const app = await served(project, 150, { OTEL_RESERVOIR_STRATIFY: 'error' }, 'drains');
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
    const app = await startApp(project, [...IMPORT, 'apps/clustered.cjs'], FRAGILE);
    const [, ...pids] = await app.printed(/pids (\d+) (\d+) (\d+)\./);
    for (const pid of pids.slice(0, signalled).reverse()) process.kill(Number(pid));
    // The workers hold the primary's output open, so this waits for them too.
    expect(await app.ended).toMatchObject({ signal: 'SIGTERM', stderr: '' });
    expect(strataOf(app.receiver)).toEqual({ '': [40, 100] });
  });

  it('counts 1,000 calls that each flush, and sends the first failure with its flush', async () => {
    const args = [...IMPORT, 'apps/function.cjs'];
    const app = await startApp(project, args, {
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
}
