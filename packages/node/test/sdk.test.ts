import { context, metrics, propagation, SpanKind, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { AggregationTemporality, InMemoryMetricExporter } from '@opentelemetry/sdk-metrics';
import { AlwaysOnSampler, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { getReservoirSdk, startReservoirSdk, type ReservoirSdkOptions } from 'otel-reservoir/node';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { MemoryExporter, seededIds } from '../../../test/support/service.ts';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
  vi.stubEnv('OTEL_NODE_RESOURCE_DETECTORS', 'env,host');
  vi.stubEnv('OTEL_RESERVOIR_WINDOW_MILLIS', String(2 ** 31 - 1));
});
afterEach(() => {
  for (const api of [context, metrics, propagation, trace]) api.disable();
  vi.unstubAllEnvs().restoreAllMocks();
});

function start(options: ReservoirSdkOptions = {}) {
  const traceExporter = new MemoryExporter();
  const metricExporter = new InMemoryMetricExporter(AggregationTemporality.CUMULATIVE);
  const sdk = startReservoirSdk({
    traceExporter,
    metricExporter,
    logRecordProcessors: [],
    idGenerator: seededIds(1),
    ...options,
  });
  const jobs = metrics.getMeter('test').createCounter('jobs');
  for (let i = 0; i < 200; i++) {
    trace.getTracer('test').startActiveSpan('job', (span) => (jobs.add(1), span.end()));
  }
  return { sdk, traceExporter, metricExporter };
}

it('puts code above variables, and shows every span to other processors', async () => {
  vi.stubEnv('OTEL_SERVICE_NAME', 'from the environment');
  vi.stubEnv('OTEL_RESERVOIR_TRACES_PER_WINDOW', '50');
  vi.stubEnv('OTEL_RESERVOIR_STRATIFY', 'service');
  const all = new MemoryExporter();
  const { sdk, traceExporter, metricExporter } = start({
    serviceName: 'shop',
    reservoir: { tracesPerWindow: 2, stratify: undefined },
    spanProcessors: [new SimpleSpanProcessor(all)],
  });
  await sdk.shutdown();

  expect(traceExporter.spans.map((s) => s.attributes['sampling.stratum'])).toEqual([
    'shop',
    'shop',
  ]);
  expect([all.spans.length, all.closed, traceExporter.closed]).toEqual([200, 1, 1]);
  const [{ resource, scopeMetrics }] = metricExporter.getMetrics();
  expect(resource.attributes).toEqual(traceExporter.spans[0].resource.attributes);
  const [point] = scopeMetrics[0].metrics[0].dataPoints;
  expect(point.value).toBe(200);
  expect(traceExporter.spans.map((s) => s.spanContext().spanId)).toContain(
    point.exemplars[0].spanId,
  );
});

it.each([
  ['an option', { headSampler: true }, {}],
  ['a variable', {}, { OTEL_RESERVOIR_HEAD_SAMPLER: 'Yes' }],
])('turns the head sampler on by %s', async (_, options, variables) => {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  const all = new MemoryExporter();
  const spanProcessors = [new SimpleSpanProcessor(all)];
  const run = start({ ...options, reservoir: { tracesPerWindow: 2 }, spanProcessors });
  await run.sdk.shutdown();
  // 4 + 4 ln(200 / 4), or about 20, are recorded.
  expect(all.spans.length).toBeLessThan(50);
  expect(run.traceExporter.spans).toHaveLength(2);
});

it('points out a value from a file that was not UTF-8', async () => {
  vi.stubEnv('OTEL_SERVICE_NAME', Buffer.from('Bäckerei', 'latin1').toString());
  await start().sdk.shutdown();
  expect(warnings).toEqual([expect.stringContaining('OTEL_SERVICE_NAME looks garbled')]);
});

it.each([
  ['OTEL_EXPORTER_OTLP_HEADERS', 'Authorization: Bearer hunter2'],
  ['OTEL_EXPORTER_OTLP_HEADERS', 'Authorization: Basic hunter2=='],
  ['OTEL_EXPORTER_OTLP_METRICS_HEADERS', 'key=hunter2%0A'],
  ['OTEL_EXPORTER_OTLP_LOGS_HEADERS', 'team=a,key=hunter2%'],
  ['OTEL_RESOURCE_ATTRIBUTES', 'team=a,hunter2'],
])('points out %s=%j, and does not print it', async (name, text) => {
  vi.stubEnv(name, text);
  await start().sdk.shutdown();
  expect(warnings).toEqual([expect.stringContaining(name)]);
  expect(warnings[0]).not.toContain('hunter2');
});

