import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { INVALID_SPAN_CONTEXT, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import fc from 'fast-check';
import { fixedSizeReservoir } from 'otel-reservoir/exemplars';
import { describe, expect, it, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { linked, windows } from './linked.ts';
import {
  CUMULATIVE,
  DELTA,
  exemplarsIn,
  inNewSpan,
  inSpan,
  MemoryMetricExporter,
  meters,
  millisOf,
  valuesOf,
} from './support.ts';

useFakeTime();

const everything = { exemplarReservoir: fixedSizeReservoir({ size: 1000 }) };
const refusal = () => Object.assign(new Error('bad request'), { code: 400 });

it('chooses among kept traces: at 1%, every bucket that has one gets an exemplar', async () => {
  const { serve, metrics, exporter, isStored, counts } = linked();
  for (let i = 0; i < 1000; i++) serve([1, 7, 20, 40][i % 4]);
  await pass();
  const exemplars = exemplarsIn(metrics.take());
  const stored = new Set(exporter.spans.map((span) => Math.round(millisOf(span.duration))));
  expect(new Set(valuesOf(exemplars))).toEqual(stored);
  expect(exemplars.every(isStored)).toBe(true);
  expect(await counts()).toEqual({ attached: stored.size, pending: 0 });
});

it('takes a measurement made long after its span was exported, but not a dropped one', async () => {
  const { requests, histogram, metrics, isStored } = linked({ provider: everything });
  const roots = requests(50);
  await windows(20);
  for (const root of roots) histogram.record(1, {}, inSpan(root));
  await pass();
  expect(exemplarsIn(metrics.take()).map(isStored)).toEqual(Array(10).fill(true));
});

it.each([
  ['cumulative', CUMULATIVE, [1, 99], undefined],
  ['delta', DELTA, [99], 1],
])('a trace that spans windows, %s', async (_, temporality, values, late) => {
  const { begin, histogram, metrics, counts } = linked({ temporality });
  const root = begin();
  histogram.record(1, {}, inSpan(root));
  await pass();
  expect(exemplarsIn(metrics.take())).toEqual([]);
  root.end();
  histogram.record(99, {}, inSpan(root));
  await pass();
  expect(valuesOf(exemplarsIn(metrics.take()))).toEqual(values);
  expect((await counts()).late).toBe(late);
});

it("sends no late exemplar that is older than its series' last, in any bucket", async () => {
  const { begin, serve, histogram, metrics, counts } = linked();
  const [old, recent] = [begin(), begin()];
  histogram.record(7, {}, inSpan(old));
  histogram.record(8, { series: 'other' }, inSpan(old));
  await pass(1000);
  serve(99);
  await pass(1000);
  histogram.record(6, {}, inSpan(recent));
  await pass();
  expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([99]);
  for (const root of [old, recent]) root.end();
  await pass();
  expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([6, 8]);
  expect((await counts()).late).toBe(1);
});

it('waits for the very span: not one that is open, or cut from a kept trace', async () => {
  const { begin, child, histogram, metrics } = linked({ processor: { maxSpansPerTrace: 2 } });
  const root = begin();
  const [slow, cut] = [child(root), child(root)];
  histogram.record(7, {}, inSpan(slow));
  histogram.record(99, {}, inSpan(cut));
  root.end();
  await pass();
  expect(exemplarsIn(metrics.take())).toEqual([]);
  slow.end();
  cut.end();
  await windows(2);
  expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([7]);
});

it('with always_on, adds measurements outside spans and still none of unknown spans', async () => {
  const { histogram, metrics } = linked({ provider: { exemplarFilter: 'always_on' } });
  histogram.record(1, {}, ROOT_CONTEXT);
  histogram.record(7, {}, inNewSpan());
  histogram.record(99, {}, inNewSpan(0));
  // What a tracer makes active while tracing is suppressed.
  histogram.record(500, {}, trace.setSpanContext(ROOT_CONTEXT, INVALID_SPAN_CONTEXT));
  await pass();
  expect(exemplarsIn(metrics.take()).map(({ value, traceId }) => [value, traceId])).toEqual([
    [1, undefined],
    [500, undefined],
  ]);
});

it('serves two providers that follow the same traces, each with its own measurements', async () => {
  const { begin, processor, histogram, metrics, counts } = linked({ provider: everything });
  const other = meters({ traces: processor, ...everything });
  const counter = other.meter.createCounter('c');
  for (let i = 0; i < 50; i++) {
    const root = begin();
    for (const value of [1, 2]) {
      histogram.record(value, {}, inSpan(root));
      counter.add(10 * value, {}, inSpan(root));
    }
    root.end();
  }
  await pass();
  const tenOfEach = (...values) => values.flatMap((value) => Array(10).fill(value));
  expect(valuesOf(exemplarsIn(metrics.take()))).toEqual(tenOfEach(1, 2));
  expect(valuesOf(await other.reader.exemplars())).toEqual(tenOfEach(10, 20));
  expect([(await counts()).pending, (await other.counts()).pending]).toEqual([0, 0]);
});

it("offers a span's measurements to a reservoir in the order in which they were made", async () => {
  const offered = [];
  const exemplarReservoir = () => ({
    offer: ({ value }) => offered.push(value),
    collect: () => [],
  });
  const { begin, child, histogram } = linked({ provider: { exemplarReservoir } });
  const root = begin();
  const inner = child(root);
  for (const value of [1, 2, 3, 4, 5])
    histogram.record(value, {}, inSpan(value % 2 ? root : inner));
  inner.end();
  root.end();
  await pass();
  expect(offered).toEqual([2, 4, 1, 3, 5]);
});

describe('a failed trace export', () => {
  it('leaves the metrics, without exemplars', async () => {
    const { serve, exporter, metrics, counts } = linked();
    exporter.fail = refusal;
    serve();
    await pass();
    const [point] = metrics.take();
    expect([point.value.count, point.exemplars]).toEqual([1, undefined]);
    expect((await counts()).pending).toBe(0);
  });

  it('gives them to a later collection if a retry succeeds', async () => {
    const { serve, exporter, metrics, isStored } = linked();
    exporter.fail = () => new Error('down');
    serve();
    await pass();
    expect(metrics.take().map(({ exemplars }) => exemplars)).toEqual([undefined]);
    exporter.fail = () => undefined;
    await pass();
    expect(exemplarsIn(metrics.take()).map(isStored)).toEqual([true]);
  });
});

it.each([
  [7000, CUMULATIVE],
  [7000, DELTA],
  [WINDOW, DELTA],
  [150_000, CUMULATIVE],
])(
  'works with the stock reader every %i ms (temporality %i)',
  async (exportIntervalMillis, temporality) => {
    vi.useFakeTimers({
      now: Date.now(),
      toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'],
    });
    const exporter = new MemoryMetricExporter(temporality);
    const readers = [new PeriodicExportingMetricReader({ exporter, exportIntervalMillis })];
    const { serve, isStored, meterProvider, counts } = linked({
      provider: { readers, ...everything },
    });
    let found = 0;
    for (let second = 0; second < 300; second++) {
      serve();
      await pass(1000);
      const exemplars = exemplarsIn(exporter.take());
      expect(exemplars.every(isStored)).toBe(true);
      found += exemplars.length;
    }
    serve();
    await meterProvider.shutdown();
    // Five windows of ten, and the one request of the sixth.
    const { late = 0 } = await counts();
    expect(found + exemplarsIn(exporter.take()).length + late).toBe(51);
    expect(late > 0).toBe(temporality === DELTA);
  },
);

describe('bounds', () => {
  it("keeps a trace's rare measurements when a loop exceeds maxMeasurementsPerTrace", async () => {
    const { begin, meter, histogram, metrics, counts } = linked({
      provider: { maxMeasurementsPerTrace: 10, ...everything },
    });
    const root = begin();
    const rows = meter.createCounter('rows');
    for (let i = 0; i < 5000; i++) {
      rows.add(1, {}, inSpan(root));
      histogram.record(i === 2500 ? 9000 : 1, {}, inSpan(root));
    }
    root.end();
    meter.createGauge('last').record(77, {}, inSpan(root));
    await pass();
    expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([...Array(8).fill(1), 77, 9000]);
    expect(await counts()).toEqual({ attached: 10, pending: 0, trace_limit: 9991 });
  });

  it('holds maxPendingMeasurements for spans that never end, and still serves new traces', async () => {
    const messages = captureDiag();
    const { begin, histogram, serve, metrics, counts } = linked({
      provider: { maxPendingMeasurements: 100 },
    });
    for (let i = 0; i < 1000; i++) histogram.record(1, {}, inSpan(begin()));
    serve(99);
    await pass();
    expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([99]);
    const { pending, pending_limit } = await counts();
    expect(pending).toBeLessThanOrEqual(100);
    expect(pending + pending_limit).toBe(1000);
    expect(messages).toEqual([expect.stringContaining('maxPendingMeasurements')]);
  });

  it('gives up the oldest traces first, and takes their later measurements again', async () => {
    captureDiag();
    const { begin, histogram, metrics } = linked({
      provider: { maxPendingMeasurements: 3, ...everything },
    });
    const roots = [begin(), begin(), begin(), begin()];
    [...roots, roots[0]].forEach((root, value) => histogram.record(value, {}, inSpan(root)));
    for (const root of roots) root.end();
    await pass();
    expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([2, 3, 4]);
  });

  it('retains neither the context nor the attributes of a waiting measurement', async () => {
    const { begin, histogram, metrics } = linked();
    const root = begin();
    // The first object of a series is kept by the SDK itself.
    histogram.record(1, { route: '/' }, ROOT_CONTEXT);
    const references = (() => {
      const [attributes, active] = [{ route: '/' }, inSpan(root)];
      histogram.record(1, attributes, active);
      return [new WeakRef(attributes), new WeakRef(active)];
    })();
    await pass(1);
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    expect(references.map((reference) => reference.deref())).toEqual([undefined, undefined]);
    root.end();
    await pass();
    expect(exemplarsIn(metrics.take())).toHaveLength(1);
  });
});

it('under any interleaving, exports only stored spans, none twice, and loses no metric', async () => {
  const step = fc.tuple(
    fc.constantFrom(
      'root',
      'root',
      'child',
      'end',
      'end',
      'end',
      'measure',
      'measure',
      'measure',
      'boundary',
      'flush',
      'flushMetrics',
      'health',
    ),
    fc.nat(),
  );
  let total = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { maxLength: 80, size: 'max' }),
      fc.constantFrom(DELTA, CUMULATIVE),
      async (steps, temporality) => {
        const shop = linked({
          temporality,
          provider: everything,
          processor: { tracesPerWindow: 2, maxSpansPerTrace: 3 },
        });
        const dead = [];
        shop.metrics.fail = ({ scopeMetrics }) =>
          void dead.push(
            ...exemplarsIn(scopeMetrics.flatMap(({ metrics }) => metrics[0].dataPoints)).filter(
              (e) => !shop.isStored(e),
            ),
          );
        const spans = [shop.begin()];
        let measured = 0;
        for (const [action, choice] of steps) {
          const span = spans[choice % spans.length];
          if (action === 'root') spans.push(shop.begin());
          if (action === 'child') spans.push(shop.child(span));
          if (action === 'end' && span.isRecording()) span.end();
          if (action === 'measure') shop.histogram.record(++measured, {}, inSpan(span));
          if (action === 'boundary') await pass();
          if (action === 'flush') await shop.processor.forceFlush().catch(() => {});
          if (action === 'flushMetrics')
            await Promise.all([shop.meterProvider.forceFlush(), pass(0).then(() => pass(1000))]);
          if (action === 'health')
            shop.exporter.fail = [refusal, () => new Error('down'), () => undefined][
              Math.min(choice % 5, 2)
            ];
        }
        shop.exporter.fail = () => undefined;
        await Promise.all([shop.meterProvider.shutdown(), shop.processor.shutdown()]);

        const points = shop.metrics.take();
        const counted = (temporality === DELTA ? points : points.slice(-1)).reduce(
          (n, { value }) => n + value.count,
          0,
        );
        const values = valuesOf(exemplarsIn(points));
        expect({ dead, counted, distinct: new Set(values).size }).toEqual({
          dead: [],
          counted: measured,
          distinct: values.length,
        });
        total += values.length;
      },
    ),
    { seed: 1, numRuns: quickOrLong(40, 200) },
  );
  expect(total).toBeGreaterThan(quickOrLong(40, 200));
});
