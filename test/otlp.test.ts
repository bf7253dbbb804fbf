import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readSpans } from '../examples/demo/otlp-json.ts';
import { observedService } from './support/observed-service.ts';
import { startReceiver } from './support/receiver.ts';
import { runNode } from './support/run.ts';

/** Longer than any test, so that only a flush ends a window. */
const LONG = 2 ** 31 - 1;

async function connected(options = {}, timeoutMillis = 10_000) {
  const receiver = await startReceiver();
  const exporter = new OTLPTraceExporter({ url: `${receiver.url}/v1/traces`, timeoutMillis });
  const shop = observedService({ exporter, windowMillis: LONG, ...options });
  onTestFinished(() => shop.processor.shutdown().catch(() => {}));
  return { receiver, ...shop };
}
const distinct = (spans) => new Set(spans.map(({ spanId }) => spanId)).size;

it('delivers a window of 20,000 spans complete, in bounded batches of whole traces', async () => {
  const { receiver, requests, processor } = await connected();
  requests(110, { children: 199 });
  await processor.forceFlush();
  const sizes = receiver.bodies('/v1/traces').map((body) => readSpans(body.toString()).length);
  expect(new Set(sizes)).toEqual(new Set([400]));
  expect([receiver.spans().length, distinct(receiver.spans())]).toEqual([20_000, 20_000]);
  expect(
    receiver
      .spans()
      .filter(
        (span) =>
          span.attributes['sampling.adjusted_count'] !== 1.1 ||
          !span.traceState.startsWith('ot=th:'),
      ),
  ).toEqual([]);
});

it.each(['down', 'slow', 429, 503])(
  'loses nothing to a receiver that is %s across boundaries',
  async (fault) => {
    const { receiver, requests, books } = await connected({ windowMillis: 100 }, 300);
    if (fault === 'down') receiver.stop();
    else receiver.answer = () => (fault === 'slow' ? new Promise(() => {}) : fault);
    for (let window = 1; window <= 4; window++) {
      requests(10, { children: 1 });
      await vi.waitFor(async () => expect((await books()).queued).toBe(20 * window), 10_000);
    }
    if (fault === 'down') await receiver.restart();
    receiver.answer = () => 200;
    await vi.waitFor(async () => expect((await books()).exported).toBe(80), 30_000);
    expect([receiver.spans().length, distinct(receiver.spans())]).toEqual([80, 80]);
  },
);

it('does not retry a 400', async () => {
  const { receiver, requests, processor, books } = await connected();
  receiver.answer = () => 400;
  requests(3);
  await expect(processor.forceFlush()).rejects.toThrow('status 400');
  await processor.shutdown();
  expect(receiver.attempts).toHaveLength(1);
  expect((await books()).dropped).toEqual({ rejected: 3 });
});

it('splits a batch that gets a 413', async () => {
  const { receiver, requests, processor } = await connected();
  receiver.answer = ({ body }) => (body.length > 20_000 ? 413 : 200);
  requests(100, { children: 4 });
  await processor.forceFlush();
  expect(receiver.attempts.length).toBeGreaterThan(receiver.accepted.length);
  expect([receiver.spans().length, distinct(receiver.spans())]).toEqual([500, 500]);
});

it('never keeps a process alive, with traces held and a retry pending', async () => {
  const receiver = await startReceiver();
  receiver.answer = () => 503;
  const program = `
    import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
    import { ReservoirSpanProcessor } from 'otel-reservoir';
    const processor = new ReservoirSpanProcessor();
    const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('test');
    tracer.startSpan('queued').end();
    await processor.forceFlush().catch(() => console.log('failed'));
    tracer.startSpan('held').end();`;
  const { stdout } = await runNode(['--input-type=module', '-e', program], receiver.url, {
    env: { OTEL_EXPORTER_OTLP_TIMEOUT: '500' },
  });
  expect(stdout).toBe('failed\n');
});
