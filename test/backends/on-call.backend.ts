// Someone on call looks in Jaeger for what has just gone wrong.
import { expect } from 'vitest';
import { tagOf, type JaegerTrace } from './support/jaeger.ts';
import { it } from './support/shared-jaeger.ts';
import { eventually, requestsIn, sendingTo, startShop } from './support/shop.ts';

const AUTO = { OTEL_RESERVOIR_STRATIFY: 'auto' };

function pathsIn(traces: JaegerTrace[]) {
  return traces.flatMap(({ spans }) => spans.flatMap((span) => tagOf(span, 'url.path') ?? []));
}

// The window does not end during this test. `npm run bench:peers` measures the seconds.
it('has the first failure of a new kind while its window is open', async ({ jaeger, service }) => {
  const shop = await startShop({ ...sendingTo(jaeger), ...AUTO, OTEL_SERVICE_NAME: service });
  const failures = () => jaeger.search(service, { 'error.type': 'RangeError' });
  await shop.request(300, (i) => `/route-1/${i}`);
  await shop.request(1, () => '/route-1/first?fail=RangeError');
  await shop.request(200, (i) => `/route-1/${i}?fail=RangeError`);

  await eventually(async () => {
    const early = await failures();
    expect(pathsIn(early)).toEqual(['/route-1/first']);
    expect(requestsIn(early)).toBe(1);
    shop.expectWhole(early);
  });

  // The early trace took a place, and the counts still add up.
  await shop.stop();
  const traces = await jaeger.search(service);
  expect(traces.length).toBeLessThanOrEqual(100);
  expect(requestsIn(await failures())).toBeCloseTo(201);
  expect(requestsIn(traces)).toBeCloseTo(501);
  shop.expectWhole(traces);
});

it('finds requests by `sampling.outcome`', async ({ jaeger, service }) => {
  const shop = await startShop({ ...sendingTo(jaeger), ...AUTO, OTEL_SERVICE_NAME: service });
  const found = async (outcome: string) =>
    pathsIn(await jaeger.search(service, { 'sampling.outcome': outcome }));
  await shop.request(40, (i) => `/route-1/${i}`);
  // A route's first request is never slow, so a busy machine cannot change the first four outcomes.
  const paths = [
    '/route-2/ok',
    '/route-3/error?fail=TypeError',
    '/route-4/handled?handle=404',
    '/route-5/refused?status=429',
    '/route-1/slow?millis=3000',
  ];
  await shop.request(paths.length, (i) => paths[i]);
  await shop.stop();

  expect(await found('error')).toEqual(['/route-3/error']);
  expect(await found('handled')).toEqual(['/route-4/handled']);
  expect(await found('refused')).toEqual(['/route-5/refused']);
  const [slow, ok] = [await found('slow'), await found('ok')];
  expect(slow).toContain('/route-1/slow');
  expect(ok).toContain('/route-2/ok');
  // Each of the other 42 requests has exactly one of these two outcomes.
  expect([...slow, ...ok]).toHaveLength(42);
});
