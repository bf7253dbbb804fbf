import { propagation, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countFromThreshold,
  countOf,
  MemoryExporter,
  otField,
  randomnessOf,
  seededIds,
  service,
  thresholdOf,
  totalCount,
} from '../../../test/support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../../../test/support/statistics.ts';
import { trials, worstBias, type Shop } from './trials.ts';

useFakeTime();

describe('behind a proxy that marks 99% of requests as unsampled', () => {
  async function countOf300(sampler) {
    const { request, exporter } = service({ tracesPerWindow: 300 }, { sampler });
    const ids = seededIds(7);
    for (let i = 0; i < 300; i++)
      request({
        parent: caller(ids.generateTraceId(), undefined, { traceFlags: +(i % 100 === 0) }),
      });
    await pass();
    return totalCount(exporter.spans);
  }

  it('warns once, and names the remedy', async () => {
    const warnings = captureDiag();
    expect(await countOf300({})).toBe(3);
    expect(warnings).toEqual([expect.stringMatching(/unsampled.*IGNORE_SAMPLED_FLAG/)]);
  });

  it('warns on standard error if no logger is set', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await countOf300({});
    expect(warn.mock.calls).toEqual([[expect.stringContaining('most callers are unsampled')]]);
  });

  it('counts them all with ignoreSampledFlag', async () => {
    const warnings = captureDiag();
    expect(await countOf300({ ignoreSampledFlag: true })).toBe(300);
    expect(warnings).toEqual([]);
  });
});

describe('behind a ratio sampler that keeps IDs with small low bits', () => {
  const RATIO = 0.001;
  const thinnedIds = () => {
    const ids = seededIds(11);
    return () => {
      const id = ids.generateTraceId();
      const low = BigInt(`0x${id.slice(16)}`) / BigInt(1 / RATIO);
      return id.slice(0, 16) + low.toString(16).padStart(16, '0');
    };
  };

  it.each([
    ['weights', { weight: ({ root }) => 1 + (root.attributes.item % 3) }, {}],
    ['the head sampler', {}, { sampler: { recordFirst: 8 } }],
  ])('counts are unbiased with upstreamRatio and %s', async (_, options, setUp) => {
    const next = thinnedIds();
    const traffic = (shop: Shop) => {
      for (let item = 0; item < 20; item++)
        shop.request({ parent: caller(next()), attributes: { item } });
    };
    const all = { tracesPerWindow: 8, upstreamRatio: RATIO, ...options };
    const samples = await trials(all, traffic, setUp, quickOrLong(200, 1000));
    expect(worstBias(samples, 20, (span) => RATIO * countOf(span))).toBeLessThan(Z_LIMIT);
    expect(worstBias(samples, 20, (s) => RATIO * countFromThreshold(s))).toBeLessThan(Z_LIMIT);
    expect(samples.flat().filter((span) => randomnessOf(span) < thresholdOf(span))).toEqual([]);
  });

  it.each([
    [thinnedIds(), [expect.stringMatching(/not uniformly random.*upstreamRatio/)]],
    [seededIds(3).generateTraceId, []],
  ])('without upstreamRatio, only such IDs get a warning (%#)', async (next, expected) => {
    const warnings = captureDiag();
    const { request } = service();
    for (let i = 0; i < 5000; i++) request({ parent: caller(next()) });
    await pass();
    expect(warnings).toEqual(expected);
  });
});

it('the head sampler erases the th of a trace that it refuses, and keeps the rest', () => {
  const { requests, request } = service({ tracesPerWindow: 1 }, { sampler: {} });
  requests(100);
  const state = 'ot=th:0;rv:00000000000001,vendor=x';
  const span = request({ parent: caller('a'.repeat(32), state) });
  expect(span.spanContext().traceFlags).toBe(0);
  expect(span.spanContext().traceState.serialize()).toBe('ot=rv:00000000000001,vendor=x');
});

it.each([
  [['b3'], [expect.stringContaining('sends no tracestate')]],
  [['b3', 'traceparent', 'tracestate'], []],
])('the head sampler warns if the propagator has no tracestate: %s', (fields, expected) => {
  propagation.setGlobalPropagator({ fields: () => fields, inject() {}, extract: (same) => same });
  onTestFinished(() => propagation.disable());
  const warnings = captureDiag();
  service({ tracesPerWindow: 1 }, { sampler: {} }).requests(100);
  expect(warnings).toEqual(expected);
});

it.each(quickOrLong([100], [5000, 100]))(
  'spans that a rule thins to 10%% count by their own threshold, under a budget of %i',
  async (tracesPerWindow) => {
    const TENTH = 'e6666666666666';
    const withThreshold = (th) =>
      trace.getSpanContext(caller('a'.repeat(32), `ot=th:${th}`)).traceState;
    const sampler = {
      shouldSample: (_, traceId, name) =>
        name === 'query'
          ? { decision: traceId.slice(-14) >= TENTH ? 2 : 0, traceState: withThreshold(TENTH) }
          : { decision: 2, traceState: withThreshold('0') },
    };
    const exporter = new MemoryExporter();
    const processor = new ReservoirSpanProcessor({ exporter, tracesPerWindow });
    const tracer = new BasicTracerProvider({
      sampler,
      spanProcessors: [processor],
      idGenerator: seededIds(2),
    }).getTracer('test');
    const [byAttribute, byThreshold] = [[], []];
    for (let window = 0; window < 12; window++) {
      for (let i = 0; i < 2000; i++) {
        const root = tracer.startSpan('request');
        tracer.startSpan('query', {}, trace.setSpan(ROOT_CONTEXT, root)).end();
        root.end();
      }
      await processor.forceFlush();
      await pass();
      const queries = exporter.take().filter(({ name }) => name === 'query');
      expect(queries.filter((span) => otField(span, 'th').padEnd(14, '0') < TENTH)).toEqual([]);
      byAttribute.push(totalCount(queries));
      byThreshold.push(sum(queries.map(countFromThreshold)));
    }
    expect(meanZ(byAttribute, 2000)).toBeLessThan(Z_LIMIT);
    expect(meanZ(byThreshold, 2000)).toBeLessThan(Z_LIMIT);
  },
);
