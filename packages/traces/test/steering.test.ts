import { SpanKind } from '@opentelemetry/api';
import { byError, byRoute } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countFromThreshold,
  countOf,
  onRoute,
  service,
  totalCount,
} from '../../../test/support/service.ts';
import { Z_LIMIT } from '../../../test/support/statistics.ts';
import { trials, worstBias, type Shop } from './trials.ts';

useFakeTime();

describe('exclude', () => {
  it.each([
    ['/healthz', { 'http.route': '/healthz' }, true],
    ['/healthz', { 'url.path': '/healthz' }, true],
    ['/healthz', { 'http.target': '/healthz?full=1' }, true],
    ['/healthz', { 'url.path': '/healthz/db' }, false],
    ['/health*', { 'url.path': '/healthz/db' }, true],
    ['*/ready', { 'url.path': '/v1/ready' }, true],
    ['/a*b*b', { 'url.path': '/ab' }, false],
    ['/a*b*b', { 'url.path': '/abb' }, true],
    ['/a.c', { 'url.path': '/abc' }, false],
    ['poll', {}, true],
    ['po*', {}, true],
  ])('%s with %o: %s', async (pattern, attributes, excluded) => {
    const { tracer, child, exporter } = service({ exclude: ['/other', pattern] });
    const root = tracer.startSpan('poll', { kind: SpanKind.SERVER, attributes });
    child(root).end();
    root.end();
    await pass();
    child(root, 'late').end();
    await pass();
    expect(exporter.spans).toHaveLength(excluded ? 0 : 3);
  });

  it('by kind takes parentless spans only', async () => {
    const { tracer, exporter } = service({ exclude: ['kind:client'] });
    tracer.startSpan('poll', { kind: SpanKind.CLIENT }).end();
    tracer.startSpan('call', { kind: SpanKind.CLIENT }, caller('a'.repeat(32))).end();
    tracer.startSpan('job').end();
    await pass();
    expect(exporter.spans.map(({ name }) => name).sort()).toEqual(['call', 'job']);
  });

  it.each([undefined, {}])('leaves all places to other traffic (sampler: %o)', async (sampler) => {
    const reports = [];
    const onWindow = (report) => reports.push(report);
    const options = { tracesPerWindow: 20, exclude: ['/healthz'], onWindow };
    const { requests, exporter } = service(options, { sampler });
    requests(1000, { route: '/healthz' });
    requests(40, { route: '/shop' });
    await pass();
    expect(exporter.spans.map(countOf)).toEqual(Array(20).fill(2));
    expect(reports[0]).toMatchObject({ seen: 40, excluded: 1000 });
  });
});

describe('priority', () => {
  const PRIORITY = { 'sampling.priority': 1 };

  it.each([
    ['no strata', {}, {}],
    ['strata', { stratify: byRoute() }, {}],
    ['the head sampler', {}, { sampler: {} }],
  ])('keeps a trace ahead of all others, with %s', async (_, options, setUp) => {
    const { requests, exporter } = service({ tracesPerWindow: 10, ...options }, setUp);
    requests(2000);
    requests(7, { route: '/vip', attributes: PRIORITY });
    await pass();
    expect(onRoute(exporter.spans, '/vip').map(countOf)).toEqual(Array(7).fill(1));
    expect(exporter.spans).toHaveLength(10);
  });

  it('may be set on any span, even after the response', async () => {
    const { requests, child, exporter } = service({ tracesPerWindow: 10, stratify: byRoute() });
    const root = requests(2000).at(-1);
    await pass(5000);
    child(root, 'vip').setAttributes(PRIORITY).end();
    await pass();
    expect(exporter.spans.filter(({ name }) => name === 'vip').map(countOf)).toEqual([1]);
  });

  it('comes with a weight of Infinity, and stays within the cap', async () => {
    const weight = ({ root }) => (root.name === 'GET /vip' ? Infinity : 1);
    const { requests, exporter } = service({ tracesPerWindow: 10, weight });
    requests(500);
    requests(90, { route: '/vip' });
    await pass();
    expect(onRoute(exporter.spans, '/vip').map(countOf)).toEqual(Array(9).fill(10));
    expect(onRoute(exporter.spans, '/').map(countOf)).toEqual([500]);
  });

  it.each([0, -1, '1', true])('is not given by the value %o', async (value) => {
    const { requests, exporter } = service({ tracesPerWindow: 2 });
    requests(2000);
    requests(1, { route: '/vip', attributes: { 'sampling.priority': value } });
    await pass();
    expect(onRoute(exporter.spans, '/vip')).toEqual([]);
  });

  it.each([2, 8])('of %i traces in 20 leaves sums unbiased', async (count) => {
    const traffic = (shop: Shop) => {
      for (let item = 0; item < 20; item++)
        shop.request({ attributes: { item, ...(item < count && PRIORITY) } });
    };
    const samples = await trials({ tracesPerWindow: 12 }, traffic, {}, quickOrLong(200, 1000));
    expect(worstBias(samples, 20, countOf)).toBeLessThan(Z_LIMIT);
    expect(worstBias(samples, 20, countFromThreshold)).toBeLessThan(Z_LIMIT);
  });
});

