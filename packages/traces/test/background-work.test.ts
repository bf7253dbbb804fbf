import { byError, byRoute } from 'otel-reservoir';
import { expect, it, vi } from 'vitest';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { service, traceIdOf } from '../../../test/support/service.ts';

useFakeTime();

const WINDOWS = quickOrLong(2, 10);
/** The spans that the background work makes at its end. */
const STEPS = 5;
const isMarked = ({ attributes }) =>
  attributes['sampling.partial'] === true || attributes['sampling.truncated'] === true;

it.each([
  [{ spansPerWindow: 500 }, 30_000],
  [{ bytesPerWindow: 75_000 }, 30_000],
  [{ spansPerWindow: 500 }, 90_000],
])(
  'under %o, a request that leaves %i ms of work is stored whole or marked',
  async (budget, millis) => {
    const reports = [];
    const onWindow = (report) => reports.push(report);
    const shop = service({ ...budget, stratify: byError(byRoute()), onWindow });
    const endsInItsWindow = new Set();
    for (let now = 0; now < WINDOWS * WINDOW; now += 250) {
      const root = shop.begin();
      const work = shop.child(root, 'background');
      root.end();
      setTimeout(() => {
        for (let i = 0; i < STEPS; i++) shop.child(work).end();
        work.end();
      }, millis);
      if ((now % WINDOW) + millis < WINDOW) endsInItsWindow.add(traceIdOf(root));
      await vi.advanceTimersByTimeAsync(250);
    }
    for (let window = 0; window < 3; window++) await pass();

    const stored = [...Map.groupBy(shop.exporter.spans, traceIdOf)];
    const broken = stored.filter(([, spans]) => spans.length < 2 + STEPS && !spans.some(isMarked));
    const needlesslyMarked = stored.filter(
      ([traceId, spans]) => endsInItsWindow.has(traceId) && spans.some(isMarked),
    );
    expect(stored.length).toBeGreaterThan(10 * WINDOWS);
    expect(broken.length, `of ${stored.length} stored`).toBe(0);
    expect(needlesslyMarked.length).toBe(0);
    for (const { spans, bytes } of reports) {
      expect(spans.kept).toBeLessThanOrEqual(budget.spansPerWindow ?? Infinity);
      expect(bytes.kept).toBeLessThanOrEqual(budget.bytesPerWindow ?? Infinity);
    }
  },
);
