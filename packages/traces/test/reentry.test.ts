import { linkOf } from '@otel-reservoir/traces/internal';
import { expect, it, vi } from 'vitest';
import { useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { service } from '../../../test/support/service.ts';

useFakeTime();

const CALLBACKS = { weight: 1, stratify: 'a', share: 1 };

it.each(Object.entries(CALLBACKS))('ignores spans that %s makes', async (name, result) => {
  const shop = service({ [name]: () => (shop.tracer.startSpan('lookup').end(), result) });
  shop.requests(10);
  await shop.processor.shutdown();
  expect(shop.exporter.spans.map((span) => span.name)).toEqual(Array(10).fill('GET /'));
});

it.each(Object.entries(CALLBACKS))('loses nothing to a flush from %s', async (name, result) => {
  const shop = service({ [name]: () => (void shop.processor.forceFlush(), result) });
  shop.requests(10);
  await shop.processor.shutdown();
  expect(shop.exporter.spans).toHaveLength(10);
});

it('shuts down once when onWindow calls shutdown', async () => {
  const inner = [];
  const shop = service({ onWindow: () => void inner.push(shop.processor.shutdown()) });
  shop.requests(3);
  const outer = shop.processor.shutdown();
  await outer;
  expect(inner).toHaveLength(1);
  expect(inner[0]).toBe(outer);
  expect([shop.exporter.spans.length, shop.exporter.closed]).toEqual([3, 1]);
});

it('reports each window once if onWindow shuts down while the process exits', () => {
  const seen = [];
  const onWindow = (report) => (seen.push(report.seen), shop.processor.shutdown());
  const shop = service({ onWindow });
  shop.requests(3);
  // The window's timer is overdue, as in a process that was blocked.
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + WINDOW);
  linkOf(shop.processor).ending.decideLastWindow();
  expect(seen).toEqual([3, 0]);
});
