import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { JsonLogsSerializer } from '@opentelemetry/otlp-transformer';
import { autoStrata, byError, byRoute } from 'otel-reservoir';
import { ReservoirLogProcessor } from 'otel-reservoir/logs';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { caller, service, traceIdOf, traceIds } from '../../../test/support/service.ts';
import { bodiesAndCounts, DEBUG, ERROR, INFO, shop, total, WARN } from './support.ts';

useFakeTime();

const TRACE_ID = 'ab'.repeat(16);

describe('a quiet line', () => {
  it('is sent with its stored span, and the counts add up', async () => {
    const { serve, lines, exporter, counts } = shop({ tracesPerWindow: 20 });
    for (let i = 0; i < 500; i++) serve(['start', 'end']);
    await pass(WINDOW - 1);
    expect(lines).toEqual([]);
    await pass(1);
    const stored = exporter.spans.map((span) => span.spanContext().spanId);
    expect(lines.map((line) => line.spanContext!.spanId)).toEqual(stored.flatMap((id) => [id, id]));
    expect([lines.length, total(lines)]).toEqual([40, 1000]);
    expect(await counts()).toEqual({ exported: 40, buffered: 0, sampled_out: 960 });
  });

  it('stays with a failure, from every span of it', async () => {
    const { serve, begin, child, log, lines } = shop({ tracesPerWindow: 4, stratify: byError() });
    for (let i = 0; i < 100; i++) serve([]);
    const root = begin();
    const query = child(root);
    log(query, 'query', DEBUG);
    log(root, 'request', DEBUG);
    query.end();
    root.setStatus({ code: 2 }).end();
    await pass();
    expect(bodiesAndCounts(lines)).toEqual([
      ['query', 1],
      ['request', 1],
    ]);
  });

  it('follows its request after the response, even when the processor has forgotten it', async () => {
    const { requests, log, lines } = shop({ tracesPerWindow: 2 });
    const roots = requests(10);
    for (const millis of [WINDOW, 1000]) {
      for (const root of roots) log(root, 'late');
      await pass(millis);
      expect([lines.length, total(lines.splice(0))]).toEqual([2, 10]);
    }
    await pass(12 * WINDOW);
    for (const root of roots) log(root, 'forgotten');
    await pass(1000);
    expect(bodiesAndCounts(lines)).toEqual(Array(2).fill(['forgotten', 5]));
  });

  it('follows a trace that is exported in mid-window at once', async () => {
    const { serve, processor, lines } = shop();
    serve(['early']);
    await pass(2000);
    await processor.forceFlush();
    await pass(0);
    expect(bodiesAndCounts(lines)).toEqual([['early', 1]]);
  });

  it("gets its span's weight attributes", async () => {
    const weightAttributes = ['honeycomb', 'tempo'] as const;
    const { serve, lines, exporter } = shop({ tracesPerWindow: 20, weightAttributes });
    for (let i = 0; i < 250; i++) serve(['line']);
    await pass();
    const weights = (items) =>
      items
        .map(({ attributes }) => [attributes.SampleRate, attributes['sampling.probability']])
        .sort();
    expect(weights(lines)).toEqual(weights(exporter.spans));
    expect(new Set(lines.map(({ attributes }) => attributes.SampleRate))).toEqual(
      new Set([12, 13]),
    );
  });

  it('waits for a span that outlasts its request', async () => {
    const { begin, child, log, lines } = shop();
    const root = begin();
    const background = child(root);
    log(background, 'working');
    root.end();
    await pass();
    expect(lines).toEqual([]);
    background.end();
    await pass();
    expect(bodiesAndCounts(lines)).toEqual([['working', 1]]);
  });

  it('counts 0 in a request that is stored as context', async () => {
    const { serve, begin, log, lines } = shop({ tracesPerWindow: 4, stratify: byError() });
    for (let i = 0; i < 1000; i++) serve([]);
    const loser = '0'.repeat(31) + '1';
    const healthy = begin({ parent: caller(loser) });
    log(healthy, 'healthy');
    serve(['failed'], { parent: caller(loser), error: true });
    healthy.end();
    await pass();
    expect(bodiesAndCounts(lines).sort()).toEqual([
      ['failed', 1],
      ['healthy', 0],
    ]);
  });

  it('is dropped in an excluded request, even of a stored trace, and warnings are not', async () => {
    const { serve, log, lines } = shop({ exclude: ['/health'], stratify: byRoute() });
    const probe = serve(['probe'], { route: '/health' });
    serve(['probe'], { route: '/health', parent: caller(TRACE_ID) });
    serve(['item'], { route: '/items', parent: caller(TRACE_ID) });
    await pass();
    log(probe, 'late probe');
    log(probe, 'slow probe', WARN);
    await pass();
    expect(lines.map(({ body }) => body)).toEqual(['item', 'slow probe']);
  });

  it('is dropped in an unsampled trace, and warnings are not', async () => {
    const { serve, log, lines } = shop();
    log(serve(['quiet'], { parent: caller(TRACE_ID, undefined, { traceFlags: 0 }) }), 'loud', WARN);
    await pass();
    expect(bodiesAndCounts(lines)).toEqual([['loud', undefined]]);
  });

  it('stands for the requests that the head sampler did not record', async () => {
    const { serve, lines, exporter } = shop({ tracesPerWindow: 20 }, {}, { sampler: {} });
    const roots = Array.from({ length: 2000 }, () => serve(['line']));
    await pass();
    expect(roots.filter((root) => !root.spanContext().traceFlags).length).toBeGreaterThan(1000);
    expect(bodiesAndCounts(lines)).toEqual(
      exporter.spans.map((span) => ['line', span.attributes['sampling.adjusted_count']]),
    );
  });

  it('is sent as it is under a span of another process or provider', async () => {
    const { serve, log, lines } = shop();
    const traceId = traceIdOf(serve([]));
    log(trace.getSpan(caller(traceId)), 'remote');
    log(service({}, { seed: 2 }).request(), 'other provider');
    await pass(1000);
    expect(bodiesAndCounts(lines)).toEqual([
      ['remote', undefined],
      ['other provider', undefined],
    ]);
  });

  it('is lost, and counted, with a trace that the receiver refuses', async () => {
    const { serve, lines, exporter, counts } = shop();
    exporter.fail = () => Object.assign(new Error('Unauthorized'), { code: 401 });
    serve(['one', 'two']);
    await pass();
    expect(lines).toEqual([]);
    expect(await counts()).toEqual({ exported: 0, buffered: 0, span_lost: 2 });
  });
});

