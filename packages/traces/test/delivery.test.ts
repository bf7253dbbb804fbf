import { context } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { isTracingSuppressed } from '@opentelemetry/core';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { observedService } from '../../../test/support/observed-service.ts';
import { traceIds } from '../../../test/support/service.ts';

useFakeTime();

const status = (code: number, message = 'refused') => Object.assign(new Error(message), { code });
const down = () => new Error('down');

it('loses nothing in a ten-minute outage at the default budget, and backs off', async () => {
  const messages = captureDiag();
  const { requests, exporter, books } = observedService();
  exporter.fail = down;
  for (let minute = 0; minute < 10; minute++) {
    requests(120, { children: 4 });
    for (let second = 0; second < 60; second++) await pass(1000);
  }
  expect(await books()).toMatchObject({ queued: 5000, exported: 0 });
  // Nine minutes of pauses from 7.5 to 15 seconds, after five shorter ones.
  expect(exporter.batches.length).toSatisfy((tries) => tries > 30 && tries < 80);
  expect(messages.length).toBeLessThanOrEqual(10);
  exporter.fail = () => undefined;
  for (let second = 0; second < 20; second++) await pass(1000);
  expect(new Set(exporter.spans.map((span) => span.spanContext().spanId)).size).toBe(5000);
  expect(await books()).toMatchObject({ queued: 0, exported: 5000 });
});

it('drops whole traces from a full queue, oldest window first, and their late spans too', async () => {
  const { requests, child, exporter, books } = observedService({
    tracesPerWindow: 10,
    maxQueueSize: 62,
  });
  exporter.fail = down;
  const windows = [];
  for (let i = 0; i < 4; i++) {
    windows.push(requests(10, { children: 2 }));
    await pass();
  }
  exporter.fail = () => undefined;
  await pass();
  child(windows[0][0]).end();
  await pass();
  expect(traceIds(exporter.spans)).toEqual(traceIds(windows.slice(2).flat()));
  expect(await books()).toMatchObject({ exported: 60, dropped: { queue_full: 61 } });
});

it('finishes a half-sent trace rather than drop it from a full queue', async () => {
  const { request, requests, exporter } = observedService({
    maxQueueSize: 12,
    maxExportBatchSize: 4,
  });
  exporter.fail = () => (exporter.spans.length >= 4 ? down() : undefined);
  const large = request({ children: 9 });
  await pass();
  requests(10);
  await pass();
  exporter.fail = () => undefined;
  await pass();
  await pass();
  expect(
    exporter.spans.filter((span) => traceIds([large]).has(span.spanContext().traceId)),
  ).toHaveLength(10);
  expect(exporter.spans).toHaveLength(16);
});

it('gives a trace up after maxRetryMillis', async () => {
  const { request, exporter, books } = observedService({ maxRetryMillis: 5000 });
  exporter.fail = down;
  request();
  await pass(2 * WINDOW);
  expect(await books()).toMatchObject({ queued: 0, dropped: { retries_exhausted: 1 } });
});

it.each([
  [400, false],
  [500, false],
  [3, false],
  [429, true],
  [503, true],
  [14, true],
])('status %i is retried: %s', async (code, retried) => {
  const { request, exporter, books } = observedService();
  exporter.fail = () => (exporter.batches.length === 0 ? status(code) : undefined);
  request();
  await pass(2 * WINDOW);
  expect(await books()).toMatchObject(
    retried ? { exported: 1 } : { exported: 0, dropped: { rejected: 1 } },
  );
});

it.each([status(413), status(8, 'grpc: received message larger than max')])(
  'splits a batch that is too large, down to the one span at fault',
  async (error) => {
    const { request, requests, processor, exporter, books } = observedService();
    exporter.fail = (spans) =>
      spans.length > 40 || spans.some((s) => s.attributes.giant) ? error : undefined;
    requests(50, { children: 2 });
    request({ attributes: { giant: true }, children: 2 });
    requests(49, { children: 2 });
    await expect(processor.forceFlush()).rejects.toBe(error);
    expect(await books()).toMatchObject({ exported: 299, queued: 0, dropped: { too_large: 1 } });
  },
);

