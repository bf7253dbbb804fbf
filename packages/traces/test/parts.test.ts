import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { byError, byRoute, weightByError } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countOf,
  onRoute,
  otField,
  service,
  totalCount,
  traceIdOf,
  traceIds,
} from '../../../test/support/service.ts';

useFakeTime();

const ERROR = { code: SpanStatusCode.ERROR };
const strata = (more = {}) => service({ stratify: byError(byRoute()), ...more });
const failed = (spans) => spans.filter(({ status }) => status.code === SpanStatusCode.ERROR);
const named = (spans, name) => spans.filter((span) => span.name === name);

describe('requests that share a trace ID', () => {
  it.each([0, 1, 3])('each count in their own stratum, %i windows apart', async (windows) => {
    const { requests, request, exporter } = strata();
    const pages = requests(10_000, { route: '/session' });
    await pass(1000 + windows * WINDOW);
    for (const page of pages.slice(5000, 5010))
      request({ route: '/checkout', error: true, parent: caller(traceIdOf(page)) });
    await pass();
    expect(onRoute(exporter.spans, '/checkout').map(countOf)).toEqual(Array(10).fill(1));
    expect(totalCount(onRoute(exporter.spans, '/session'))).toBeCloseTo(10_000, 6);
  });

  it('do not take the count of a first request that was stored', async () => {
    const { requests, request, exporter } = strata({ tracesPerWindow: 10 });
    requests(1000, { route: '/session' });
    await pass();
    const [stored] = exporter.take();
    request({ route: '/checkout', parent: caller(traceIdOf(stored)) });
    await pass();
    expect([countOf(stored), ...exporter.spans.map(countOf)]).toEqual([100, 1]);
  });

  it('are stored together, the loser with a count of 0 and the threshold of the winner', async () => {
    const { requests, begin, request, exporter } = strata({ tracesPerWindow: 4 });
    requests(10_000, { route: '/session' });
    const session = begin({ route: '/session' });
    request({ route: '/checkout', error: true, parent: caller(traceIdOf(session)) });
    session.end();
    await pass();
    const spans = exporter.spans.filter((span) => traceIdOf(span) === traceIdOf(session));
    expect(spans.map((span) => [span.name, countOf(span), otField(span, 'th')]).sort()).toEqual([
      ['GET /checkout', 1, '0'],
      ['GET /session', 0, '0'],
    ]);
    expect(spans.filter(({ attributes }) => attributes['sampling.partial'])).toEqual([]);
  });

  it('are marked as partial if an earlier one had been let go', async () => {
    const { requests, request, exporter } = strata({ tracesPerWindow: 4 });
    const page = requests(10_000, { route: '/session' }).at(-1);
    await pass();
    exporter.take();
    request({ route: '/checkout', parent: caller(traceIdOf(page)) });
    await pass();
    expect(exporter.spans.map(({ attributes }) => attributes['sampling.partial'])).toEqual([true]);
  });

  it('take one place and are all counted if they are in one stratum', async () => {
    const { requests, request, exporter } = strata({ tracesPerWindow: 10 });
    for (const first of requests(100)) request({ parent: caller(traceIdOf(first)) });
    await pass();
    expect([traceIds(exporter.spans).size, exporter.spans.length]).toEqual([10, 20]);
    expect(totalCount(exporter.spans)).toBe(200);
  });

  it('compete again only for more weight, where there are no strata', async () => {
    const { requests, request, exporter } = service({ weight: weightByError(1e6) });
    const pages = requests(10_000);
    await pass();
    exporter.take();
    requests(1000);
    for (const page of pages.slice(-10))
      request({ route: '/checkout', error: true, parent: caller(traceIdOf(page)) });
    await pass();
    expect(failed(exporter.spans).map(countOf)).toEqual(Array(10).fill(1));
  });
});