describe('other records', () => {
  it('leave within a second, in one batch and without a count', async () => {
    const { begin, log, lines, logExporter } = shop();
    const root = begin();
    for (const severity of [WARN, ERROR, 0, null]) log(root, 'in a trace', severity);
    log(undefined, 'outside', DEBUG);
    await pass(1000);
    expect(logExporter.batches).toEqual([5]);
    expect(lines.map(({ attributes }) => attributes)).toEqual(Array(5).fill({}));
  });

  it('leave at once when they fill a batch', async () => {
    const { log, logExporter } = shop();
    for (let i = 0; i < 1100; i++) log(undefined, i);
    await pass(0);
    expect(logExporter.batches).toEqual([512, 512, 76]);
  });

  it.each([
    ['info', [INFO, WARN, ERROR]],
    ['ERROR', [ERROR]],
    [INFO + 1, [WARN, ERROR]],
    ['info2', [WARN, ERROR]],
    ['Warning', [WARN, ERROR]],
  ])('begin at sampleBelow: %s', async (sampleBelow, prompt) => {
    const { begin, log, lines } = shop({}, { sampleBelow });
    const root = begin();
    for (const severity of [DEBUG, INFO, WARN, ERROR]) log(root, '', severity);
    await pass(1000);
    expect(lines.map(({ severityNumber }) => severityNumber)).toEqual(prompt);
  });
});

it.each([
  [ERROR, { 'exception.type': 'TypeError', 'exception.message': 'x' }, 'TypeError'],
  [ERROR, { 'error.type': 'timeout', 'exception.type': 'Error' }, 'timeout'],
  [21, { err: { type: 'RangeError', message: 'x' } }, 'RangeError'],
  [ERROR, { error: { name: 'Error', code: 'ECONNRESET' } }, 'ECONNRESET'],
  [ERROR, { 'error.type': 'Error', 'exception.type': 'EPIPE' }, 'EPIPE'],
  [ERROR, { err: { name: 'Error', stack: 'Error: x\n    at /app/a.js:4:9' } }, 'Error at a.js:4:9'],
  [ERROR, { 'exception.stacktrace': 'x\n    at pay (/app/a.js:4:9)' }, ' at a.js:4:9'],
  [ERROR, { error: 'declined', 'exception.type': 'order 17 failed' }, ''],
  [WARN, { 'exception.type': 'TypeError' }, undefined],
])('tells strata the kind of a logged error: %s %j', async (severity, attributes, kind) => {
  const kinds = [];
  const { begin, log } = shop({ stratify: ({ loggedError }) => String(kinds.push(loggedError)) });
  const root = begin();
  log(root, 'card 4242 was declined', severity, attributes);
  root.end();
  await pass();
  expect(kinds).toEqual([kind]);
});

