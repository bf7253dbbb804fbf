import {
  context,
  metrics,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  trace,
  type Context,
} from '@opentelemetry/api';
import {
  AlwaysOnSampler,
  ParentBasedSampler,
  SimpleSpanProcessor,
  TraceIdRatioBasedSampler,
} from '@opentelemetry/sdk-trace-base';
import { startReservoirSdk, type ReservoirSdkOptions } from 'otel-reservoir/node';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import {
  caller,
  countFromThreshold,
  MemoryExporter,
  randomnessOf,
  seededIds,
  thresholdOf,
  totalCount,
} from '../../../test/support/service.ts';
import { sum, Z_LIMIT } from '../../../test/support/statistics.ts';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
  vi.stubEnv('OTEL_NODE_RESOURCE_DETECTORS', 'env');
  vi.stubEnv('OTEL_LOGS_EXPORTER', 'none');
  vi.stubEnv('OTEL_RESERVOIR_WINDOW_MILLIS', String(2 ** 31 - 1));
});
afterEach(() => {
  for (const api of [context, metrics, propagation, trace]) api.disable();
  vi.unstubAllEnvs().restoreAllMocks();
});

type SetUp = ReservoirSdkOptions & { variables?: Record<string, string> };

/** Serves a request for each parent. Each has a child that starts after it has ended. */
async function serve({ variables = {}, ...options }: SetUp, parents: Context[]) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`OTEL_${name}`, value);
  const traceExporter = new MemoryExporter();
  const sdk = startReservoirSdk({
    traceExporter,
    metricReaders: [],
    idGenerator: seededIds(1),
    ...options,
  });
  const tracer = trace.getTracer('test');
  const calls = parents.map((parent) => {
    const root = tracer.startSpan('request', { kind: SpanKind.SERVER }, parent);
    root.end();
    const call = tracer.startSpan('call', {}, trace.setSpanContext(parent, root.spanContext()));
    call.end();
    return call;
  });
  const headers = calls.map((call) => {
    const carrier: Record<string, string> = {};
    propagation.inject(trace.setSpan(ROOT_CONTEXT, call), carrier);
    return carrier;
  });
  await sdk.shutdown();
  const named = (name: string) => traceExporter.spans.filter((span) => span.name === name);
  return { requests: named('request'), children: named('call'), calls, headers };
}

const { generateTraceId } = seededIds(9);
const callers = (length: number, traceFlags: number, tracestate?: string) =>
  Array.from({ length }, () => caller(generateTraceId(), tracestate, { traceFlags }));
const roots = (length: number) => Array<Context>(length).fill(ROOT_CONTEXT);
const ratioBy = (name: string, ratio = '0.1') => ({
  variables: { TRACES_SAMPLER: name, TRACES_SAMPLER_ARG: ratio },
});
const tenth = new TraceIdRatioBasedSampler(0.1);

it.each<[string, SetUp, count: number, flag: string]>([
  ['nothing', {}, 100, '00'],
  ['a salt', { reservoir: { salt: 'secret' } }, 100, '00'],
  ['ignoreSampledFlag', { variables: { RESERVOIR_IGNORE_SAMPLED_FLAG: 'true' } }, 100, '01'],
  ['always_on', { variables: { TRACES_SAMPLER: 'always_on' } }, 100, '01'],
  ['ignoreSampledFlag off', { variables: { RESERVOIR_IGNORE_SAMPLED_FLAG: 'false' } }, 70, '00'],
  ['a sampler by name', { variables: { TRACES_SAMPLER: 'parentbased_always_on' } }, 70, '00'],
  ['a sampler', { sampler: new ParentBasedSampler({ root: new AlwaysOnSampler() }) }, 70, '00'],
  ['the head sampler', { headSampler: true }, 70, '00'],
  ['upstreamRatio', { reservoir: { upstreamRatio: 0.5 } }, 140, '00'],
])('30 unsampled callers and 70 others, with %s set', async (_, setUp, count, flag) => {
  const { requests, children, headers } = await serve(setUp, [
    ...callers(30, 0),
    ...callers(70, 1),
  ]);
  expect([totalCount(requests), totalCount(children)]).toEqual([count, count]);
  expect(headers[0].traceparent.slice(-2)).toBe(flag);
  expect(requests.filter((span) => span.spanContext().traceFlags !== 1)).toEqual([]);
  expect(warnings).toEqual([]);
});

