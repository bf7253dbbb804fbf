import { expect, it } from 'vitest';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import {
  caller,
  countFromThreshold,
  countOf,
  otField,
  seededIds,
  service,
  traceIdOf,
  traceIds,
} from '../../../test/support/service.ts';
import { Z_LIMIT } from '../../../test/support/statistics.ts';

useFakeTime();

const sampled = (span) => span.spanContext().traceFlags === 1;
const idEnding = (digits: string) => digits.padEnd(14, '0').padStart(32, '1');
const shop = (tracesPerWindow = 5) => service({ tracesPerWindow }, { sampler: {} });

it('records the i-th trace of each window at 2 * budget / i, and still fills the budget', async () => {
  const { requests, exporter } = shop(50);
  for (let window = 0; window < 2; window++) {
    const roots = requests(10_000);
    roots.forEach((root, i) => {
      if (sampled(root))
        expect(countFromThreshold(root)).toBeCloseTo(Math.max(1, (i + 1) / 100), 8);
    });
    // 100 + 100 ln(100) = 560 expected, with a standard deviation of 19.
    expect(Math.abs(roots.filter(sampled).length - 560)).toBeLessThan(Z_LIMIT * 19);
    await pass();
    expect(exporter.take()).toHaveLength(50);
  }
});

it('keeps the same uniform sample as no sampler does', async () => {
  const shops = [shop(50), service({ tracesPerWindow: 50 })];
  for (const id of Array.from({ length: 5000 }, seededIds(8).generateTraceId)) {
    for (const { request } of shops) request({ parent: caller(id) });
  }
  await pass();
  expect(traceIds(shops[0].exporter.spans)).toEqual(traceIds(shops[1].exporter.spans));
});

it('respects an unsampled parent', () => {
  expect(
    sampled(shop().request({ parent: caller(idEnding('f'), undefined, { traceFlags: 0 }) })),
  ).toBe(false);
});

it('passes on the higher of its own threshold and the incoming one', () => {
  const { request, requests, child } = shop();
  requests(19);
  const raised = request({ parent: caller(idEnding('e'), 'ot=th:4;x:y,vendor=1') });
  expect(child(raised).spanContext().traceState!.serialize()).toBe('ot=th:8;x:y,vendor=1');
  expect(otField(request({ parent: caller(idEnding('f'), 'ot=th:e') }), 'th')).toBe('e');
});

it('gives children the fate of their root, even after the reservoir dropped it', () => {
  const { requests, child } = shop();
  const roots = requests(500);
  expect(roots.map((root) => sampled(child(root)))).toEqual(roots.map(sampled));
});

it.each([true, undefined])(
  'records a trace in flight when it enters again (isRemote: %s)',
  (isRemote) => {
    const { begin, requests } = shop();
    const parent = caller(idEnding('1'), undefined, { isRemote });
    begin({ parent });
    requests(1000);
    const again = begin({ parent });
    expect([sampled(again), otField(again, 'th')]).toEqual([true, '0']);
  },
);

it.each([true, undefined])(
  'refuses a refused trace again in the next window (isRemote: %s)',
  async (isRemote) => {
    const { request, requests } = shop();
    const parent = caller(idEnding('1'), undefined, { isRemote });
    requests(1000);
    expect(sampled(request({ parent }))).toBe(false);
    await pass();
    expect(sampled(request({ parent }))).toBe(false);
    expect(sampled(request({ parent: caller(idEnding('2')) }))).toBe(true);
  },
);

it('refuses to record fewer than the budget', () => {
  expect(() => service().processor.createSampler({ recordFirst: 99 })).toThrow(
    'recordFirst must be an integer of at least 100, got 99',
  );
});

it('gives a trace in flight the odds of its first entry, however lucky it is', () => {
  const { begin, requests } = shop();
  const parent = caller(idEnding('ffff'));
  begin({ parent });
  requests(1000);
  expect(otField(begin({ parent }), 'th')).toBe('0');
});

it('records the children of an open root that maxOpenTraces has pushed out', () => {
  const { begin, child, requests } = service({ maxOpenTraces: 5 }, { sampler: {} });
  const jobs = Array.from({ length: 100 }, () => begin());
  requests(3000);
  expect(jobs.filter((job) => !sampled(child(job)))).toEqual([]);
});

it('leaves upstreamRatio to the traces that came from a caller without a threshold', async () => {
  const { request, exporter } = service({ upstreamRatio: 0.1 }, { sampler: {} });
  request({ route: '/ratio', parent: caller(idEnding('f1')) });
  request({ route: '/threshold', parent: caller(idEnding('f2'), 'ot=th:8') });
  request({ route: '/here' });
  await pass();
  expect(Object.fromEntries(exporter.spans.map((span) => [span.name, countOf(span)]))).toEqual({
    'GET /ratio': 10,
    'GET /threshold': 2,
    'GET /here': 1,
  });
});

it('gives held and dropped traces the odds of their first entry in a later window', async () => {
  const { request, requests } = shop();
  const first = requests(300).filter(sampled);
  await pass();
  const again = first.map((root) => request({ parent: caller(traceIdOf(root)) }));
  expect(first.length).toBeGreaterThan(30);
  expect(again.every(sampled)).toBe(true);
  // A dropped trace's odds are remembered in single precision.
  first.forEach((root, i) =>
    expect(countFromThreshold(again[i]) / countFromThreshold(root)).toBeCloseTo(1, 6),
  );
});

it('fills the budget when each trace calls many times', async () => {
  const { requests, exporter } = shop(100);
  for (const id of Array.from({ length: 100 }, seededIds(4).generateTraceId))
    requests(10, { parent: caller(id) });
  await pass();
  expect(exporter.spans).toHaveLength(1000);
});

it('forgets refused traces together with kept ones', async () => {
  const { request, requests, exporter } = shop(1);
  request();
  await pass(3 * WINDOW);
  const [kept, refused] = [caller(idEnding('ffff')), caller(idEnding('1'))];
  request({ parent: kept });
  requests(50);
  expect(sampled(request({ parent: refused }))).toBe(false);
  await pass(8 * WINDOW);
  exporter.take();
  expect(sampled(request({ parent: refused }))).toBe(true);
  request({ parent: kept });
  await pass();
  expect(exporter.spans.map(countOf)).toEqual([2]);
});
