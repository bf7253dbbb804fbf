// The options and variables that need a receiver or a process of their own.
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { AlgorithmL } from 'otel-reservoir/algorithms';
import {
  ExemplarMeterProvider,
  OTLPExemplarExporter,
  WindowMetricReader,
} from 'otel-reservoir/exemplars';
import { flushOnExit } from 'otel-reservoir/node';
import { RedisFleet } from 'otel-reservoir/redis';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { CHECKOUT, IMPORT, runApp, startApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { completingFleet } from './program/steering.ts';
import { otlpExporter } from './program/other-options.ts';
import { scrapeByServer } from './program/prometheus.ts';
import { Exporter, within } from './program/service.ts';
import { byFile, byHand, byHandWithMetrics, bySdk } from './program/set-ups.ts';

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
  const { stderr } = await runApp(CHECKOUT, ['../options/program/exit.ts', ending]);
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

describe('servers', () => {
  const jobs = expect.stringMatching(/^jobs_total\S* 3$/m);

  it('PrometheusExemplarReader serves on its host, port and endpoint', async () => {
    expect(await scrapeByServer(await freePort())).toEqual([jobs, jobs]);
  });

  describeWithRedis('completeTraces and holdMillis', () => {
    const variables = ({ url }) => ({
      REDIS_URL: url,
      FLEET_NAME: 'shop',
      FLEET_COMPLETE_TRACES: 'true',
      FLEET_HOLD_MILLIS: '200ms',
    });
    const noMetrics = { metricExporter: undefined, metricReaders: [] };

    it.each([
      ['options', ({ client }) => byHand({ fleet: completingFleet(client, 200) })],
      ['variables', (redis) => bySdk(variables(redis), noMetrics)],
      ['properties', (redis) => byFile(variables(redis))],
    ])('are set by %s', async (_, start) => {
      const redis = await startRedis();
      const calls = [];
      const monitor = await redis.client.monitor();
      onTestFinished(() => monitor.disconnect());
      monitor.on('monitor', (_, args) => calls.push(args.join(' ')));
      const service = start(redis);
      service.serve(1);
      // Notices live for a window, `settleMillis`, `timeoutMillis` and `holdMillis`.
      const expiry = 'PEXPIRE otel-reservoir:v2:{shop}:notices 67200';
      await vi.waitFor(() => expect(calls).toContain(expiry), 30_000);
      await service.sdk.shutdown();
    });
  });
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
])('a bad %s is a RangeError or a TypeError that names it', (option, make) => {
  for (const [value, type] of [
    [-1, RangeError],
    ['1', TypeError],
  ]) {
    expect(() => make(value)).toThrow(type);
    expect(() => make(value)).toThrow(new RegExp(`^${option} must be `));
    expect(() => make(value)).toThrow(expect.objectContaining({ name: type.name, option }));
  }
});
