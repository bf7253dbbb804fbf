// What a receiver said is what is counted and reported, through the stock exporters.
import { inspect } from 'node:util';
import { diag, DiagConsoleLogger, DiagLogLevel } from '@opentelemetry/api';
import { loggingErrorHandler, setGlobalErrorHandler } from '@opentelemetry/core';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { WindowMetricReader } from 'otel-reservoir/exemplars';
import { describe, expect, it, onTestFinished } from 'vitest';
import { logging, shop, WARN } from '../packages/logs/test/support.ts';
import { captureDiag } from './support/diag.ts';
import { service } from './support/service.ts';
import { grpc, partialSuccess, stockExporter } from './support/stock-exporters.ts';

/** Longer than any test, so that only a flush ends a window. */
const windowMillis = 2 ** 31 - 1;

class PullReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** Sends spans, log records or data points through a stock exporter, which `wrap` may hide. */
async function connected(name: string, options = {}, wrap = (exporter) => exporter) {
  const stock = await stockExporter(name, { timeoutMillis: 30_000, ...options });
  const reader = new PullReader();
  const selfObsMeterProvider = new MeterProvider({ readers: [reader] });
  const given = { exporter: wrap(stock.exporter), selfObsMeterProvider };
  const traced = service({ windowMillis, ...(name.startsWith('trace') && given) });
  let sender: { forceFlush(): Promise<void>; shutdown(): Promise<void> } = traced.processor;
  let make = (id: string): unknown => traced.request({ attributes: { id } });
  if (name.startsWith('logs')) {
    const { logs, log } = logging(traced.processor, given);
    [sender, make] = [logs, (id) => log(undefined, id, WARN)];
  } else if (name.startsWith('metrics')) {
    const windowed = new WindowMetricReader({ ...given, traces: traced.processor });
    const counter = new MeterProvider({ readers: [windowed] }).getMeter('test').createCounter('n');
    [sender, make] = [windowed, (id) => counter.add(1, { id })];
  }
  onTestFinished(() => sender.shutdown().catch(() => {}));
  return {
    receiver: stock.receiver,
    /** Resolves with the flush's error, if it has one. */
    send(count: number) {
      for (let id = 0; id < count; id++) make(`item-${id}.`);
      return sender.forceFlush().catch((error) => error);
    },
    async counts() {
      const { metrics } = (await reader.collect()).resourceMetrics.scopeMetrics[0];
      const entries = metrics
        .filter(({ descriptor }) => /\.(exported|dropped)$/.test(descriptor.name))
        .flatMap(({ dataPoints }) => dataPoints.filter(({ value }) => value))
        .map(({ attributes, value }) => [attributes.reason ?? 'exported', value]);
      return Object.fromEntries(entries);
    },
  };
}

const namesOf = (...protocols: string[]) =>
  ['trace', 'logs', 'metrics'].flatMap((one) => protocols.map((over) => `${one}-otlp-${over}`));

describe('a partial success', () => {
  it.each(namesOf('http', 'proto', 'grpc'))('is reported and counted, once: %s', async (name) => {
    const messages = captureDiag();
    const { receiver, send, counts } = await connected(name);
    receiver.answer = () => partialSuccess(name, 3, 'too old');
    expect(await send(10)).toMatchObject({ message: expect.stringContaining('rejected 3') });
    expect(await counts()).toEqual({ exported: 7, rejected: 3 });
    expect(receiver.sizes).toHaveLength(1);
    expect(messages).toContainEqual(expect.stringMatching(/^otel-reservoir: .*lost.*: too old$/));
  });

  it.each([
    [0, { exported: 10 }],
    [10, { rejected: 10 }],
    [99, { rejected: 10 }],
  ])('that rejects %i of 10 counts as %j', async (rejected, expected) => {
    captureDiag();
    const { receiver, send, counts } = await connected('trace-otlp-proto');
    receiver.answer = () => partialSuccess('trace-otlp-proto', rejected, 'take note');
    expect((await send(10)) instanceof Error).toBe(rejected > 0);
    expect(await counts()).toEqual(expected);
  });

  it('is heard through a wrapper, and only by the export that got it', async () => {
    captureDiag();
    const name = 'trace-otlp-http';
    const wrap = (inner) => ({
      export: async (spans, done) => inner.export(await spans, done),
      shutdown: () => inner.shutdown(),
    });
    const pair = [await connected(name, {}, wrap), await connected(name, {}, wrap)];
    pair[0].receiver.answer = () => partialSuccess(name, 2, '');
    await Promise.all(pair.map(({ send }) => send(5)));
    expect(await pair[0].counts()).toEqual({ exported: 3, rejected: 2 });
    expect(await pair[1].counts()).toEqual({ exported: 5 });
  });

  it('lets no sampled line point at a span that may be missing', async () => {
    captureDiag();
    const { exporter, receiver } = await stockExporter('trace-otlp-http');
    receiver.answer = () => partialSuccess('trace-otlp-http', 1, '');
    const { serve, processor, logs, lines } = shop({ windowMillis, exporter });
    for (let i = 0; i < 3; i++) serve(['quiet']);
    await processor.shutdown().catch(() => {});
    await logs.shutdown();
    expect(lines).toEqual([]);
  });
});