describe('update', () => {
  it.each([
    [{ tracesPerWindow: 500 }, 500],
    [{ tracesPerWindow: 2 }, 2],
    [{ spansPerWindow: 4 }, 4],
    [{ bytesPerWindow: 35_000 }, 3],
  ])('%o takes effect from the next window', async (change, expected) => {
    const { requests, processor, exporter } = service({ tracesPerWindow: 10, stratify: byRoute() });
    const shape = { attributes: { text: 'x'.repeat(10_000) } };
    requests(500, shape);
    expect(processor.update(change)).toBe(true);
    requests(500, shape);
    await pass();
    expect(exporter.take()).toHaveLength(10);
    requests(1000, shape);
    await pass();
    expect(exporter.spans).toHaveLength(expected);
    expect(totalCount(exporter.spans)).toBeCloseTo(1000, 6);
  });

  it.each([
    [{ spansPerWindow: 100 }, 1000],
    [{ spansPerWindow: 100, tracesPerWindow: 200 }, 200],
    [{}, 100],
  ])('from %o to 1,000 spans allows %i traces', async (options, traces) => {
    const { requests, processor, exporter } = service(options);
    requests(1);
    processor.update({ spansPerWindow: 1000 });
    await pass();
    requests(2000);
    await pass();
    expect(exporter.spans).toHaveLength(1 + traces);
  });

  it('lifts a budget in spans with Infinity', async () => {
    const { requests, processor, exporter } = service({ tracesPerWindow: 10, spansPerWindow: 3 });
    requests(1);
    processor.update({ spansPerWindow: Infinity });
    await pass();
    requests(100);
    await pass();
    expect(exporter.spans).toHaveLength(11);
  });

  it.each([{ tracesPerWindow: 0 }, { spansPerWindow: '5' }, { tracesPerWindow: NaN }, null])(
    'with %o warns and changes nothing',
    async (change) => {
      const warnings = captureDiag();
      const { requests, processor, exporter } = service({ tracesPerWindow: 10 });
      requests(1);
      expect(processor.update(change)).toBe(false);
      await pass();
      requests(100);
      await pass();
      expect(exporter.spans).toHaveLength(11);
      expect(warnings).toEqual([expect.stringMatching(/update\(\) is ignored: .* must be/)]);
    },
  );
});

it('a flush after each of 1,000 calls counts them all, and the first failure leaves at once', async () => {
  const { request, processor, exporter } = service({ stratify: byError(byRoute()) });
  for (let call = 0; call < 1000; call++) {
    const root = request({ error: call >= 990 });
    await processor.forceFlush();
    if (call === 990)
      expect(exporter.spans.at(-1).spanContext().spanId).toBe(root.spanContext().spanId);
  }
  await processor.shutdown();
  expect(exporter.spans).toHaveLength(100);
  expect(totalCount(exporter.spans)).toBeCloseTo(1000, 6);
  expect(exporter.spans.filter(({ status }) => status.code === 2)).toHaveLength(10);
});
