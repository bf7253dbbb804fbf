import type { ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { vi } from 'vitest';
import { quickOrLong } from '../../../test/support/form.ts';
import { service } from '../../../test/support/service.ts';
import { meanZ, sum } from '../../../test/support/statistics.ts';

export const WINDOWS = quickOrLong(200, 3000);
export type Shop = ReturnType<typeof service>;

/** Runs the same traffic in many windows of one seeded stream, and returns each one's roots. */
export async function trials(
  options: ReservoirSpanProcessorOptions,
  traffic: (shop: Shop) => unknown,
  setUp = {},
  windows = WINDOWS,
) {
  const shop = service({ windowMillis: 1000, ...options }, setUp);
  const samples = [];
  for (let i = 0; i < windows; i++) {
    await traffic(shop);
    await vi.advanceTimersByTimeAsync(1000);
    samples.push(shop.exporter.take().filter((span) => span.name !== 'child'));
  }
  return samples;
}

/** The largest z over the items, each of which should be estimated as 1. */
export function worstBias(samples, items: number, count) {
  const estimates = (item) =>
    samples.map((spans) => sum(spans.filter((s) => s.attributes.item === item).map(count)));
  const totals = samples.map((spans) => sum(spans.map(count)));
  return Math.max(
    meanZ(totals, items),
    ...Array.from({ length: items }, (_, item) => meanZ(estimates(item), 1)),
  );
}