describe('a late failure is stored and counted', () => {
  it('when a job fails after six minutes', async () => {
    const { begin, child, requests, exporter } = strata();
    const jobs = Array.from({ length: 20 }, () => begin({ route: '/job' }));
    for (let minute = 0; minute < 7; minute++) {
      for (const job of jobs) child(job).end();
      requests(2000, { route: '/job' });
      await pass();
    }
    for (const job of jobs) job.setStatus(ERROR).end();
    await pass();
    expect(failed(exporter.spans).map(countOf)).toEqual(Array(20).fill(1));
  });

  it.each([0, 100, 5000, 3 * WINDOW])('%i ms after the response', async (millis) => {
    const { requests, child, exporter } = strata();
    const roots = requests(2000).slice(1000, 1020);
    await pass(millis);
    for (const root of roots) child(root, 'background').setStatus(ERROR).end();
    await pass();
    expect(failed(exporter.spans).map(countOf)).toEqual(Array(20).fill(1));
  });

  it('once, however many of its spans fail', async () => {
    const reports = [];
    const { request, child } = strata({ onWindow: (report) => reports.push(report) });
    const root = request();
    for (let i = 0; i < 5; i++) {
      await pass(1000);
      child(root).setStatus(ERROR).end();
    }
    await pass();
    expect(reports[0].strata.map(({ seen, failures }) => [seen, failures])).toEqual([
      [1, 0],
      [1, 1],
    ]);
  });
});

it('joins a server span that starts just after its routeless parent has ended', async () => {
  const { tracer, begin, exporter } = service({ stratify: ({ spans }) => `${spans.length}` });
  const outer = tracer.startSpan('middleware', { kind: SpanKind.SERVER });
  outer.end();
  await pass(5);
  begin({ parent: trace.setSpan(ROOT_CONTEXT, outer) }).end();
  await pass();
  expect(exporter.spans.map(({ attributes }) => attributes['sampling.stratum'])).toEqual([
    '2',
    undefined,
  ]);
});

it.each([
  ['a root', SpanKind.INTERNAL, false, undefined, 'error'],
  ['a consumer', SpanKind.CONSUMER, true, undefined, 'error'],
  ['another child', SpanKind.CLIENT, true, undefined, 'ok'],
  ['a root with the OK status', SpanKind.CONSUMER, false, SpanStatusCode.OK, 'ok'],
])('an exception event on %s', async (_, kind, isChild, code, expected) => {
  const { tracer, begin, exporter } = service({ stratify: byError() });
  const root = isChild ? begin() : undefined;
  const span = tracer.startSpan('job', { kind }, root && trace.setSpan(ROOT_CONTEXT, root));
  span.recordException(new Error('no'));
  if (code) span.setStatus({ code });
  span.end();
  root?.end();
  await pass();
  expect(exporter.spans.at(-1).attributes['sampling.stratum']).toBe(expected);
});

it.each(quickOrLong([81], [81, 500]))(
  'keeps failures out of the overflow of %i healthy routes',
  async (routes) => {
    const { requests, request, exporter } = strata();
    for (let route = 0; route < routes; route++) requests(100, { route: `/${route}` });
    for (let route = 0; route < 10; route++) request({ route: `/${route}`, error: true });
    await pass();
    expect(failed(exporter.spans).map(countOf)).toEqual(Array(10).fill(1));
    expect(exporter.spans).toHaveLength(100);
    expect(totalCount(exporter.spans)).toBeCloseTo(100 * routes + 10, 6);
  },
);

it.each([
  ['strata', { stratify: byError(byRoute()) }],
  ['no strata', {}],
])('goes on sampling a worker under one open span, with %s', async (_, options) => {
  const { tracer, child, exporter } = service(options);
  const worker = tracer.startSpan('worker');
  const [perMinute, minutes] = [[], quickOrLong(12, 60)];
  for (let minute = 0; minute < minutes; minute++) {
    for (let i = 0; i < 1200; i++) child(worker).end();
    await pass();
    // The first export is twelve batches, and each takes a turn.
    for (let turns = 0; turns < 3; turns++) await pass(0);
    perMinute.push(totalCount(named(exporter.take(), 'child')));
  }
  // Its first five minutes leave together, when `maxTraceAgeMillis` has passed.
  expect(perMinute).toEqual([0, 0, 0, 0, 6000, ...Array(minutes - 5).fill(1200)]);
});
