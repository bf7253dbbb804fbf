import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { byRoute } from 'otel-reservoir';
import { describe, expect, it, vi } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { observedService } from '../../../test/support/observed-service.ts';
import {
  countFromThreshold,
  countOf,
  onRoute,
  service,
  totalCount,
  traceIds,
} from '../../../test/support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../../../test/support/statistics.ts';
import { trials, worstBias, type Shop } from './trials.ts';

useFakeTime();

const wireBytes = (spans) => ProtobufTraceSerializer.serializeRequest(spans).length;

it.each([
  [4, 990],
  [499, 1000],
])('uses spansPerWindow on traces with %i children', async (children, least) => {
  const { requests, exporter } = service({ spansPerWindow: 1000 });
  const traces = quickOrLong(Math.ceil(1500 / children), 300);
  requests(traces, { children });
  await pass();
  expect(exporter.spans.length).toBeGreaterThanOrEqual(least);
  expect(exporter.spans.length).toBeLessThanOrEqual(1000);
  expect(totalCount(exporter.spans)).toBeCloseTo(traces * (children + 1), 6);
});

it.each([10, 3000])('uses bytesPerWindow on spans with %i bytes of text', async (length) => {
  const reports = [];
  const onWindow = (report) => reports.push(report);
  const { requests, exporter } = service({ bytesPerWindow: 200_000, onWindow });
  const all = requests(3000, { attributes: { text: 'x'.repeat(length) } });
  await pass();
  const sent = wireBytes(exporter.spans);
  expect(sent).toBeGreaterThan(180_000);
  expect(sent).toBeLessThan(210_000);
  expect(reports[0].bytes.kept / sent).toBeCloseTo(1, 1);
  expect(reports[0].bytes.seen / wireBytes(all)).toBeGreaterThan(0.95);
  expect(reports[0].spans).toEqual({ seen: 3000, kept: exporter.spans.length });
});

it.each([
  [{ tracesPerWindow: 5, spansPerWindow: 100, bytesPerWindow: 1e6 }, 5],
  [{ tracesPerWindow: 50, spansPerWindow: 14, bytesPerWindow: 1e6 }, 7],
  [{ tracesPerWindow: 50, spansPerWindow: 100, bytesPerWindow: 35_000 }, 3],
])('the tightest budget of %o binds', async (options, traces) => {
  const { requests, exporter } = service(options);
  requests(200, { children: 1, attributes: { text: 'x'.repeat(10_000) } });
  await pass();
  expect(traceIds(exporter.spans).size).toBe(traces);
});

describe('strata', () => {
  it('share the budget by cost', async () => {
    const { requests, exporter } = service({ spansPerWindow: 1000, stratify: byRoute() });
    requests(500, { route: '/heavy', children: 49 });
    requests(5000, { route: '/light' });
    await pass();
    expect(onRoute(exporter.spans, '/light').length).toBeGreaterThanOrEqual(450);
    expect(onRoute(exporter.spans, '/heavy').length).toBeGreaterThanOrEqual(9);
    expect(totalCount(onRoute(exporter.spans, '/heavy'))).toBeCloseTo(500, 6);
  });

  it('keep their last place beside one whose traces exceed the whole budget', async () => {
    const { requests, exporter } = service({ spansPerWindow: 100, stratify: byRoute() });
    for (let window = 0; window < 10; window++) {
      requests(5, { route: '/heavy', children: 500 });
      for (const route of 'abc') requests(20, { route });
      await pass();
      const spans = exporter.take();
      expect(spans.length).toBeLessThanOrEqual(100);
      for (const route of 'abc') expect(totalCount(onRoute(spans, route))).toBeCloseTo(20, 8);
      expect(totalCount(onRoute(spans, '/heavy'))).toBe(5);
    }
  });

  it('keep their part beside a trace that has to be cut anyway', async () => {
    const { requests, exporter } = service({ spansPerWindow: 1000, stratify: byRoute() });
    requests(1, { route: '/heavy', children: 1499 });
    requests(2000, { route: '/light' });
    await pass();
    expect(exporter.spans).toHaveLength(1000);
    expect(onRoute(exporter.spans, '/light')).toHaveLength(500);
    expect(totalCount(exporter.spans)).toBeCloseTo(3500, 6);
  });
});

it.each([
  [1, 80, 80],
  [5, 10, 80],
  [5, 10, 500],
  [1, 500, 500],
])('%i priority traces of %i spans come before others of %i', async (count, size, otherSize) => {
  const { requests, exporter } = service({ spansPerWindow: 100 });
  for (let window = 0; window < 5; window++) {
    requests(3, { children: otherSize - 1 });
    requests(count, { route: '/vip', children: size - 1, attributes: { 'sampling.priority': 1 } });
    await pass();
    const spans = exporter.take();
    expect(spans).toHaveLength(100);
    expect(onRoute(spans, '/vip').map(countOf)).toEqual(Array(count).fill(1));
    expect(totalCount(spans)).toBeCloseTo(3 * otherSize + count * size, 6);
  }
});

it.each([{ spansPerWindow: 50 }, { bytesPerWindow: 8000 }])(
  'cuts and marks a trace that is too big for %o, and still counts its spans',
  async (options) => {
    const { request, exporter, books } = observedService(options);
    request({ children: 999 });
    await pass();
    const dropped = { window_budget: 1000 - exporter.spans.length };
    expect(await books()).toMatchObject({ buffered: 0, dropped });
    expect(exporter.spans.length).toBeLessThanOrEqual(50);
    expect(wireBytes(exporter.spans)).toBeLessThanOrEqual(options.bytesPerWindow ?? Infinity);
    expect(onRoute(exporter.spans, '/').map(countOf)).toEqual([1]);
    expect(exporter.spans.every(({ attributes }) => attributes['sampling.truncated'])).toBe(true);
    expect(totalCount(exporter.spans)).toBeCloseTo(1000, 6);
  },
);

