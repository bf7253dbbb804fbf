import { expect, it, vi } from 'vitest';
import { pass, START, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { service, totalCount } from '../../../test/support/service.ts';

useFakeTime();

function watched() {
  const ends: number[] = [];
  return {
    ends,
    ...service({ tracesPerWindow: 2, onWindow: (w) => ends.push(w.endTimeMillis - START) }),
  };
}

it('starts no timer before the first span, and leaves none after shutdown', async () => {
  const { request, processor } = watched();
  expect(vi.getTimerCount()).toBe(0);
  request();
  expect(vi.getTimerCount()).toBeGreaterThan(0);
  await processor.shutdown();
  expect(vi.getTimerCount()).toBe(0);
});

it('aligns windows to the wall clock', async () => {
  await pass(45_000);
  const { request, exporter, ends } = watched();
  request();
  await pass(14_999);
  expect(exporter.spans).toEqual([]);
  await pass(1 + WINDOW);
  expect(ends).toEqual([WINDOW, 2 * WINDOW]);
});

it('after a blocked loop or a freeze, closes one window and saves up no budget', async () => {
  const { requests, exporter, ends } = watched();
  requests(10);
  // Both clocks move on, and no timer runs.
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + 10.5 * WINDOW);
  vi.setSystemTime(START + 10.5 * WINDOW);
  requests(50);
  await pass(WINDOW / 2);
  expect(ends).toEqual([WINDOW, 11 * WINDOW]);
  expect(exporter.spans).toHaveLength(4);
  expect(totalCount(exporter.spans)).toBe(60);
});

it.each([3_600_000, -3_600_000, 50_000, -50_000, 10_000, -10_000, -1])(
  'a clock stepped by %i ms gives no extra budget and no stuck window',
  async (step) => {
    const { requests, exporter, ends } = watched();
    for (let second = 0; second < 300; second++) {
      if (second === 20) vi.setSystemTime(Date.now() + step);
      requests(3);
      await vi.advanceTimersByTimeAsync(1000);
      expect(exporter.spans.length).toBeLessThanOrEqual(2 * Math.floor((second + 1) / 60));
      expect(exporter.spans.length).toBeGreaterThanOrEqual(2 * Math.floor((second + 1) / 60) - 2);
    }
    expect(Date.now() - START - ends.at(-1)!).toSatisfy((age) => age >= 0 && age < WINDOW);
  },
);

it('a clock that keeps jumping gives no extra budget', async () => {
  const { requests, exporter } = watched();
  for (let second = 0; second < 300; second++) {
    vi.setSystemTime(Date.now() + (second % 3 === 0 ? -70_000 : 97_000));
    requests(3);
    await vi.advanceTimersByTimeAsync(1000);
  }
  expect(exporter.spans.length).toSatisfy((length) => length >= 4 && length <= 10);
});

it.each(['nothing', 'forceFlush', 'shutdown'])(
  'a window that is stored over several turns arrives whole, if %s comes in between',
  async (method) => {
    const reports = [];
    const shop = service({ tracesPerWindow: 2500, onWindow: (report) => reports.push(report) });
    const roots = shop.requests(2500);
    vi.advanceTimersByTime(WINDOW);
    expect(reports).toEqual([]);
    for (const root of [roots[0], roots.at(-1)]) shop.child(root).end();
    await shop.processor[method]?.();
    for (let turn = 0; turn < 5; turn++) await pass(1000);
    expect(reports[0]).toMatchObject({ kept: 2500, spans: { kept: 2500 } });
    expect([shop.exporter.spans.length, totalCount(shop.exporter.spans)]).toEqual([2502, 2502]);
  },
);

it("keeps a request whole whose last span ends while the window's timer is overdue", async () => {
  const { begin, child, exporter } = service({ stratify: ({ root }) => root.name });
  const root = begin({ route: '/blocks' });
  child(root).end();
  const blocked = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + WINDOW + 1);
  root.end();
  blocked.mockRestore();
  await pass(3 * WINDOW);
  const strata = exporter.spans.map(({ attributes }) => attributes['sampling.stratum']);
  expect(strata).toEqual([undefined, 'GET /blocks']);
});
