import { expect } from 'vitest';
import { readBlocks } from '../support/samples.ts';
import { PROTOCOLS } from './support/service.ts';
import { it } from './support/shared-jaeger.ts';
import { eventually, requestsIn, sendingTo, startShop } from './support/shop.ts';

it.for(PROTOCOLS)('stores the budget, whole, over %s', async (protocol, { jaeger, service }) => {
  const shop = await startShop({
    ...sendingTo(jaeger, protocol),
    OTEL_SERVICE_NAME: service,
    OTEL_RESERVOIR_TRACES_PER_WINDOW: '25',
  });
  await shop.request(200, (i) => `/route-1/${i}`);
  await shop.stop();

  const traces = await jaeger.search(service);
  expect(traces).toHaveLength(25);
  shop.expectWhole(traces);
  expect(requestsIn(traces)).toBeCloseTo(200);
});

it("shows a failure among many requests, with the guide's variables", async ({ jaeger }) => {
  const guide = readBlocks().filter(({ page }) => page === 'docs/jaeger.md');
  const settings = guide.flatMap(({ code }) => [...code.matchAll(/(OTEL_\w+)=(\S+)/g)]);
  const shop = await startShop({
    OTEL_METRICS_EXPORTER: '',
    OTEL_LOGS_EXPORTER: '',
    ...Object.fromEntries(settings.map(([, name, value]) => [name, value])),
    ...sendingTo(jaeger),
    OTEL_RESERVOIR_LOG: 'start',
  });
  await shop.request(500, (i) => `/route-${1 + (i % 2)}/${i}?log=1${i === 300 ? '&fail=503' : ''}`);

  // The failure arrives while the app is still running.
  const [failure] = await eventually(async () => {
    const found = await jaeger.search('shop', { 'sampling.outcome': 'error' });
    expect(found).toHaveLength(1);
    return found;
  });
  const { stderr } = await shop.stop();
  const traces = await jaeger.search('shop');
  shop.expectWhole(traces);
  expect([requestsIn([failure]), requestsIn(traces)]).toEqual([1, expect.closeTo(500)]);
  expect(stderr).toContain('was acknowledged');
  expect(stderr).not.toMatch(/\b404\b|Not Found/);
});