it('bounds the late spans of sockets, which cannot starve new traces', async () => {
  const { begin, child, requests, exporter } = service({ tracesPerWindow: 10, spansPerWindow: 60 });
  const sockets = [];
  const [sent, fresh] = [[], []];
  for (let minute = 0; minute < 60; minute++) {
    for (let i = 0; i < 10; i++) sockets.push(begin({ route: '/socket' }));
    for (const socket of sockets) child(socket, 'message').end();
    requests(10, { route: '/new' });
    await pass();
    const spans = exporter.take();
    sent.push(spans.length);
    fresh.push(totalCount(onRoute(spans, '/new')));
  }
  expect(Math.max(...sent)).toBeLessThanOrEqual(60);
  expect(Math.min(...sent.slice(20))).toBeGreaterThanOrEqual(54);
  expect(Math.min(...fresh)).toBeGreaterThan(0);
  expect(meanZ(fresh, 10)).toBeLessThan(Z_LIMIT);
});

it('counts the late spans that find no room as lost', async () => {
  const { requests, child, exporter, books } = observedService({ spansPerWindow: 10 });
  const roots = requests(10);
  await pass();
  for (const root of [...roots, ...roots, ...roots]) child(root).end();
  await pass();
  const { length } = exporter.spans;
  expect(length).toBeGreaterThan(10);
  expect(length).toBeLessThanOrEqual(20);
  expect(await books()).toMatchObject({ buffered: 0, dropped: { window_budget: 40 - length } });
});

it('holds through flushes and shutdown, and counts every request', async () => {
  const { request, processor, exporter } = service({ spansPerWindow: 100 });
  for (let i = 0; i < 300; i++) {
    request({ children: 3 });
    await processor.forceFlush();
  }
  await processor.shutdown();
  expect(exporter.spans).toHaveLength(100);
  expect(totalCount(onRoute(exporter.spans, '/'))).toBeCloseTo(300, 6);
});

describe('sums stay unbiased, for big traces too', () => {
  const WINDOWS = quickOrLong(100, 1500);
  const SIZES = [1, 1, 12, 2, 1, 3, 1, 8, 1, 2, 1, 1, 10, 1, 2, 1, 5, 1, 1, 2, 9, 1, 1, 4];
  const traffic = (shop: Shop) =>
    SIZES.forEach((size, item) =>
      shop.request({ route: 'aab'[item % 3], children: size - 1, attributes: { item } }),
    );
  const weight = ({ root }) => 1 + (root.attributes.item % 4);

  it.each([
    ['in spans', { spansPerWindow: 45 }],
    ['in bytes', { bytesPerWindow: 7000 }],
    ['with strata', { spansPerWindow: 55, stratify: byRoute() }],
    ['with weights', { spansPerWindow: 45, weight }],
    [
      'with both, and places',
      { spansPerWindow: 55, tracesPerWindow: 16, stratify: byRoute(), weight },
    ],
  ])('%s', async (_, options) => {
    const samples = await trials(options, traffic, {}, WINDOWS);
    expect(Math.max(...samples.map(({ length }) => length))).toBeLessThan(SIZES.length);
    expect(worstBias(samples, SIZES.length, countOf)).toBeLessThan(Z_LIMIT);
    expect(worstBias(samples, SIZES.length, countFromThreshold)).toBeLessThan(Z_LIMIT);
  });

  it('where some are cut, beside priority traces', async () => {
    const mixed = (shop: Shop) =>
      [1, 30, 2, 1, 30, 3, 1, 6, 1, 2, 4, 1].forEach((size, item) => {
        const attributes = { item, 'sampling.priority': item % 4 === 3 ? 1 : 0 };
        shop.request({ route: 'ab'[item % 2], children: size - 1, attributes });
      });
    const samples = await trials(
      { spansPerWindow: 22, stratify: byRoute() },
      mixed,
      {},
      quickOrLong(100, 1000),
    );
    expect(worstBias(samples, 12, countOf)).toBeLessThan(Z_LIMIT);
  });

  it('with a flush in the window', async () => {
    const flushing = async (shop: Shop) => {
      shop.requests(5, { children: 1, route: 'first' });
      await shop.processor.forceFlush();
      shop.exporter.take();
      traffic(shop);
    };
    const samples = await trials({ spansPerWindow: 55 }, flushing, {}, WINDOWS);
    expect(worstBias(samples, SIZES.length, countOf)).toBeLessThan(Z_LIMIT);
  });

  it('for late spans that compete for room', async () => {
    const shop = service({ windowMillis: 1000, tracesPerWindow: 12, spansPerWindow: 30 });
    const [byAttribute, byThreshold] = [[], []];
    let earlier = [];
    for (let window = 0; window < WINDOWS; window++) {
      for (const root of earlier) for (let i = 0; i < 3; i++) shop.child(root, 'late').end();
      earlier = shop.requests(24);
      await vi.advanceTimersByTimeAsync(1000);
      const spans = shop.exporter.take();
      expect(spans.length).toBeLessThanOrEqual(30);
      const late = spans.filter(({ name }) => name === 'late');
      byAttribute.push(totalCount(late));
      byThreshold.push(sum(late.map(countFromThreshold)));
    }
    expect(meanZ(byAttribute.slice(1), 72)).toBeLessThan(Z_LIMIT);
    expect(meanZ(byThreshold.slice(1), 72)).toBeLessThan(Z_LIMIT);
  });
});
