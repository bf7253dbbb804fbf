import { TraceState } from '@opentelemetry/core';
import { BasicTracerProvider, TraceIdRatioBasedSampler } from '@opentelemetry/sdk-trace-base';
import fc from 'fast-check';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countOf,
  MemoryExporter,
  otField,
  randomnessOf,
  seededIds,
  service,
  thresholdOf,
  totalCount,
  traceIdOf,
  traceIds,
} from '../../../test/support/service.ts';
import { meanZ, Z_LIMIT } from '../../../test/support/statistics.ts';

useFakeTime();

const idEnding = (digits: string) => digits.padEnd(14, '0').padStart(32, '1');

async function exportedAlone(traceId: string, tracestate: string, sampler?) {
  const { request, processor, exporter } = service({ maxRememberedTraces: 1 }, { sampler });
  request({ parent: caller(traceId, undefined, { traceState: new TraceState(tracestate) }) });
  await processor.shutdown();
  return exporter.spans[0];
}

it.each([
  ['ot=th:c', 'ot=th:c', 4],
  ['a=1,ot=x:y;th:8;rv:f0000000000000,b=2', 'ot=th:8;rv:f0000000000000;x:y,a=1,b=2', 2],
  ['ot=th:00000000000001', 'ot=th:00000000000001', 1],
  // Malformed, or a threshold that the trace cannot have passed.
  ['ot=th:C', 'ot=th:0', 1],
  ['ot=th:', 'ot=th:0', 1],
  ['ot=th:800000000000000', 'ot=th:0', 1],
  ['ot=th:8;rv:123', 'ot=th:8', 2],
  ['ot=th:f', 'ot=th:0', 1],
  ['ot=th:8;rv:10000000000000', 'ot=th:0;rv:10000000000000', 1],
])('turns %s into %s', async (incoming, outgoing, count) => {
  const span = await exportedAlone(idEnding('e'), incoming);
  expect([span.spanContext().traceState!.serialize(), countOf(span)]).toEqual([outgoing, count]);
});

it('ranks by rv when there is one, and writes the best loser as th', async () => {
  const { request, exporter } = service({ tracesPerWindow: 1 });
  request({ parent: caller(idEnding('c')) });
  request({ parent: caller(idEnding('1'), 'ot=rv:e0000000000000') });
  await pass();
  expect(exporter.spans.map((span) => [traceIdOf(span), otField(span, 'th')])).toEqual([
    [idEnding('1'), 'c'],
  ]);
});

it.each([undefined, {}])(
  'writes a valid th whatever the tracestate holds (sampler: %o)',
  async (sampler) => {
    const hex = (length?: number) =>
      fc.string({
        unit: fc.constantFrom(...'0123456789abcdef'),
        minLength: length,
        maxLength: length ?? 16,
      });
    const field = fc.oneof(
      hex().map((digits) => `th:${digits}`),
      fc.oneof(hex(14), hex()).map((digits) => `rv:${digits}`),
      fc.string({ unit: fc.constantFrom(...'thrv:;0fF -_') }),
      fc.nat(250).map((length) => `k:${'x'.repeat(length)}`),
      fc.string({ unit: 'binary' }),
    );
    const vendors = fc.array(fc.oneof(fc.nat(6), fc.nat(250)), { maxLength: 34, size: 'max' });
    await fc.assert(
      fc.asyncProperty(
        hex(14),
        fc.array(field, { maxLength: 5 }),
        vendors,
        async (r, fields, lengths) => {
          const others = lengths.map((length, i) => `v${i}=${'x'.repeat(length + 1)}`);
          const incoming = new TraceState(
            [`ot=${fields.join(';')}`, ...others].join(','),
          ).serialize();
          const span = await exportedAlone(idEnding(r), incoming, sampler);
          const written = span.spanContext().traceState!.serialize();
          expect(new TraceState(written).serialize()).toBe(written);
          expect(written).toMatch(/^ot=th:[0-9a-f]{1,14}($|[;,])/);
          expect(randomnessOf(span)).toBeGreaterThanOrEqual(thresholdOf(span));
          expect(countOf(span) * Number(2n ** 56n - thresholdOf(span))).toSatisfy(
            (n) => Math.abs(n / 2 ** 56 - 1) < 1e-12,
          );
          if (incoming.length < 490 && others.length < 31) {
            expect(written.split(',').slice(1)).toEqual(
              incoming.split(',').filter((entry) => entry.startsWith('v')),
            );
          }
        },
      ),
      { seed: 2, numRuns: quickOrLong(150, 1000) },
    );
  },
);

it('leaves the spans that other processors see as they were', async () => {
  const { request, exporter } = service({ stratify: () => 'all' });
  const root = request();
  await pass();
  const { spanContext, attributes, ...copied } = exporter.spans[0];
  expect(root).toMatchObject(copied);
  expect(spanContext()).toMatchObject({ spanId: root.spanContext().spanId });
  expect(attributes).toEqual({
    ...root.attributes,
    'sampling.adjusted_count': 1,
    'sampling.stratum': 'all',
  });
  expect(Object.keys(root.attributes)).toEqual(['http.request.method', 'http.route']);
  expect(root.spanContext().traceState).toBeUndefined();
});

