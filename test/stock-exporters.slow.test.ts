import { setTimeout as sleep } from 'node:timers/promises';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { ConsoleSpanExporter } from '@opentelemetry/sdk-trace-base';
import { WindowMetricReader } from 'otel-reservoir/exemplars';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { captureDiag } from './support/diag.ts';
import { service } from './support/service.ts';
import { stockExporter, type Answer } from './support/stock-exporters.ts';

/** Longer than any test, so that only a flush ends a window. */
const windowMillis = 2 ** 31 - 1;

/** Sends spans or data points, each with a name of its own and some text. */
async function connected(name: string) {
  const { exporter, receiver, stop } = await stockExporter(name);
  const ofMetrics = name.startsWith('metrics');
  const shop = service({ windowMillis, tracesPerWindow: 10_000, ...(!ofMetrics && { exporter }) });
  const readers = ofMetrics ? [new WindowMetricReader({ exporter, traces: shop.processor })] : [];
  const meters = new MeterProvider({ readers });
  const counter = meters.getMeter('test').createCounter('total');
  const sender = readers[0] ?? shop.processor;
  onTestFinished(() => {
    receiver.answer = () => undefined;
    return sender.shutdown().catch(() => {});
  });
  let id = 0;
  const send = (count: number, text = '') => {
    for (let i = 0; i < count; i++) {
      const attributes = { id: `item-${id++}.`, text };
      if (ofMetrics) counter.add(1, attributes);
      else shop.request({ attributes });
    }
    return sender.forceFlush().catch((error) => error);
  };
  // A request that times out on a busy machine may arrive twice.
  const arrived = (count: number) =>
    vi.waitFor(() => expect(new Set(receiver.items).size).toBe(count), 30_000);
  return { receiver, send, arrived, stop };
}

const HTTP = {
  tooLarge: [{ status: 413 }, { status: 400, text: 'http: request body too large' }],
  passing: [{ status: 429 }, { status: 503 }, 'cut'],
  final: { status: 401 },
  pause: { status: 429, delaySeconds: 30 },
};
const GRPC = {
  tooLarge: [
    { status: 8, text: 'gRPC message exceeds maximum size 20000' },
    { status: 8, text: 'grpc: received message larger than max (30000 vs. 20000)' },
    { status: 11, text: 'Error, decoded message length too large' },
  ],
  passing: [{ status: 14 }, { status: 4 }, { status: 13, text: 'Received RST_STREAM with code 2' }],
  final: { status: 16 },
  pause: { status: 8, delaySeconds: 30 },
};
const ZIPKIN = { ...HTTP, tooLarge: [{ status: 413 }], passing: [{ status: 500 }, 'cut'] };

describe.each([
  ['trace-otlp-http', HTTP],
  ['trace-otlp-proto', HTTP],
  ['trace-otlp-grpc', GRPC],
  ['zipkin', ZIPKIN],
  ['metrics-otlp-http', HTTP],
  ['metrics-otlp-proto', HTTP],
  ['metrics-otlp-grpc', GRPC],
])('%s', (name, answers) => {
  it.each(answers.tooLarge)('splits what gets %j, and drops only what cannot fit', async (no) => {
    captureDiag();
    const { receiver, send, arrived } = await connected(name);
    receiver.answer = (body) => (body.length > 20_000 ? no : undefined);
    await send(100, 'x'.repeat(500));
    await send(1, 'x'.repeat(30_000));
    await send(50);
    await arrived(150);
    expect(receiver.sizes.length).toBeLessThan(30);
  });

  it.each(answers.passing)('keeps what gets %j, and sends past it', async (no) => {
    captureDiag();
    const { receiver, send, arrived } = await connected(name);
    receiver.answer = (body) => (body.includes('poison') ? (no as Answer) : undefined);
    expect(await send(1, 'poison')).toBeInstanceOf(Error);
    await send(50);
    await arrived(50);
    receiver.answer = () => undefined;
    await send(0);
    await arrived(51);
  });

  it('drops what is refused for good, and names the status', async () => {
    const messages = captureDiag();
    const { receiver, send, arrived } = await connected(name);
    receiver.answer = () => answers.final;
    await send(5);
    receiver.answer = () => undefined;
    await send(2);
    await arrived(2);
    expect(messages).toContainEqual(expect.stringContaining(`status ${answers.final.status}`));
  });

  it('waits when it is asked to, even through a flush', async () => {
    captureDiag();
    const { receiver, send } = await connected(name);
    receiver.answer = () => answers.pause;
    await send(5);
    expect(await send(5)).toBeInstanceOf(Error);
    // Our own first pause is at most half a second.
    await sleep(600);
    expect(receiver.sizes).toHaveLength(1);
  });

  it('names the cause when nothing listens, on standard error if no logger is set', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { send, stop } = await connected(name);
    stop();
    await send(1);
    await send(1);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/^otel-reservoir: an export .*ECONNREFUSED.*[^: ]$/)],
    ]);
  });
});

it.each([
  'rate limit exceeded',
  'RATE_LIMITED: ingestion rate limit (local: 15000000 bytes) exceeded while adding 90000 bytes',
  'Quota exceeded for bytes per minute',
  '',
])('sends a batch once that gets gRPC status 8 with %j and no pause', async (text) => {
  captureDiag();
  const { receiver, send } = await connected('trace-otlp-grpc');
  receiver.answer = () => ({ status: 8, text });
  expect(await send(100)).toMatchObject({ message: expect.stringContaining('status 8') });
  expect(receiver.sizes).toHaveLength(1);
});

it("keeps 10 MB of spans under gRPC's limit", async () => {
  const { receiver, send } = await connected('trace-otlp-grpc');
  expect(await send(100, 'é'.repeat(50_000))).toBeUndefined();
  expect([receiver.items.length, receiver.sizes.length]).toEqual([100, 4]);
  expect(Math.max(...receiver.sizes)).toBeLessThan(3 * 2 ** 20);
});

it('writes to the console exporter', async () => {
  const dir = vi.spyOn(console, 'dir').mockImplementation(() => {});
  onTestFinished(() => dir.mockRestore());
  const { requests, processor } = service({ exporter: new ConsoleSpanExporter() });
  requests(3);
  await processor.shutdown();
  expect(dir).toHaveBeenCalledTimes(3);
});