it('has no quarrel with well-formed pairs', async () => {
  vi.stubEnv('OTEL_EXPORTER_OTLP_HEADERS', 'Authorization=Basic YQ==, x-team = a%2Cb,');
  vi.stubEnv('OTEL_RESOURCE_ATTRIBUTES', 'team=a%2Cb, my%20zone = c');
  await start().sdk.shutdown();
  expect(warnings).toEqual([]);
});

it.each([
  ['the variable', {}, 'shop'],
  ['a resource in code', { resource: resourceFromAttributes({ 'service.name': 'till' }) }, 'till'],
])('takes the name from %s when no detector reads the environment', async (_, options, name) => {
  vi.stubEnv('OTEL_SERVICE_NAME', 'shop');
  vi.stubEnv('OTEL_NODE_RESOURCE_DETECTORS', 'none');
  const { sdk, traceExporter } = start(options);
  await sdk.shutdown();
  expect(traceExporter.spans[0].resource.attributes['service.name']).toBe(name);
});

it("takes the SDK's switch for self-metrics", async () => {
  vi.stubEnv('OTEL_NODE_EXPERIMENTAL_SDK_METRICS', 'True');
  const { sdk, metricExporter } = start();
  await sdk.shutdown();
  const names = metricExporter
    .getMetrics()
    .flatMap(({ scopeMetrics }) => scopeMetrics.flatMap((scope) => scope.metrics))
    .map(({ descriptor }) => descriptor.name);
  expect(names).toContainEqual(expect.stringMatching(/^otel\.sdk\.processor/));
});

it('still exports metrics when the last traces are lost, and then rejects', async () => {
  const { sdk, traceExporter, metricExporter } = start();
  traceExporter.fail = () => Object.assign(new Error('no'), { code: 400 });
  await expect(sdk.shutdown()).rejects.toThrow('status 400');
  expect(metricExporter.getMetrics()).toHaveLength(1);
  expect(sdk.shutdown()).toBe(sdk.forceFlush());
});

it('changes the budget of the running SDK from the next window on', async () => {
  vi.stubEnv('OTEL_NODE_RESOURCE_DETECTORS', 'none');
  vi.useFakeTimers({ now: 0, toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { sdk, traceExporter } = start({ reservoir: { tracesPerWindow: 2, windowMillis: 1000 } });
  expect(getReservoirSdk().update({ tracesPerWindow: 7 })).toBe(true);
  expect(getReservoirSdk().update({ tracesPerWindow: 0 })).toBe(false);
  await vi.advanceTimersByTimeAsync(1100);
  expect(traceExporter.take()).toHaveLength(2);
  for (let i = 0; i < 20; i++) trace.getTracer('test').startSpan('job').end();
  await vi.advanceTimersByTimeAsync(1000);
  expect(traceExporter.take()).toHaveLength(7);
  vi.useRealTimers();
  await sdk.shutdown();
});

it.each([
  ['OTEL_SDK_DISABLED', 'true'],
  ['OTEL_TRACES_EXPORTER', 'none'],
])('has no budget to change under %s=%s', async (name, text) => {
  vi.stubEnv(name, text);
  const { sdk } = start({ traceExporter: undefined });
  expect(sdk.update({ tracesPerWindow: 7 })).toBe(false);
  await sdk.shutdown();
});

it('throws on a bad option', () => {
  expect(() => start({ reservoir: { tracesPerWindow: 0 } })).toThrow('tracesPerWindow must be');
  expect(() => start({ headSampler: true, sampler: new AlwaysOnSampler() })).toThrow('headSampler');
});

it.each(['metricReader', 'spanProcessor'])('refuses the deprecated %s', (option) => {
  expect(() => start({ [option]: {} })).toThrow(`${option} must be given in ${option}s`);
});

it.each([
  ['auto', 'yes', /GET \/pricing$/, 0],
  ['auto', '', /GET #\w+$/, 0],
  ['service', 'yes', /^shop$/, 1],
])('with STRATIFY=%s and EXPORT_LEARNED_NAMES=%s names %s', async (strata, on, name, warned) => {
  vi.stubEnv('OTEL_RESERVOIR_STRATIFY', strata);
  vi.stubEnv('OTEL_RESERVOIR_EXPORT_LEARNED_NAMES', on);
  const { sdk, traceExporter } = start({ serviceName: 'shop' });
  const attributes = { 'http.request.method': 'GET', 'url.path': '/pricing' };
  for (let i = 0; i < 200; i++)
    trace.getTracer('test').startSpan('GET', { kind: SpanKind.SERVER, attributes }).end();
  await sdk.shutdown();
  const names = traceExporter.spans
    .filter((span) => span.name === 'GET')
    .map((span) => span.attributes['sampling.stratum']);
  expect(names).toContainEqual(expect.stringMatching(name));
  expect(warnings.filter((one) => one.includes('LEARNED_NAMES is ignored'))).toHaveLength(warned);
});