it("writes each backend's weight in its own unit, rounding Honeycomb's and Azure's once per trace", async () => {
  const { requests, processor, exporter } = service({
    tracesPerWindow: 2000,
    weightAttributes: ['honeycomb', 'tempo', 'azure'],
  });
  requests(2500, { children: 1 });
  await processor.forceFlush();
  expect(exporter.spans[0].attributes['sampling.probability']).toBe(0.8);
  for (const { attributes } of exporter.spans)
    expect(attributes['microsoft.sample_rate']).toBe(100 / attributes.SampleRate);
  const rates = new Set(
    exporter.spans.map((span) => `${traceIdOf(span)} ${span.attributes.SampleRate}`),
  );
  const values = [...rates].map((rate) => Number(rate.split(' ')[1]));
  expect(new Set(values)).toEqual(new Set([1, 2]));
  expect(values).toHaveLength(2000);
  expect(meanZ(values, 1.25)).toBeLessThan(Z_LIMIT);
});

it('scales counts by a known upstream ratio, unless the trace brings a th', async () => {
  const exporter = new MemoryExporter();
  const tracer = new BasicTracerProvider({
    spanProcessors: [
      new ReservoirSpanProcessor({ exporter, tracesPerWindow: 10, upstreamRatio: 0.25 }),
    ],
    sampler: new TraceIdRatioBasedSampler(0.25),
    idGenerator: seededIds(3),
  }).getTracer('test');
  const spans = Array.from({ length: 4000 }, () => tracer.startSpan('job'));
  const recorded = spans.filter((span) => span.isRecording()).length;
  for (const span of spans) span.end();
  await pass();
  expect(totalCount(exporter.spans)).toBeCloseTo(4 * recorded, 8);

  const behindThreshold = service({ upstreamRatio: 0.25 });
  behindThreshold.request({ parent: caller(idEnding('e'), 'ot=th:8') });
  await pass();
  expect(behindThreshold.exporter.spans.map(countOf)).toEqual([2]);
});

describe('untrusted trace IDs', () => {
  const counter = (i: number, prefix: string) =>
    prefix + (i + 1).toString(16).padStart(32 - prefix.length, '0');

  it.each(['', '9'.repeat(24), 'f'.repeat(28)])(
    'sequential after "%s" fill the budget exactly',
    async (prefix) => {
      const { request, exporter } = service({ tracesPerWindow: 5 });
      for (let i = 0; i < 1000; i++) request({ parent: caller(counter(i, prefix)) });
      await pass();
      expect(traceIds(exporter.spans)).toEqual(
        new Set([995, 996, 997, 998, 999].map((i) => counter(i, prefix))),
      );
      expect(totalCount(exporter.spans)).toBe(1000);
      for (const span of exporter.spans)
        expect(randomnessOf(span)).toBeGreaterThanOrEqual(thresholdOf(span));
    },
  );

  it('with one random number stay or go together', async () => {
    const { request, exporter } = service({ tracesPerWindow: 3 });
    ['f', 'c', 'c', 'c'].forEach((rv, i) =>
      request({ parent: caller(counter(i, ''), `ot=rv:${rv.padEnd(14, '0')}`) }),
    );
    await pass();
    expect(exporter.spans.map(countOf)).toEqual([4]);
  });

  it('cannot crowd out a salted sample, on which services agree', async () => {
    const shops = [undefined, 'ours', 'ours', 'theirs'].map((salt) => service({ salt }));
    const honest = Array.from({ length: 900 }, seededIds(4).generateTraceId);
    const chosen = Array.from({ length: 100 }, (_, i) => counter(i, 'f'.repeat(28)));
    for (const { request } of shops) {
      for (const id of honest) request({ parent: caller(id) });
      for (const id of chosen) request({ parent: caller(id, 'ot=th:ffff'), route: '/chosen' });
    }
    await pass();
    const [plain, ours, oursToo, theirs] = shops.map(({ exporter }) => exporter.spans);
    const crowd = (spans) => spans.filter((span) => span.name === 'GET /chosen').length;
    expect(crowd(plain)).toBe(100);
    // Hypergeometric: mean 10, standard deviation 2.85.
    expect(crowd(ours)).toBeLessThan(10 + Z_LIMIT * 2.85);
    expect(traceIds(oursToo)).toEqual(traceIds(ours));
    expect(traceIds(theirs)).not.toEqual(traceIds(ours));
    for (const span of ours) expect(randomnessOf(span)).toBeGreaterThanOrEqual(thresholdOf(span));
  });
});

it.each([
  [
    [1_767_225_600, 5],
    [1_767_225_602, 1],
  ],
  [
    [2 ** 32 + 5, 999_999_999],
    [2 ** 32 + 6, 0],
  ],
])('exports a span from %j to %j as it was', async (startTime, endTime) => {
  const { tracer, processor, exporter } = service();
  const span = tracer.startSpan('job', { kind: 4, startTime }, caller('a'.repeat(32)));
  span.setStatus({ code: 1 }).end(endTime);
  await processor.forceFlush();
  const [sent] = exporter.spans;
  for (const name of Object.keys(sent).filter(
    (key) => !['spanContext', 'attributes'].includes(key),
  ))
    expect([name, sent[name]]).toEqual([name, span[name]]);
  expect(sent).toMatchObject({ startTime, endTime });
});
