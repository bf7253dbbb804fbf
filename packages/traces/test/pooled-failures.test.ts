// A budget in spans or bytes that cannot hold a trace of each stratum must still favour failures.
import { SpanStatusCode } from '@opentelemetry/api';
import { byError, byRoute } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { caller, service, traceIdOf } from '../../../test/support/service.ts';

useFakeTime();

const WINDOWS = quickOrLong(1, 3);
const REQUESTS_PER_ROUTE = quickOrLong(15, 100);

/** Each window has 40 routes and 3 failures, and each request 10 spans. */
async function run(budget, failingRoute: (index: number) => string) {
  const reports = [];
  const onWindow = (report) => reports.push(report);
  const shop = service({ ...budget, stratify: byError(byRoute()), onWindow });
  for (let window = 0; window < WINDOWS; window++) {
    for (let round = 0; round < REQUESTS_PER_ROUTE; round++) {
      for (let route = 0; route < 40; route++) shop.request({ route: `/${route}`, children: 9 });
      if (round < 3) shop.request({ route: failingRoute(round), children: 9, error: true });
    }
    await pass();
  }
  const most = (measure) => Math.max(...reports.map((report) => report[measure].kept));
  const failed = shop.exporter.spans.filter(({ status }) => status.code === SpanStatusCode.ERROR);
  return { failures: failed.length, spans: most('spans'), bytes: most('bytes') };
}

describe.each([
  ['one route', () => '/7'],
  ['three routes', (index) => `/${index}`],
])('the failures of %s among 40 are all kept', (_, failingRoute) => {
  it('under a budget in spans', async () => {
    const { failures, spans } = await run({ spansPerWindow: 350 }, failingRoute);
    expect(failures).toBe(3 * WINDOWS);
    expect(spans).toBeLessThanOrEqual(350);
  });

  it('under the bytes that a budget in traces needs to keep them', async () => {
    const byTraces = await run({ tracesPerWindow: 35 }, failingRoute);
    expect(byTraces).toMatchObject({ failures: 3 * WINDOWS, spans: 350 });
    const { failures, bytes } = await run({ bytesPerWindow: byTraces.bytes }, failingRoute);
    expect(failures).toBe(3 * WINDOWS);
    expect(bytes).toBeLessThanOrEqual(byTraces.bytes);
  });
});

describe('where requests share trace IDs', () => {
  const stratify = byError(byRoute());

  it.each([
    ['one large request', (shop) => shop.request({ route: '/large', children: 479 })],
    [
      'a large request on each route',
      (shop) =>
        Array.from({ length: 20 }, (_, i) => shop.request({ route: `/q${i}`, children: 29 })),
    ],
  ])('a flood does not drown quiet routes, beside %s', async (_, more) => {
    const shop = service({ spansPerWindow: 500, stratify });
    const flood = shop.requests(1500, { route: '/flood', children: 1 });
    for (let i = 0; i < 20; i++) {
      shop.requests(4, { route: `/q${i}`, children: 1 });
      shop.request({ route: `/q${i}`, children: 1, parent: caller(traceIdOf(flood[i])) });
    }
    more(shop);
    await pass();
    const routes = new Set(shop.exporter.spans.map(({ attributes }) => attributes['http.route']));
    expect([...routes].filter((route) => route?.startsWith('/q'))).toHaveLength(20);
  });

  it('failures keep their room', async () => {
    const shop = service({ spansPerWindow: 350, stratify });
    shop.requests(6, { error: true });
    for (let i = 0; i < 100; i++) {
      const first = shop.request({ route: `/${i % 25}`, children: 9 });
      shop.request({ route: `/${25 + (i % 25)}`, children: 9, parent: caller(traceIdOf(first)) });
    }
    await pass();
    expect(shop.exporter.spans.filter(({ status }) => status.code === 2)).toHaveLength(6);
  });
});
