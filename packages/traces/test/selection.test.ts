import fc from 'fast-check';
import { byRoute, sqrtShare, weightByError, type WindowReport } from 'otel-reservoir';
import { describe, expect, it, vi } from 'vitest';
import { pass, START, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countOf,
  onRoute,
  otField,
  seededIds,
  service,
  totalCount,
  traceIds,
} from '../../../test/support/service.ts';

useFakeTime();

const MODES = {
  uniform: {},
  stratified: { stratify: byRoute() },
  weighted: { weight: weightByError(5) },
  'stratified and weighted': { stratify: byRoute(), weight: weightByError(5) },
};
const someIds = (count: number) => Array.from({ length: count }, seededIds(7).generateTraceId);

describe.each(Object.entries(MODES))('%s', (_, mode) => {
  it('exports the budget exactly, or all there is, in every window', async () => {
    const shape = fc.record({
      route: fc.constantFrom(...'abcdefghijkl'),
      error: fc.boolean(),
      children: fc.nat(2),
    });
    const windows = fc.array(fc.array(shape, { maxLength: 40, size: 'max' }), { maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 20 }), windows, async (budget, traffic) => {
        const { request, exporter, processor } = service({
          ...mode,
          tracesPerWindow: budget,
          maxRememberedTraces: 200,
        });
        for (const shapes of traffic) {
          const sizes = new Map(
            shapes.map((s) => [request(s).spanContext().traceId, s.children + 1]),
          );
          await pass();
          const spans = exporter.take();
          const kept = [...traceIds(spans)];
          expect(kept).toHaveLength(Math.min(budget, shapes.length));
          expect(spans).toHaveLength(kept.reduce((total, id) => total + sizes.get(id)!, 0));
        }
        await processor.shutdown();
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('keeps the same traces in two services, whatever the order of arrival', async () => {
    const traffic = someIds(500).map((id, i) => ({
      parent: caller(id),
      route: `/${Math.floor(Math.sqrt(i)) % 7}`,
      error: i % 9 === 0,
    }));
    const [a, b] = ['a', 'b'].map((name, seed) =>
      service({ ...mode, tracesPerWindow: 24 }, { name, seed }),
    );
    traffic.forEach(a.request);
    traffic.toReversed().forEach(b.request);
    await pass();
    expect(traceIds(a.exporter.spans).size).toBe(24);
    expect(traceIds(b.exporter.spans)).toEqual(traceIds(a.exporter.spans));
  });
});

it('keeps the traces with the largest randomness', async () => {
  const { request, exporter } = service({ tracesPerWindow: 5 });
  const ids = someIds(200);
  for (const id of ids) request({ parent: caller(id) });
  await pass();
  const best = ids.toSorted((a, b) => b.slice(-14).localeCompare(a.slice(-14)));
  expect(traceIds(exporter.spans)).toEqual(new Set(best.slice(0, 5)));
  expect(exporter.spans.map(countOf)).toEqual([40, 40, 40, 40, 40]);
});

it('hands on a large window over several turns, whole, with spans that end meanwhile', async () => {
  const { requests, child, exporter } = service({ tracesPerWindow: 2000 });
  const roots = requests(4000);
  vi.advanceTimersByTime(WINDOW);
  for (const root of roots) child(root).end();
  for (let turn = 0; turn < 10; turn++) await pass(1000);
  expect(traceIds(exporter.spans).size).toBe(2000);
  expect(exporter.spans.map(countOf)).toEqual(Array(4000).fill(2));
});

it('keeps everything with a count of 1 while under the budget', async () => {
  const { requests, exporter } = service();
  requests(100);
  await pass();
  expect(exporter.spans).toHaveLength(100);
  expect(new Set(exporter.spans.map((span) => `${countOf(span)} ${otField(span, 'th')}`))).toEqual(
    new Set(['1 0']),
  );
});

describe('strata', () => {
  async function placesFor(traffic: Record<string, number>, options = {}) {
    const { requests, exporter } = service({ stratify: byRoute(), ...options });
    for (const [route, count] of Object.entries(traffic)) requests(count, { route });
    await pass();
    return Object.keys(traffic).map((route) => {
      const spans = onRoute(exporter.spans, route);
      expect(totalCount(spans)).toBeCloseTo(traffic[route], 8);
      return spans.length;
    });
  }

  it('are max-min fair, and add up exactly', async () => {
    const places = await placesFor(
      { busy: 5000, big: 300, some: 20, rare: 2 },
      { tracesPerWindow: 100 },
    );
    expect(places).toEqual([39, 39, 20, 2]);
  });

  it('follow their shares, and never lose a last place', async () => {
    const shares = { 'shop GET a': 3, 'shop GET b': 1, 'shop GET c': 1e-9 };
    const share = (stratum) => shares[stratum];
    expect(await placesFor({ c: 500, a: 500, b: 500 }, { tracesPerWindow: 41, share })).toEqual([
      1, 30, 10,
    ]);
  });

  it("follow the square root of the previous window's traffic", async () => {
    const { requests, exporter } = service({
      tracesPerWindow: 40,
      stratify: byRoute(),
      share: sqrtShare(),
    });
    const places = [];
    for (let window = 0; window < 2; window++) {
      requests(900, { route: 'a' });
      requests(100, { route: 'b' });
      await pass();
      places.push(onRoute(exporter.take(), 'a').length);
    }
    expect(places).toEqual([20, 30]);
  });

  it.each([10, 1])('keep the cap of %i and the total over endless routes', async (budget) => {
    const routes = quickOrLong(10_000, 100_000);
    const { request, exporter } = service({ tracesPerWindow: budget, stratify: byRoute() });
    for (let i = 0; i < routes; i++) request({ route: `/${i}` });
    await pass();
    expect(exporter.spans).toHaveLength(budget);
    expect(totalCount(exporter.spans)).toBeCloseTo(routes, 6);
  });

  it('with very long names stay apart and are stored short', async () => {
    const { requests, exporter } = service({
      stratify: ({ root }) => `${'é'.repeat(100_000)}${root.name}`,
    });
    for (const route of ['a', 'b']) requests(2, { route });
    await pass();
    const names = new Set(
      exporter.spans.map((span) => span.attributes['sampling.stratum'] as string),
    );
    expect([...names].map((name) => name.length)).toEqual([256, 256]);
  });
});

it('reports each window per stratum, and counts weight zero as excluded', async () => {
  const reports: WindowReport[] = [];
  const { requests, exporter } = service({
    tracesPerWindow: 5,
    stratify: byRoute(),
    weight: ({ root }) => (root.name === 'GET /health' ? 0 : 1),
    onWindow: (report) => reports.push(report),
  });
  requests(40, { route: '__proto__' });
  requests(1, { route: '/b' });
  requests(7, { route: '/health' });
  await pass();
  expect(onRoute(exporter.spans, '/health')).toEqual([]);
  expect(reports).toEqual([
    {
      startTimeMillis: START,
      endTimeMillis: START + WINDOW,
      seen: 41,
      kept: 5,
      excluded: 7,
      spans: { seen: 48, kept: 5 },
      bytes: { seen: expect.any(Number), kept: expect.any(Number) },
      lost: {},
      strata: [
        { stratum: 'shop GET __proto__', seen: 40, kept: 4, probability: 0.1, failures: 0 },
        { stratum: 'shop GET /b', seen: 1, kept: 1, probability: 1, failures: 0 },
      ],
    },
  ]);
});

it.each([Number.MIN_VALUE, Number.MAX_VALUE])(
  'samples correctly with a weight of %d',
  async (weight) => {
    const { requests, exporter } = service({ tracesPerWindow: 4, weight: () => weight });
    requests(100);
    await pass();
    expect(exporter.spans.map(countOf)).toEqual([25, 25, 25, 25]);
  },
);

describe('forceFlush', () => {
  it('charges the window, and later traces compete for what is left', async () => {
    const { requests, processor, exporter } = service({ tracesPerWindow: 10 });
    requests(6);
    await processor.forceFlush();
    expect(exporter.take().map(countOf)).toEqual([1, 1, 1, 1, 1, 1]);
    requests(100);
    await pass();
    expect(exporter.take().map(countOf)).toEqual([25, 25, 25, 25]);
  });

  it('after every request keeps both the cap and the counts', async () => {
    const { request, processor, exporter } = service({ tracesPerWindow: 10, stratify: byRoute() });
    const all = [];
    for (let window = 0; window < 4; window++) {
      for (let i = 0; i < 90; i++) {
        request({ route: `/${i % 3}` });
        await processor.forceFlush();
      }
      await pass();
      expect(exporter.spans).toHaveLength(10);
      all.push(...exporter.take());
    }
    for (const route of ['/0', '/1', '/2'])
      expect(totalCount(onRoute(all, route))).toBeCloseTo(120, 8);
  });

  it('lets strata wait for the next window when too few places are left', async () => {
    const { requests, processor, exporter } = service({ tracesPerWindow: 10, stratify: byRoute() });
    requests(8);
    await processor.forceFlush();
    for (const route of 'abc') requests(20, { route });
    await pass();
    expect(exporter.take()).toHaveLength(8);
    await pass();
    expect(exporter.spans).toHaveLength(10);
    expect(totalCount(exporter.spans)).toBeCloseTo(60, 8);
  });
});

it.each([10, 8, 3])('shutdown keeps the cap after %i places were flushed', async (flushed) => {
  const { requests, processor, exporter } = service({ tracesPerWindow: 10, stratify: byRoute() });
  requests(flushed);
  await processor.forceFlush();
  for (const route of 'abc') requests(20, { route });
  await processor.shutdown();
  expect(traceIds(exporter.spans).size).toBe(10);
  expect(exporter.closed).toBe(1);
});