describe('a 200', () => {
  it.each(namesOf('http', 'proto'))('with a page is a loss: %s', async (name) => {
    const messages = captureDiag();
    const { receiver, send, counts } = await connected(name);
    receiver.answer = () => ({ status: 200, text: '\n<!DOCTYPE html><title>Sign in</title>' });
    expect(await send(4)).toMatchObject({ message: expect.stringContaining('is not OTLP') });
    expect([await counts(), receiver.sizes.length]).toEqual([{ rejected: 4 }, 1]);
    expect(messages).toContainEqual(expect.stringMatching(/^otel-reservoir: .*Sign in/));
  });

  it.each([
    ['', 'exported'],
    ['{}\n', 'exported'],
    ['{"partialSuccess":{}}', 'exported'],
    ['{"partialSuccess":null}', 'exported'],
    ['{"text":"Success","code":0}', 'exported'],
    ['\n\0', 'exported'],
    ['{"partial_success":{"rejected_spans":4}}', 'rejected'],
    ['{"partialSuccess":{"rejectedLogRecords":"0","rejectedSpans":"4"}}', 'rejected'],
    ['{"error":"invalid key"}', 'rejected'],
    ['OK', 'rejected'],
    ['Welcome to nginx!', 'rejected'],
    ['<?xml version="1.0"?><ListBucketResult/>', 'rejected'],
  ])('with %j counts as %s', async (text, outcome) => {
    captureDiag();
    const { receiver, send, counts } = await connected('trace-otlp-proto');
    receiver.answer = () => ({ status: 200, text });
    await send(4);
    expect(await counts()).toEqual({ [outcome]: 4 });
  });
});

it.each([
  ['http', 400, `stream '{app="shop"}' has structured metadata too large: '70000' bytes`],
  ['proto', 400, `max entry size '262144' bytes exceeded for stream '{app="shop"}'`],
  ['proto', 400, `stream '{app="shop"}' has label value too long: 'ECONNREFUSED'`],
  ['http', 500, 'rpc error: code = ResourceExhausted desc = received message larger than max'],
  ['grpc', 3, 'responded with HTTP Status Code 400, Message=structured metadata too large'],
  ['grpc', 9, 'TRACE_TOO_LARGE: max size of trace (5000000) exceeded'],
])('sends once what may be stored in part: %s, %i, %s', async (protocol, status, text) => {
  captureDiag();
  const { receiver, send, counts } = await connected(`logs-otlp-${protocol}`);
  receiver.answer = (body) => (body.includes('item-77.') ? { status, text } : undefined);
  await send(500);
  expect([receiver.sizes.length, await counts()]).toEqual([1, { rejected: 500 }]);
});

it.each([
  ['http', 413, ''],
  ['http', 400, '{"code":3,"message":"http: request body too large"}'],
  ['grpc', 8, 'grpc: received message after decompression larger than max 4194304'],
])('halves what was refused unread: %s, %i, %s', async (protocol, status, text) => {
  captureDiag();
  const { receiver, send } = await connected(`logs-otlp-${protocol}`);
  receiver.answer = (body) => (body.length > 10_000 ? { status, text } : undefined);
  expect(await send(500)).toBeUndefined();
  expect([receiver.items.length, new Set(receiver.items).size]).toEqual([500, 500]);
});

describe('a secret in an exporter that was made in code', () => {
  const metadata = new grpc.Metadata();
  metadata.set('x-api-key', 'grpc-hunter2');
  const basic = `Basic ${btoa('ada:open sesame')}`;

  it.each([
    ['http', { headers: { 'x-team': 'a-long-hunter2' } }, 'a-long-hunter2'],
    ['http', { headers: { 'api-key': 'k3y' } }, 'k3y'],
    ['proto', { headers: async () => ({ authorization: 'Bearer fresh-hunter2' }) }, 'fresh-hunt'],
    ['proto', { headers: { authorization: basic } }, 'open sesame'],
    ['http', { headers: { dsn: 'https://hunter2-in-a-dsn@otlp.example' } }, 'hunter2-in-a-dsn'],
    ['http', { headers: { authorization: `ApiKey ${btoa('id:s3same')}` } }, 's3same'],
    ['http', { headers: { a: 'eyJhbGciOi.one', b: 'eyJhbGciOi.the.other' } }, 'eyJhbGciOi.one'],
    ['grpc', { metadata }, 'grpc-hunter2'],
  ])('is not reported when the receiver echoes it: %s %j', async (protocol, options, echo) => {
    const [messages, handled] = [captureDiag(), []];
    setGlobalErrorHandler((error) => handled.push(error));
    onTestFinished(() => setGlobalErrorHandler(loggingErrorHandler()));
    const { receiver, send } = await connected(`trace-otlp-${protocol}`, options);
    receiver.answer = () => ({ status: protocol === 'grpc' ? 16 : 401, text: `who is ${echo}?` });
    const reported = inspect([await send(1), handled, messages], { depth: 9 });
    expect([handled.length, messages]).toEqual([1, [expect.stringContaining('who is …?')]]);
    expect(reported).not.toContain(echo);
  });

  it.each([0, 1])("is not in the exporter's own line about %i rejected", async (rejected) => {
    const lines = [];
    const write = (...parts) => void lines.push(parts.join(' '));
    diag.setLogger({ ...new DiagConsoleLogger(), warn: write, error: write }, DiagLogLevel.WARN);
    onTestFinished(() => diag.disable());
    const name = 'trace-otlp-proto';
    const { receiver, send } = await connected(name, { headers: { token: 'hunter2' } });
    receiver.answer = () => partialSuccess(name, rejected, 'hunter2 expires soon');
    await send(2);
    expect(lines[0]).toMatch(/Partial Success.*… expires soon/);
    expect(lines.join()).not.toContain('hunter2');
  });
});
