import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { byError, byRoute } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { caller, service, totalCount, traceIdOf } from '../../../test/support/service.ts';
import type { Shop } from './trials.ts';

useFakeTime();

const fail = (span) => span.setStatus({ code: SpanStatusCode.ERROR }).end();

describe('a late failure', () => {
  async function failLate(options) {
    const { requests, child, exporter } = service(options);
    const roots = requests(20, { route: '/order' });
    await pass(2000);
    for (const root of roots) fail(child(root));
    await pass();
    return exporter.spans;
  }
  const weight = ({ hasError }) => (hasError ? 1 : 0);

  it('is stored where only failures have a weight', async () => {
    const spans = await failLate({ weight });
    expect(totalCount(spans)).toBe(20);
    expect(spans.every(({ attributes }) => attributes['sampling.partial'])).toBe(true);
  });

  it('is left out with a request that exclude names', async () => {
    expect(await failLate({ weight, exclude: ['/order'] })).toEqual([]);
  });

  it.each([
    { weight: ({ root }) => (root.kind === SpanKind.SERVER ? 1 : 0) },
    { exclude: ['child'] },
  ])('stays with its stored request, though %o would leave it out as a root', async (options) => {
    expect(await failLate({ stratify: byError(), ...options })).toHaveLength(40);
  });

  it('competes once, even if it loses before its healthy request does', async () => {
    const { request, requests, child, exporter } = service({
      tracesPerWindow: 10,
      stratify: byError(byRoute()),
      maxStrata: 0,
    });
    const root = request({ parent: caller('1'.repeat(18) + '0'.repeat(13) + '1') });
    requests(100, { error: true });
    await pass(1000);
    fail(child(root, 'first'));
    await pass(1000);
    requests(100);
    await pass();
    exporter.take();
    fail(child(root, 'second'));
    await pass();
    expect(exporter.spans).toEqual([]);
  });
});

it.each([
  ['a span that has ended', (shop: Shop, root) => shop.child(root).end()],
  ["one caller's ID", (shop: Shop, root) => shop.request({ parent: caller(traceIdOf(root)) })],
])('a worker under %s is still counted after maxSpansPerTrace', async (_, work) => {
  const shop = service({ maxSpansPerTrace: 100, stratify: byError(byRoute()) });
  const root = shop.request();
  for (let minute = 0; minute < 60; minute++) {
    for (let job = 0; job < 12; job++) work(shop, root);
    await pass();
  }
  expect(totalCount(shop.exporter.spans)).toBe(721);
});
