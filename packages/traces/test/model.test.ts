import { SpanStatusCode } from '@opentelemetry/api';
import fc from 'fast-check';
import { byError, byRoute } from 'otel-reservoir';
import { expect, it, vi } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { observedService } from '../../../test/support/observed-service.ts';
import { caller, countOf, otField, traceIdOf } from '../../../test/support/service.ts';
import { sum } from '../../../test/support/statistics.ts';

useFakeTime();

const WINDOW = 10_000;
const kinds = {
  root: 8,
  child: 8,
  reenter: 2,
  fail: 2,
  end: 20,
  boundary: 2,
  tick: 2,
  flush: 2,
  exporter: 2,
};
const step = fc.record({
  kind: fc.oneof(
    ...Object.entries(kinds).map(([kind, weight]) => ({ arbitrary: fc.constant(kind), weight })),
  ),
  pick: fc.nat(1000),
});
const limit = (max: number) => fc.integer({ min: 2, max });
const tightLimits = fc.record({
  maxOpenTraces: limit(8),
  maxBufferedSpans: limit(20),
  maxQueueSize: limit(20),
  maxRememberedTraces: limit(10),
  lateSpanHorizonMillis: limit(3 * WINDOW),
  maxTraceAgeMillis: limit(3 * WINDOW),
  maxRetryMillis: limit(3 * WINDOW),
});
const ERRORS = [
  undefined,
  undefined,
  new Error('down'),
  ...[400, 413].map((code) => Object.assign(new Error(), { code })),
];

/** Plays the steps, with a shutdown somewhere among them, and checks the totals after each. */
async function play(budget, steps, shutdownAt, options, faults) {
  vi.clearAllTimers();
  const reports = [];
  const shop = observedService({
    tracesPerWindow: budget,
    windowMillis: WINDOW,
    stratify: byError(byRoute()),
    maxExportBatchSize: 4,
    flushTimeoutMillis: 2 ** 30,
    onWindow: (report) => reports.push(report),
    ...options,
  });
  const [all, open, ended, calls] = [[], [], [], []];
  const started = (span) => all.push(span) && open.push(span);
  let endedBeforeShutdown = ended;

  for (const [index, { kind, pick }] of steps.entries()) {
    if (index === shutdownAt) {
      shop.exporter.fail = () => undefined;
      endedBeforeShutdown = [...ended];
      calls.push(shop.processor.shutdown().catch(() => {}));
    }
    const known = all[pick % all.length];
    if (kind === 'root') started(shop.begin({ route: `/${pick % 4}` }));
    if (kind === 'child' && known) started(shop.child(known));
    if (kind === 'reenter' && known)
      started(shop.begin({ route: `/${pick % 3}`, parent: caller(traceIdOf(known)) }));
    if (kind === 'fail') open[pick % open.length]?.setStatus({ code: SpanStatusCode.ERROR });
    if (kind === 'end' && open.length > 0)
      ended[ended.push(...open.splice(pick % open.length, 1)) - 1].end();
    if (kind === 'boundary') await pass(WINDOW);
    if (kind === 'tick') await pass(pick);
    if (kind === 'flush') calls.push(shop.processor.forceFlush().catch(() => {}));
    if (kind === 'exporter' && index < shutdownAt) shop.exporter.fail = () => ERRORS[pick % faults];

    const { buffered, queued, exported, dropped } = await shop.books();
    if (all.length > 0)
      expect(buffered + queued + exported + sum(Object.values(dropped))).toBe(ended.length);
    expect(buffered ?? 0).toBeLessThanOrEqual(options.maxBufferedSpans ?? Infinity);
  }
  shop.exporter.fail = () => undefined;
  await Promise.all([...calls, shop.processor.shutdown().catch(() => {})]);

  const { spans } = shop.exporter;
  const books = await shop.books();
  if (all.length > 0)
    expect(books).toMatchObject({ buffered: 0, queued: 0, exported: spans.length });
  expect(new Set(spans.map((span) => span.spanContext().spanId)).size).toBe(spans.length);
  for (const { kept } of reports) expect(kept).toBeLessThanOrEqual(budget);
  const traces = Map.groupBy(spans, traceIdOf);
  expect(traces.size).toBeLessThanOrEqual(sum(reports.map(({ kept }) => kept)));
  return { traces, reports, ended: endedBeforeShutdown, all };
}

const scenario = [
  fc.integer({ min: 1, max: 5 }),
  fc.array(step, { maxLength: 150, size: 'max' }),
  fc.nat(300),
];

const ROOMY = { lateSpanHorizonMillis: 2 ** 30, maxRetryMillis: 2 ** 30, maxRememberedTraces: 200 };

it('with no strata and outages only, kept traces arrive whole with one decision each', async () => {
  await fc.assert(
    fc.asyncProperty(...scenario, async (budget, steps, shutdownAt) => {
      const options = { ...ROOMY, stratify: undefined };
      const { traces, reports, ended } = await play(budget, steps, shutdownAt, options, 3);
      expect(traces.size).toBe(sum(reports.map(({ kept }) => kept)));
      for (const [id, spans] of traces) {
        expect(spans).toHaveLength(ended.filter((span) => traceIdOf(span) === id).length);
        const decisions = spans.map((span) => `${countOf(span)} ${otField(span, 'th')}`);
        expect(new Set(decisions).size).toBe(1);
      }
    }),
    { seed: 3, numRuns: quickOrLong(20, 100) },
  );
});

it('with strata and outages only, a stored trace is whole or marked', async () => {
  await fc.assert(
    fc.asyncProperty(...scenario, async (budget, steps, shutdownAt) => {
      const { traces, ended, all } = await play(budget, steps, shutdownAt, ROOMY, 3);
      for (const [id, spans] of traces) {
        const among = (some) => some.filter((span) => traceIdOf(span) === id).length;
        // A span that is still open at shutdown is missing too.
        if (spans.some(({ attributes }) => attributes['sampling.partial']))
          expect(spans.length).toBeLessThan(among(all));
        else expect(spans).toHaveLength(among(ended));
      }
    }),
    { seed: 5, numRuns: quickOrLong(30, 150) },
  );
});

it('with a budget in spans, no window exceeds it', async () => {
  await fc.assert(
    fc.asyncProperty(...scenario, limit(12), async (budget, steps, shutdownAt, spansPerWindow) => {
      const options = { ...ROOMY, spansPerWindow };
      const { traces, reports } = await play(budget, steps, shutdownAt, options, 3);
      for (const { spans } of reports) expect(spans.kept).toBeLessThanOrEqual(spansPerWindow);
      expect([...traces.values()].flat()).toHaveLength(sum(reports.map(({ spans }) => spans.kept)));
    }),
    { seed: 6, numRuns: quickOrLong(30, 150) },
  );
});

it('with tight limits and refusals, the cap holds and every span is accounted for once', async () => {
  await fc.assert(
    fc.asyncProperty(
      ...scenario,
      tightLimits,
      async (...run) => void (await play(...run, ERRORS.length)),
    ),
    { seed: 4, numRuns: quickOrLong(50, 250) },
  );
});
