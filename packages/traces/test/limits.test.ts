import { byRoute } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { observedService } from '../../../test/support/observed-service.ts';
import { caller, onRoute, totalCount, traceIdOf, traceIds } from '../../../test/support/service.ts';

useFakeTime();

it('spans that never end take no place and leave the counts right', async () => {
  const messages = captureDiag();
  const { begin, request, exporter } = observedService({ tracesPerWindow: 5, maxOpenTraces: 10 });
  for (let i = 0; i < 500; i++) {
    begin();
    request();
  }
  await pass(10 * WINDOW);
  expect(exporter.spans).toHaveLength(5);
  expect(totalCount(exporter.spans)).toBe(500);
  expect(messages).toEqual([expect.stringContaining('raise maxOpenTraces')]);
});

it('too many open traces are judged early and still come out whole', async () => {
  const { begin, child, exporter, books } = observedService({
    tracesPerWindow: 5,
    maxOpenTraces: 100,
  });
  const roots = Array.from({ length: 1000 }, () => {
    const root = begin();
    child(root).end();
    return root;
  });
  expect((await books()).buffered).toBeLessThanOrEqual(105);
  for (const root of roots) root.end();
  await pass();
  expect(exporter.spans).toHaveLength(10);
  expect(traceIds(exporter.spans).size).toBe(5);
  expect(totalCount(exporter.spans)).toBe(2000);
});

it('a root that stays open for hours is offered at its age limit, and follows', async () => {
  const ages = [];
  const { begin, child, exporter } = observedService({
    weight: (trace) => ages.push(trace.durationMillis),
  });
  const socket = begin();
  for (let minute = 0; minute < 180; minute++) {
    child(socket).end();
    await pass();
    expect(exporter.spans).toHaveLength(minute < 4 ? 0 : minute + 1);
  }
  socket.end();
  await pass();
  expect(ages).toEqual([300_000]);
  expect(totalCount(exporter.spans)).toBe(181);
});

it('a huge trace is cut, keeps its root and is marked, and the small ones are untouched', async () => {
  const { request, requests, exporter, books } = observedService({ maxSpansPerTrace: 50 });
  requests(5, { children: 49 });
  const huge = request({ children: 5000, route: '/huge' });
  await pass();
  const marked = exporter.spans.filter((span) => span.attributes['sampling.truncated']);
  expect(traceIds(marked)).toEqual(traceIds([huge]));
  expect(onRoute(marked, '/huge')).toHaveLength(1);
  expect(await books()).toMatchObject({ exported: 300, dropped: { span_limit: 4951 } });
});

it('a full buffer keeps fewer whole traces of the heavy stratum, with exact totals', async () => {
  const messages = captureDiag();
  const { request, exporter, books } = observedService({
    tracesPerWindow: 40,
    maxBufferedSpans: 400,
    stratify: byRoute(),
  });
  for (let i = 0; i < 200; i++) {
    request({ route: '/light' });
    request({ route: '/heavy', children: 49 });
    expect((await books()).buffered).toBeLessThanOrEqual(400);
  }
  await pass();
  const [light, heavy] = [onRoute(exporter.spans, '/light'), onRoute(exporter.spans, '/heavy')];
  expect(light).toHaveLength(20);
  expect(heavy.length).toBeLessThan(8);
  expect(exporter.spans).toHaveLength(20 + 50 * heavy.length);
  expect(totalCount(heavy)).toBeCloseTo(200, 8);
  expect(messages).toEqual([expect.stringContaining('Raise maxBufferedSpans')]);
});

it.each([
  ['every stratum is down to one trace', true],
  ['no root ever ends', false],
])('the buffer limit holds when %s', async (_, endRoots) => {
  const { begin, child, exporter, books } = observedService({
    maxBufferedSpans: 100,
    stratify: byRoute(),
  });
  for (let i = 0; i < 50; i++) {
    const root = begin({ route: `/${i}` });
    for (let j = 0; j < 30; j++) child(root).end();
    if (endRoots) root.end();
    expect((await books()).buffered).toBeLessThanOrEqual(100);
  }
  await pass(6 * WINDOW);
  expect(exporter.spans.length).toBeGreaterThan(0);
  expect(exporter.spans).toHaveLength(traceIds(exporter.spans).size * (endRoots ? 31 : 30));
});

it('remembers the latest decisions and forgets the oldest', async () => {
  const { requests, request, child, books } = observedService({
    tracesPerWindow: 1,
    maxRememberedTraces: 100,
  });
  const roots = requests(1000);
  for (const root of roots.slice(-99)) request({ parent: caller(traceIdOf(root)) });
  // A request's own late spans need no note.
  for (const root of roots.slice(0, 10)) child(root).end();
  expect((await books()).seen).toBe(1000);
  for (const root of roots.slice(10, 20)) request({ parent: caller(traceIdOf(root)) });
  expect((await books()).seen).toBe(1010);
});

it('forgets stored traces before the horizon if they are over a fifth of maxRememberedTraces', async () => {
  const { requests, request, books } = observedService({
    windowMillis: 1000,
    maxRememberedTraces: 1000,
  });
  const windows = [];
  while (windows.length < 6) {
    windows.push(requests(100));
    await pass(1000);
  }
  for (const root of windows[5]) request({ parent: caller(traceIdOf(root)) });
  expect((await books()).seen).toBe(600);
  for (const root of windows[0]) request({ parent: caller(traceIdOf(root)) });
  expect((await books()).seen).toBe(700);
});

it.each([3, 5, 6, 7, 9, 10, 11, 13])(
  'forgets kept and dropped traces together, so those that return %i windows later add up',
  async (windows) => {
    const { requests, request, exporter } = observedService({
      tracesPerWindow: 600,
      maxRememberedTraces: 10_000,
    });
    // One group in each window of a horizon, and more kept than are forgotten in one turn.
    const groups = [];
    for (let window = 0; window < 5 + windows; window++) {
      if (window < 5) groups.push(requests(700).map(traceIdOf));
      await pass(100);
      for (const id of groups[window - windows] ?? [])
        request({ route: '/return', parent: caller(id) });
      await pass(WINDOW - 100);
    }
    await pass();
    expect(totalCount(exporter.spans)).toBeCloseTo(2 * 5 * 700, 6);
  },
);

it('keeps a trace whole when the dropped ones beside it are forgotten, and warns', async () => {
  const messages = captureDiag();
  const { requests, request, exporter } = observedService({
    tracesPerWindow: 1,
    maxRememberedTraces: 100,
  });
  const root = request();
  await pass();
  request({ parent: caller(traceIdOf(root)) });
  requests(300);
  expect(messages).toEqual([]);
  request({ parent: caller(traceIdOf(root)) });
  await pass();
  expect(exporter.spans.filter((span) => traceIdOf(span) === traceIdOf(root))).toHaveLength(3);
  expect(messages).toEqual([expect.stringContaining('Raise maxRememberedTraces')]);
});

it('remembers kept and dropped traces alike from the end of a long child span', async () => {
  const { begin, child, request, exporter } = observedService({ tracesPerWindow: 5 });
  const children = Array.from({ length: 50 }, () => {
    const root = begin();
    const long = child(root);
    root.end();
    return long;
  });
  await pass(7 * WINDOW);
  for (const span of children) span.end();
  await pass(5 * WINDOW);
  for (const span of children) request({ route: '/later', parent: caller(traceIdOf(span)) });
  await pass();
  expect(totalCount(onRoute(exporter.spans, '/later'))).toBe(50);
});
