import { SpanStatusCode } from '@opentelemetry/api';
import { byError, byRoute, weightByError } from 'otel-reservoir';
import { describe, expect, it, vi } from 'vitest';
import { useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countFromThreshold,
  countOf,
  otField,
  traceIdOf,
  traceIds,
} from '../../../test/support/service.ts';
import { Z_LIMIT } from '../../../test/support/statistics.ts';
import { trials, worstBias, type Shop } from './trials.ts';

useFakeTime();

const PAGES = 16;
const WINDOWS = quickOrLong(100, 1500);
/** A span without `th` was stored for a later window's sake, and such a backend leaves it out. */
const fromThreshold = (span) => (otField(span, 'th') ? countFromThreshold(span) : 0);

/** What a page does after its first request. Each makes one span, whose `item` is given. */
const SEQUELS = [
  (shop: Shop, parent, attributes) => shop.request({ route: '/cart', parent, attributes }),
  (shop: Shop, parent, attributes) => shop.request({ route: '/page', parent, attributes }),
  (shop: Shop, parent, attributes) =>
    shop.request({ route: '/cart', error: true, parent, attributes }),
  (shop: Shop, _, attributes, root) =>
    shop
      .child(root, 'background')
      .setAttributes(attributes)
      .setStatus({ code: SpanStatusCode.ERROR })
      .end(),
];

const firstRequests = (shop: Shop) =>
  Array.from({ length: PAGES }, (_, item) => shop.begin({ route: '/page', attributes: { item } }));
const sequels = (shop: Shop, roots) =>
  roots.forEach((root, i) =>
    SEQUELS[i % SEQUELS.length](shop, caller(traceIdOf(root)), { item: PAGES + i }, root),
  );
const ended = (roots) => roots.map((root) => (root.end(), root));

const TIMINGS = {
  'while the first is open': () => (shop: Shop) => {
    const roots = firstRequests(shop);
    sequels(shop, roots);
    ended(roots);
  },
  'after the first was judged': () => async (shop: Shop) => {
    const roots = ended(firstRequests(shop));
    await vi.advanceTimersByTimeAsync(600);
    sequels(shop, roots);
    await vi.advanceTimersByTimeAsync(400);
  },
  'in the next window': () => {
    let earlier = [];
    return (shop: Shop) => {
      sequels(shop, earlier);
      earlier = ended(firstRequests(shop));
    };
  },
};

describe.each([
  ['strata', { stratify: byError(byRoute()), tracesPerWindow: 16 }],
  ['weights', { weight: weightByError(4), tracesPerWindow: 8 }],
])('with %s, repeated entries and late errors are counted without bias', (_, options) => {
  it.each(Object.keys(TIMINGS))('when they come %s', async (timing) => {
    const samples = (await trials(options, TIMINGS[timing](), {}, WINDOWS)).slice(1);
    expect(worstBias(samples, 2 * PAGES, countOf)).toBeLessThan(Z_LIMIT);
    expect(worstBias(samples, 2 * PAGES, fromThreshold)).toBeLessThan(Z_LIMIT);
    const spans = samples.flat();
    expect(new Set(spans.map((span) => span.spanContext().spanId)).size).toBe(spans.length);
    expect(traceIds(spans).size).toBeLessThanOrEqual(WINDOWS * options.tracesPerWindow);
  });
});

it('would show the bias of counting context as 1', async () => {
  const options = { stratify: byError(byRoute()), tracesPerWindow: 16 };
  const samples = await trials(
    options,
    TIMINGS['while the first is open'](),
    {},
    quickOrLong(100, 500),
  );
  expect(worstBias(samples, 2 * PAGES, (span) => countOf(span) || 1)).toBeGreaterThan(Z_LIMIT);
  expect(Math.max(...samples.map((spans) => traceIds(spans).size))).toBeLessThanOrEqual(16);
});