it('stores the requests that log an error and answer well, under auto', async () => {
  const { serve, begin, log, lines, exporter } = shop({
    tracesPerWindow: 50,
    stratify: autoStrata(),
  });
  for (let i = 0; i < 500; i++) serve([]);
  for (let i = 0; i < 5; i++) {
    const root = begin();
    log(root, 'declined', ERROR);
    root.end();
  }
  await pass();
  const stored = traceIds(exporter.spans);
  expect(lines.map((line) => stored.has(line.spanContext!.traceId))).toEqual(Array(5).fill(true));
});

it("leaves the SDK's record alone, and sends what later processors made of it", async () => {
  const seen = [];
  const after = [{ onEmit: (record) => seen.push(record.setAttribute('card', 'hidden')) }];
  const { begin, log, lines } = shop({}, {}, { after });
  const root = begin();
  const cart = { items: ['a long name of a product'] };
  log(root, cart, INFO, { card: '4242' });
  log(root, 'paid', INFO, { card: '4242' });
  await pass(1000);
  cart.items.pop();
  root.end();
  await pass();
  expect(seen.map(({ attributes }) => attributes)).toEqual(Array(2).fill({ card: 'hidden' }));
  expect(lines.map(({ attributes }) => attributes)).toEqual(
    Array(2).fill({ card: 'hidden', 'sampling.adjusted_count': 1 }),
  );
  expect(lines[0].body).toEqual({ items: ['a long name of a product'] });
});

it('passes on every field that an exporter writes', async () => {
  const seen = [];
  const before = [{ onEmit: (record) => seen.push(record) }];
  const { begin, logger, lines } = shop({}, {}, { before });
  const context = trace.setSpan(ROOT_CONTEXT, begin());
  const attributes = Object.fromEntries(Array.from({ length: 130 }, (_, i) => [i, { i: [i] }]));
  const record = { context, attributes, severityNumber: WARN, severityText: 'w', eventName: 'e' };
  for (const body of [Uint8Array.of(1), 'last']) logger.emit({ ...record, body, timestamp: 1 });
  await pass(1000);
  expect(lines[0]).not.toBe(seen[0]);
  const { serializeRequest } = JsonLogsSerializer;
  expect(serializeRequest(lines)).toEqual(serializeRequest(seen));
});

describe('flush and shutdown', () => {
  it("spend no budget, but wait for the tracer provider's flush", async () => {
    const { serve, log, logs, processor, lines } = shop();
    log(serve(['quiet']), 'loud', WARN);
    await logs.forceFlush();
    expect(lines.map(({ body }) => body)).toEqual(['loud']);
    await Promise.all([logs.forceFlush(), processor.forceFlush()]);
    expect(lines.map(({ body }) => body)).toEqual(['loud', 'quiet']);
  });

  it.each(['logs first', 'traces first', 'together'])('send the last lines: %s', async (order) => {
    const { serve, log, logs, processor, lines, logExporter, counts } = shop({
      tracesPerWindow: 2,
    });
    for (let i = 0; i < 10; i++) serve(['line']);
    if (order === 'together') await Promise.all([logs.shutdown(), processor.shutdown()]);
    if (order === 'traces first') await processor.shutdown();
    await logs.shutdown();
    log(undefined, 'too late');
    expect([lines.length, total(lines), logExporter.closed]).toEqual([2, 10, 1]);
    expect(await counts()).toEqual({ exported: 2, buffered: 0, sampled_out: 8, shutdown: 1 });
  });

  it('send warnings at once, and end in time, when the trace receiver hangs', async () => {
    const { serve, log, logs, exporter, lines, counts } = shop({}, { flushTimeoutMillis: 2000 });
    exporter.export = () => undefined;
    log(serve(['quiet']), 'loud', WARN);
    const stopped = logs.shutdown();
    await pass(0);
    expect(lines.map(({ body }) => body)).toEqual(['loud']);
    await pass(1000);
    await stopped;
    expect(await counts()).toEqual({ exported: 1, buffered: 0, shutdown: 1 });
  });
});

it.each([
  [{ traces: {} }, /^traces must be a ReservoirSpanProcessor/],
  [{ exporter: undefined }, /^exporter must be a LogRecordExporter/],
  [{ sampleBelow: 'loud' }, /^sampleBelow must be .* one of trace, debug, .*got "loud"/],
  [{ sampleBelow: 20 }, /^sampleBelow must be "debug" for pino's level or "error4"/],
  [{ sampleBelow: 30 }, /^sampleBelow must be an integer from 1 to 24, got 30/],
  [{ maxBufferedBytes: NaN }, /^maxBufferedBytes must be an integer of at least 100000, got NaN/],
])('refuses %j', (options, message) => {
  const { processor: traces, exporter } = service();
  expect(() => new ReservoirLogProcessor({ traces, exporter, ...options })).toThrow(message);
});
