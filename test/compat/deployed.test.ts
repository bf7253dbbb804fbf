// The released options and variables that need a receiver or a process of their own.
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { AlgorithmL } from 'otel-reservoir/algorithms';
import {
  ExemplarMeterProvider,
  OTLPExemplarExporter,
  WindowMetricReader,
} from 'otel-reservoir/exemplars';
import { flushOnExit } from 'otel-reservoir/node';
import { RedisFleet } from 'otel-reservoir/redis';
import { afterEach, expect, it, vi } from 'vitest';
import { CHECKOUT, IMPORT, runApp, startApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';
import { otlpExporter } from './program/other-options.ts';
import { Exporter, within } from './program/service.ts';
import { byHand, byHandWithMetrics } from './program/set-ups.ts';

afterEach(() => void vi.unstubAllEnvs());

it.each([
  ['options', (url) => otlpExporter(`${url}/v1/metrics`)],
  [
    'variables',
    (url) => {
      const variables = {
        ENDPOINT: url,
        HEADERS: 'tenant=shop',
        METRICS_PROTOCOL: 'http/json',
        METRICS_COMPRESSION: 'gzip',
        METRICS_TEMPORALITY_PREFERENCE: 'delta',
        METRICS_DEFAULT_HISTOGRAM_AGGREGATION: 'base2_exponential_bucket_histogram',
      };
      for (const [name, text] of Object.entries(variables))
        vi.stubEnv(`OTEL_EXPORTER_OTLP_${name}`, text);
      return new OTLPExemplarExporter();
    },
  ],
])('OTLPExemplarExporter follows its %s', async (_, make) => {
  const receiver = await startReceiver();
  const service = byHandWithMetrics({}, { exporter: make(receiver.url) });
  const [root] = service.serve(1);
  service.sdk.meter.createHistogram('size').record(7, {}, within(root));
  await service.sdk.shutdown();
  expect(receiver.accepted[0].headers).toMatchObject({
    tenant: 'shop',
    'content-encoding': 'gzip',
  });
  const metrics = receiver.accepted.flatMap(
    ({ body }) => JSON.parse(body).resourceMetrics[0].scopeMetrics[0].metrics,
  );
  expect(metrics.at(-1).exponentialHistogram).toMatchObject({
    aggregationTemporality: 1,
    dataPoints: [{ exemplars: [{ asDouble: 7, spanId: root.spanContext().spanId }] }],
  });
});

it('the default span exporter follows the standard variables', async () => {
  const receiver = await startReceiver();
  vi.stubEnv('OTEL_EXPORTER_OTLP_ENDPOINT', receiver.url);
  const service = byHand({ exporter: undefined, stratify: byRoute() });
  service.serve(1);
  await service.sdk.shutdown();
  expect(receiver.spans()).toMatchObject([
    { attributes: { 'sampling.adjusted_count': 1, 'sampling.stratum': 'shop GET /' } },
  ]);
});

it.each([
  ['signal', /\b137\b/],
  ['end', /\b173\b/],
])('flushOnExit gives up after its timeout for the %s', async (ending, timeout) => {
  const { stderr } = await runApp(CHECKOUT, ['../compat/program/exit.ts', ending]);
  expect(stderr).toMatch(timeout);
});

it.each([
  ['SIGNAL', 'setInterval(() => {}, 1000); process.kill(process.pid)'],
  ['EXIT', ''],
])('the preload gives up after OTEL_RESERVOIR_%s_TIMEOUT_MILLIS', async (name, ending) => {
  const code = `require('@opentelemetry/api').trace.getTracer('test').startSpan('job').end(); ${ending}`;
  const app = await startApp(CHECKOUT, [...IMPORT, '-e', code], {
    [`OTEL_RESERVOIR_${name}_TIMEOUT_MILLIS`]: '137',
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http',
  });
  app.receiver.answer = () => new Promise(() => {});
  const { stderr } = await app.ended;
  expect(stderr).toMatch(/\b137\b/);
  expect(stderr).not.toMatch(/unknown|ignored/);
});

const [exporter, client] = [new Exporter(), { eval() {} }];

it.each([
  ['size', (size) => new AlgorithmL({ size })],
  [
    'tracesPerWindow',
    (tracesPerWindow) => new ReservoirSpanProcessor({ exporter, tracesPerWindow }),
  ],
  [
    'recordFirst',
    (recordFirst) => new ReservoirSpanProcessor({ exporter }).createSampler({ recordFirst }),
  ],
  ['maxTraceWaitMillis', (maxTraceWaitMillis) => new ExemplarMeterProvider({ maxTraceWaitMillis })],
  [
    'maxQueueSize',
    (maxQueueSize) =>
      new WindowMetricReader({
        exporter,
        traces: new ReservoirSpanProcessor({ exporter }),
        maxQueueSize,
      }),
  ],
  ['timeoutMillis', (timeoutMillis) => new RedisFleet({ client, name: 'shop', timeoutMillis })],
  ['exitTimeoutMillis', (exitTimeoutMillis) => flushOnExit(exporter, { exitTimeoutMillis })],
])('a bad %s is still a RangeError or a TypeError, which now names it', (option, make) => {
  for (const [value, type] of [
    [-1, RangeError],
    ['1', TypeError],
  ]) {
    expect(() => make(value)).toThrow(type);
    expect(() => make(value)).toThrow(new RegExp(`^${option} must be `));
    expect(() => make(value)).toThrow(expect.objectContaining({ name: type.name, option }));
  }
});