describe('an exporter that', () => {
  it.each([
    ['throws', () => JSON.parse('{')],
    ['rejects', async () => JSON.parse('{')],
    ['never calls back', () => {}],
    ['calls back with nothing', (_, done) => done()],
  ])('%s once loses nothing', async (_, misbehave) => {
    const { request, exporter } = observedService();
    vi.spyOn(exporter, 'export').mockImplementationOnce(misbehave);
    request();
    await pass(2 * WINDOW);
    expect(exporter.spans).toHaveLength(1);
  });

  it('always throws on one batch does not block the next', async () => {
    const { request, exporter, books } = observedService();
    exporter.fail = (spans) => (spans[0].attributes.poison ? JSON.parse('{') : undefined);
    request({ attributes: { poison: true } });
    await pass();
    request();
    await pass();
    expect(await books()).toMatchObject({ exported: 1, dropped: { rejected: 1 } });
  });

  it('calls back twice is heard once', async () => {
    const { request, exporter, books } = observedService();
    const spy = vi
      .spyOn(exporter, 'export')
      .mockImplementation((_, done) => [0, 1, 0].forEach((code) => done({ code })));
    request();
    await pass(2 * WINDOW);
    expect(spy).toHaveBeenCalledOnce();
    expect(await books()).toMatchObject({ exported: 1, queued: 0 });
  });

  it('hangs cannot hold up forceFlush or shutdown, called together and twice', async () => {
    const { request, processor, exporter, books } = observedService({ flushTimeoutMillis: 2000 });
    vi.spyOn(exporter, 'export').mockImplementation(() => {});
    const closing = vi.spyOn(exporter, 'shutdown').mockImplementation(() => new Promise(() => {}));
    request();
    const calls = Promise.allSettled([
      processor.forceFlush(),
      processor.forceFlush(),
      processor.shutdown(),
      processor.shutdown(),
    ]);
    await pass(2000);
    for (const { reason } of await calls)
      expect(reason.message).toContain('flushTimeoutMillis (2000)');
    expect(closing).toHaveBeenCalledOnce();
    request();
    expect(await books()).toMatchObject({ queued: 0, dropped: { shutdown: 2 } });
  });
});

it('forceFlush reports a failure, keeps the spans, and cuts the backoff short', async () => {
  const { request, processor, exporter } = observedService();
  exporter.fail = down;
  request();
  await expect(processor.forceFlush()).rejects.toThrow('down');
  exporter.fail = () => undefined;
  await Promise.all([processor.forceFlush(), processor.forceFlush()]);
  expect(exporter.spans).toHaveLength(1);
});

it('shutdown tries three times, then counts the loss and rejects', async () => {
  const { request, processor, exporter, books } = observedService();
  exporter.fail = down;
  request();
  await expect(processor.shutdown()).rejects.toThrow('down');
  expect([exporter.batches.length, exporter.closed]).toEqual([3, 1]);
  expect(await books()).toMatchObject({ dropped: { shutdown: 1 } });
});

it('spreads exports over the jitter', async () => {
  vi.spyOn(Math, 'random').mockReturnValueOnce(0.25).mockReturnValueOnce(0.75);
  onTestFinished(() => void vi.restoreAllMocks());
  const shops = [1, 2].map(() => observedService({ exportJitterMillis: 8000 }));
  for (const { request } of shops) request();
  const arrived = async (millis) => (
    await pass(millis),
    shops.map(({ exporter }) => exporter.spans.length)
  );
  expect([await arrived(WINDOW), await arrived(4000), await arrived(4000)]).toEqual([
    [0, 0],
    [1, 0],
    [1, 1],
  ]);
});

it('keeps to the jitter when a late span joins a full batch', async () => {
  vi.spyOn(Math, 'random').mockReturnValue(0.5);
  onTestFinished(() => void vi.restoreAllMocks());
  const { requests, child, exporter } = observedService({
    exportJitterMillis: 8000,
    maxExportBatchSize: 4,
  });
  const [root] = requests(5);
  await pass();
  child(root).end();
  await pass(3000);
  expect(exporter.spans).toHaveLength(0);
  await pass(2000);
  expect(exporter.spans).toHaveLength(6);
});

it("exports with tracing suppressed, after the resource's attributes have settled", async () => {
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  onTestFinished(() => context.disable());
  const { processor, exporter } = observedService();
  const seen = [];
  exporter.fail = ([span]) =>
    void seen.push(isTracingSuppressed(context.active()), span.resource.attributes.zone);
  const resource = resourceFromAttributes({
    zone: new Promise((resolve) => setImmediate(resolve, 'a')),
  });
  new BasicTracerProvider({ resource, spanProcessors: [processor] })
    .getTracer('test')
    .startSpan('job')
    .end();
  await processor.forceFlush();
  expect(seen).toEqual([true, 'a']);
});