it("passes an unsampled caller's flag on in Jaeger's header", async () => {
  const variables = { PROPAGATORS: 'jaeger' };
  const { headers } = await serve({ variables }, [...callers(1, 0), ...callers(1, 1)]);
  expect(headers.map((one) => one['uber-trace-id'].slice(-2))).toEqual(['00', '01']);
});

it('shows stock processors no more than the stock sampler would', async () => {
  const stock = new MemoryExporter();
  const spanProcessors = [new SimpleSpanProcessor(stock)];
  const { requests } = await serve({ spanProcessors }, [...callers(3, 0), ...callers(1, 1)]);
  expect([requests.length, stock.spans.length]).toEqual([4, 2]);
});

it('lets the application turn tracing off with an unsampled parent of its own', async () => {
  const off = caller(generateTraceId(), undefined, { traceFlags: 0, isRemote: false });
  expect(await serve({}, [off])).toMatchObject({ requests: [], children: [] });
});

it.each<[string, SetUp, number]>([
  ['nothing', {}, 1],
  ['always_on', { variables: { TRACES_SAMPLER: 'always_on' } }, 1],
  ['a head sampler that ignores the flag', { headSampler: { ignoreSampledFlag: true } }, 1],
  ['a sampler that follows', ratioBy('parentbased_traceidratio'), 10_000],
  ['the head sampler', { headSampler: true }, 10_000],
  ['upstreamRatio', { reservoir: { upstreamRatio: 1e-6 } }, 1e6],
])('one request claims to stand for 7e16, with %s set', async (_, setUp, count) => {
  const { requests, children } = await serve(setUp, [
    caller('f'.repeat(32), 'ot=th:ffffffffffffff'),
  ]);
  const counts = [totalCount(requests), totalCount(children), countFromThreshold(requests[0])];
  for (const one of counts) expect(one / count).toBeCloseTo(1, 8);
  expect(warnings).toEqual(count > 1 ? [expect.stringContaining('stands for more than')] : []);
});

it.each<[string, SetUp, followed: number]>([
  ['parentbased_traceidratio', ratioBy('parentbased_traceidratio'), 500],
  ['traceidratio', ratioBy('traceidratio'), 0],
  ['ParentBasedSampler', { sampler: new ParentBasedSampler({ root: tenth }) }, 500],
  ['TraceIdRatioBasedSampler', { sampler: tenth }, 0],
  ['a salt as well', { sampler: tenth, reservoir: { salt: 'secret', tracesPerWindow: 1000 } }, 0],
  ['upstreamRatio as well', { sampler: tenth, reservoir: { upstreamRatio: 0.1 } }, 0],
])('applies a ratio to the decisions that its sampler made: %s', async (_, setUp, followed) => {
  const { requests, children, calls } = await serve(
    { ...setUp, reservoir: { tracesPerWindow: 1000, ...setUp.reservoir } },
    [...roots(500), ...callers(500, 1)],
  );
  const chosen = calls.filter((call) => call.spanContext().traceFlags === 1).length - followed;
  expect(Math.abs(chosen - (1000 - followed) / 10)).toBeLessThan(Z_LIMIT * 9.5);
  for (const count of [requests, children].map(totalCount))
    expect(count).toBeCloseTo(followed + 10 * chosen, 6);
  expect(sum(requests.map(countFromThreshold))).toBeCloseTo(followed + 10 * chosen, 6);
  expect(requests.filter((span) => randomnessOf(span) < thresholdOf(span))).toEqual([]);
  expect(warnings).toEqual([]);
});

it('hands on uniform random numbers behind a ratio, for a service that records everything', async () => {
  const { calls } = await serve({ sampler: new TraceIdRatioBasedSampler(0.25) }, roots(2000));
  const quarters = [0, 0, 0, 0];
  for (const call of calls) quarters[Number(randomnessOf(call) >> 54n)]++;
  // Binomial, with a standard deviation of 19.4.
  for (const count of quarters) expect(Math.abs(count - 500)).toBeLessThan(Z_LIMIT * 19.4);
  expect(quarters[3]).toBe(calls.filter((call) => call.spanContext().traceFlags === 1).length);
});
