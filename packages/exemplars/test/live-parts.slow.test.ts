// A trace can compete several times, and be stored in pieces. Exemplars must follow each span.
import { SpanStatusCode } from '@opentelemetry/api';
import fc from 'fast-check';
import { byError, byRoute } from 'otel-reservoir';
import { fixedSizeReservoir } from 'otel-reservoir/exemplars';
import { expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { caller, countOf, traceIdOf } from '../../../test/support/service.ts';
import { linked, windows } from './linked.ts';
import { exemplarsIn, inSpan } from './support.ts';

useFakeTime();

const ERROR = { code: SpanStatusCode.ERROR };
const stratify = byError(byRoute());
const idOf = (span) => span.spanContext().spanId;

/** A service whose reservoirs keep every measurement that they are offered. */
function keepingAll(processor) {
  const exemplarReservoir = fixedSizeReservoir({ size: 1000 });
  const shop = linked({ processor, provider: { exemplarReservoir } });
  const measured = new Set<string>();
  return {
    ...shop,
    measure(span) {
      // Each has a series of its own, so that no late exemplar is out of order.
      shop.histogram.record(1, { span: idOf(span) }, inSpan(span));
      measured.add(idOf(span));
      return span;
    },
    /** The spans that exemplars have named since the last call. */
    named: () =>
      exemplarsIn(shop.metrics.take())
        .map(({ spanId }) => spanId)
        .sort(),
    /** The measured spans that have been stored since the last call. */
    stored: () =>
      shop.exporter
        .take()
        .map(idOf)
        .filter((id) => measured.has(id))
        .sort(),
  };
}

it('names the late error that saves a trace, but not its request, which had been let go', async () => {
  const { requests, child, measure, named, stored } = keepingAll({ stratify, tracesPerWindow: 4 });
  const root = measure(requests(2000).at(-1));
  await pass();
  expect([stored(), named()]).toEqual([[], []]);

  const job = measure(child(root));
  measure(root);
  job.setStatus(ERROR).end();
  await pass();
  expect([stored(), named()]).toEqual([[idOf(job)], [idOf(job)]]);
});

it('keeps the measurements of a trace that has lost while it may still fail', async () => {
  const shop = keepingAll({ stratify, tracesPerWindow: 4 });
  shop.requests(2000);
  const root = shop.measure(shop.begin());
  const job = shop.measure(shop.child(root));
  root.end();
  await pass();
  expect([shop.stored(), shop.named()]).toEqual([[], []]);

  job.setStatus(ERROR).end();
  await pass();
  const both = [root, job].map(idOf).sort();
  expect([shop.stored(), shop.named()]).toEqual([both, both]);
});

it('names a span that is stored as context, whether measured before or after its export', async () => {
  const shop = keepingAll({ stratify, tracesPerWindow: 4 });
  shop.requests(2000, { route: '/session' });
  const session = shop.measure(shop.begin({ route: '/session' }));
  shop.request({ route: '/checkout', error: true, parent: caller(traceIdOf(session)) });
  session.end();
  await pass();
  expect(shop.exporter.spans.filter((span) => idOf(span) === idOf(session)).map(countOf)).toEqual([
    0,
  ]);
  expect(shop.named()).toEqual([idOf(session)]);
  shop.measure(session);
  await pass();
  expect(shop.named()).toEqual([idOf(session)]);
});

it.each([
  [{ spansPerWindow: 20 }, 10],
  [{ bytesPerWindow: 8000 }, 10_000],
])('names just the spans that are left of a trace cut by %o', async (budget, length) => {
  const { begin, child, measure, named, stored, counts } = keepingAll(budget);
  // The long attribute makes the root itself too big, so a shortened copy is sent.
  const root = measure(begin({ attributes: { text: 'x'.repeat(length) } }));
  for (let i = 0; i < 80; i++) measure(child(root)).end();
  root.end();
  await pass();
  const left = stored();
  expect(left).toContain(idOf(root));
  expect(left.length).toBeLessThan(81);
  expect(named()).toEqual(left);
  await windows(12);
  expect([named(), (await counts()).pending]).toEqual([[], 0]);
});

it('names no late span that the budget left out, and each that it let in', async () => {
  const { requests, child, measure, named, stored } = keepingAll({ spansPerWindow: 20 });
  const roots = requests(10);
  await pass();
  expect(stored()).toEqual([]);
  for (let window = 0; window < 3; window++) {
    for (const root of roots) for (let i = 0; i < 5; i++) measure(child(root)).end();
    await pass();
    const admitted = stored();
    expect(admitted.length).toBeGreaterThan(0);
    expect(admitted.length).toBeLessThanOrEqual(20);
    expect(named()).toEqual(admitted);
  }
});

it('under any interleaving of parts, errors and budgets, names each stored span and no other', async () => {
  const actions = [
    'root',
    'part',
    'child',
    'child',
    'end',
    'end',
    'end',
    'fail',
    'second',
    'window',
    'flush',
  ];
  const steps = fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat()), {
    maxLength: 90,
    size: 'max',
  });
  const budgets = fc.constantFrom({}, { spansPerWindow: 5 }, { maxBufferedSpans: 6 });
  const totals = { stored: 0, context: 0, dropped: 0 };
  const property = fc.asyncProperty(steps, budgets, async (steps, budget) => {
    // Work that is old enough to compete anew leaves its measurements behind.
    const limits = { maxSpansPerTrace: 6, maxTraceAgeMillis: 1e8 };
    const shop = keepingAll({ stratify, tracesPerWindow: 3, ...limits, ...budget });
    const spans = [shop.measure(shop.begin())];
    for (const [action, choice] of steps) {
      const span = spans[choice % spans.length];
      const parent = caller(traceIdOf(span));
      if (action === 'root') spans.push(shop.measure(shop.begin()));
      if (action === 'part') spans.push(shop.measure(shop.begin({ route: '/other', parent })));
      if (action === 'child') spans.push(shop.measure(shop.child(span)));
      if (action === 'fail' && span.isRecording()) span.setStatus(ERROR).end();
      if (action === 'end' && span.isRecording()) span.end();
      if (action === 'second') await pass(1000);
      if (action === 'window') await pass();
      if (action === 'flush') await shop.processor.forceFlush();
    }
    await Promise.all([shop.meterProvider.shutdown(), shop.processor.shutdown()]);

    totals.context += shop.exporter.spans.filter((span) => countOf(span) === 0).length;
    const stored = shop.stored();
    expect(shop.named()).toEqual(stored);
    totals.stored += stored.length;
    totals.dropped += spans.filter((span) => !span.isRecording()).length - stored.length;
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect(Math.min(...Object.values(totals))).toBeGreaterThan(20);
});
