import { metrics as metricsApi } from '@opentelemetry/api';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { ExemplarMeterProvider, WindowMetricReader } from 'otel-reservoir/exemplars';
import { describe, expect, it, onTestFinished } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, START, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { service } from '../../../test/support/service.ts';
import { linked, windows } from './linked.ts';
import {
  DELTA,
  exemplarsIn,
  MemoryMetricExporter,
  millisOf,
  pointsOf,
  valuesOf,
} from './support.ts';

useFakeTime();

const status = (code: number) => Object.assign(new Error('refused'), { code });
const sums = (points) => points.map(({ value }) => value.sum);

/** Makes an exporter answer after a delay, or never. */
function slowDown(exporter, millis = Infinity) {
  const original = exporter.export.bind(exporter);
  exporter.export = (...args) => void (millis < Infinity && setTimeout(original, millis, ...args));
}

describe('at a boundary', () => {
  it('takes the points at once, and sends them when their traces have arrived', async () => {
    const { serve, exporter, metrics } = linked({ temporality: DELTA });
    slowDown(exporter, 3000);
    serve(1);
    await pass();
    serve(99);
    await pass(2999);
    expect(metrics.take()).toEqual([]);
    await pass(1);
    const [point] = metrics.take();
    expect([millisOf(point.endTime) - START, point.value.sum, valuesOf(point.exemplars)]).toEqual([
      WINDOW,
      1,
      [1],
    ]);
    await pass(WINDOW - 3000);
    await pass(3000);
    expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([99]);
  });

  it('waits maxTraceWaitMillis for a hung trace exporter, however short the windows', async () => {
    const messages = captureDiag();
    const { serve, exporter, metrics } = linked({
      temporality: DELTA,
      processor: { windowMillis: 1000 },
    });
    slowDown(exporter);
    const arrived = [];
    for (let second = 1; second <= 14; second++) {
      serve(second);
      await pass(1000);
      arrived.push(sums(metrics.take()));
    }
    expect(arrived).toEqual([...Array(10).fill([]), [1], [2], [3], [4]]);
    expect(messages).toEqual([expect.stringContaining('maxTraceWaitMillis')]);
  });

  it('is not held up for ever by an observable callback', async () => {
    const { serve, meter, metrics } = linked({ reader: { exportTimeoutMillis: 500 } });
    meter.createObservableGauge('stuck').addCallback(() => new Promise(() => {}));
    serve();
    await pass();
    await pass(500);
    expect(exemplarsIn(metrics.take())).toHaveLength(1);
  });

  it.each([
    ['never answers', () => new Promise(() => {})],
    ['rejects', async () => JSON.parse('{')],
    ['returns nothing', async () => {}],
  ])('loses no metrics to a producer that %s', async (_, collect) => {
    const messages = captureDiag();
    const { serve, metrics } = linked({
      temporality: DELTA,
      reader: { metricProducers: [{ collect }], exportTimeoutMillis: 500 },
    });
    serve(7);
    await pass();
    await pass(500);
    expect(sums(metrics.take())).toEqual([7]);
    expect(messages).toEqual([expect.stringContaining('some metrics could not be collected')]);
  });

  it('gives the next delta point no exemplar that a slow callback let into this one', async () => {
    const { serve, meter, metrics, counts } = linked({ temporality: DELTA });
    meter
      .createObservableGauge('slow')
      .addCallback(() => new Promise((resolve) => setTimeout(resolve, 100)));
    await pass();
    serve(900);
    await pass(100);
    serve(1);
    await pass(WINDOW - 100);
    await pass(100);
    const points = metrics.take();
    expect([sums(points), valuesOf(points[1].exemplars)]).toEqual([[900, 1], [1]]);
    expect((await counts()).late).toBe(1);
  });

  it('serves the stock provider too, with cardinality limits', async () => {
    const exporter = new MemoryMetricExporter();
    const reader = new WindowMetricReader({
      exporter,
      traces: service().processor,
      cardinalityLimits: { upDownCounter: 2, default: 3 },
    });
    const meter = new MeterProvider({ readers: [reader] }).getMeter('test');
    for (let id = 0; id < 5; id++) {
      meter.createUpDownCounter('level').add(1, { id });
      meter.createCounter('total').add(1, { id });
    }
    await pass();
    expect(exporter.take().map(({ value }) => value)).toEqual([1, 4, 1, 1, 3]);
  });

  it('warns if the provider was not given the processor', () => {
    const messages = captureDiag();
    const reader = new WindowMetricReader({
      exporter: new MemoryMetricExporter(),
      traces: service().processor,
    });
    new ExemplarMeterProvider({ readers: [reader] });
    expect(messages).toEqual([expect.stringContaining('Pass traces to ExemplarMeterProvider')]);
  });
});

describe('delivery', () => {
  const outage = async (reader = {}) => {
    const shop = linked({ temporality: DELTA, reader });
    shop.metrics.fail = () => status(503);
    for (let window = 1; window <= 6; window++) {
      shop.serve(window);
      await pass();
    }
    shop.metrics.fail = () => undefined;
    await pass(15_000);
    return { points: shop.metrics.take(), counts: await shop.readerCounts() };
  };

  it('loses nothing in a five-minute outage', async () => {
    const { points, counts } = await outage();
    expect([sums(points), valuesOf(exemplarsIn(points))]).toEqual(
      Array(2).fill([1, 2, 3, 4, 5, 6]),
    );
    expect(counts).toEqual({ exported: 6, queued: 0 });
  });

  it('drops the oldest from a full queue', async () => {
    const messages = captureDiag();
    const { points, counts } = await outage({ maxQueueSize: 4 });
    expect([sums(points), counts]).toEqual([[5, 6], { exported: 2, queued: 0, queue_full: 4 }]);
    expect(messages).toContainEqual(expect.stringContaining('maxQueueSize'));
  });

  it('keeps the newest collection, even if it is larger than the queue', async () => {
    const { points, counts } = await outage({ maxQueueSize: 1 });
    expect([sums(points), counts]).toEqual([[6], { exported: 1, queued: 0, queue_full: 5 }]);
  });

  it('gets past a collection that always fails', async () => {
    const { serve, metrics } = linked({ temporality: DELTA });
    metrics.fail = (collected) =>
      sums(pointsOf(collected)).includes(13) ? status(503) : undefined;
    serve(13, { id: 1 });
    serve(1, { id: 2 });
    await pass();
    serve(2);
    await pass();
    expect(sums(metrics.take())).toEqual([1, 2]);
  });

  it('gets past a collection whose every point fails', async () => {
    const { serve, metrics } = linked({ temporality: DELTA });
    metrics.fail = (collected) =>
      sums(pointsOf(collected)).includes(13) ? status(503) : undefined;
    for (let id = 0; id < 50; id++) serve(13, { id });
    await pass();
    for (const id of [1, 2, 3]) serve(id, { id });
    await pass();
    await pass(15_000);
    expect(sums(metrics.take())).toEqual([1, 2, 3]);
  });

  it('sends once with maxRetryMillis 0', async () => {
    expect((await outage({ maxRetryMillis: 0 })).counts).toEqual({
      exported: 0,
      queued: 0,
      retries_exhausted: 6,
    });
  });

  it('splits a collection that is too large', async () => {
    const { serve, metrics } = linked();
    metrics.fail = (collected) => (pointsOf(collected).length > 2 ? status(413) : undefined);
    for (let id = 1; id <= 7; id++) serve(id, { id });
    await pass();
    expect(valuesOf(exemplarsIn(metrics.take()))).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  it.each([
    [
      'refuses for good',
      (_, done) => done({ code: 1, error: status(400) }),
      { exported: 1, rejected: 1 },
    ],
    ['throws', () => JSON.parse('{'), { exported: 2 }],
    ['rejects', async () => JSON.parse('{'), { exported: 2 }],
    ['never answers', () => {}, { exported: 2 }],
    ['answers twice', (_, done) => [0, 1].forEach((code) => done({ code })), { exported: 2 }],
  ])('carries on after an exporter that %s', async (_, misbehave, expected) => {
    const { serve, metrics, readerCounts } = linked();
    metrics.export = (...args) => (delete metrics.export, misbehave(...args));
    serve();
    await windows(2);
    expect(await readerCounts()).toEqual({ queued: 0, ...expected });
  });
});

describe('flush and shutdown', () => {
  it.each([
    ['together', (meters, tracers) => Promise.all([meters.shutdown(), tracers.shutdown()])],
    [
      'together, tracers first',
      (meters, tracers) => Promise.all([tracers.shutdown(), meters.shutdown()]),
    ],
    ['meters, then tracers', (meters, tracers) => meters.shutdown().then(() => tracers.shutdown())],
    ['tracers, then meters', (meters, tracers) => tracers.shutdown().then(() => meters.shutdown())],
    [
      'a flush of both',
      (meters, tracers) => Promise.all([meters.forceFlush(), tracers.forceFlush()]),
    ],
  ])("sends the last window's exemplars: %s", async (_, finish) => {
    const { serve, exporter, metrics, meterProvider, provider, isStored } = linked();
    slowDown(exporter, 50);
    for (let i = 0; i < 100; i++) serve();
    const finished = finish(meterProvider, provider);
    await pass(0);
    await pass(50);
    await finished;
    expect(exemplarsIn(metrics.take()).map(isStored)).toEqual([true]);
    expect(exporter.spans).toHaveLength(10);
  });

  it('spends no trace budget on a flush of metrics alone', async () => {
    const { serve, exporter, metrics, meterProvider } = linked();
    serve();
    await meterProvider.forceFlush();
    expect([sums(metrics.take()), exporter.spans]).toEqual([[1], []]);
  });

  it('leaves half of a short timeout to the metrics', async () => {
    const { serve, exporter, metrics, meterProvider } = linked();
    slowDown(exporter);
    serve();
    const finished = meterProvider.shutdown({ timeoutMillis: 2000 });
    await pass(0);
    await pass(1000);
    await finished;
    expect(sums(metrics.take())).toEqual([1]);
  });

  it('publishes all counts through the global API if the first collection is the last', async () => {
    const messages = captureDiag();
    const options = { selfObsMeterProvider: metricsApi };
    const shop = linked({ processor: options, provider: options, reader: options });
    metricsApi.setGlobalMeterProvider(shop.meterProvider);
    onTestFinished(() => metricsApi.disable());
    shop.serve();
    await shop.meterProvider.shutdown();
    expect(messages).toEqual([]);
    expect(shop.metrics.take().map(({ name }) => name)).toEqual(
      expect.arrayContaining(
        ['traces.seen', 'exemplars.pending', 'data_points.queued'].map(
          (name) => `otel_reservoir.${name}`,
        ),
      ),
    );
  });

  it('cuts short a boundary that still waits for traces', async () => {
    const { serve, exporter, metrics, meterProvider } = linked({ temporality: DELTA });
    slowDown(exporter);
    serve(1);
    await pass();
    serve(2);
    const finished = meterProvider.shutdown({ timeoutMillis: 2000 });
    await pass(0);
    await pass(1000);
    expect(sums(metrics.take())).toEqual([1, 2]);
    await finished;
  });

  it.each([
    ['a hung trace exporter', ({ exporter }) => slowDown(exporter)],
    [
      'a stuck callback',
      ({ meter }) => meter.createObservableGauge('stuck').addCallback(() => new Promise(() => {})),
    ],
  ])('leaves half of flushTimeoutMillis to the metrics, with %s', async (_, obstruct) => {
    const shop = linked({ reader: { flushTimeoutMillis: 2000 } });
    obstruct(shop);
    shop.serve();
    const finished = shop.meterProvider.shutdown();
    await pass(0);
    await pass(1000);
    expect(sums(shop.metrics.take())).toEqual([1]);
    await finished;
  });

  it("is over when the caller's timeout is, and has counted the loss", async () => {
    const { serve, metrics, meterProvider, readerCounts } = linked();
    slowDown(metrics);
    serve();
    const finished = expect(meterProvider.shutdown({ timeoutMillis: 1000 })).rejects.toThrow(
      'timeoutMillis (1000)',
    );
    await pass(0);
    await pass(1000);
    await finished;
    expect([(await readerCounts()).shutdown, metrics.closed]).toEqual([1, 1]);
  });

  it('may be called twice and at once, and nothing follows', async () => {
    const { serve, metrics, meterProvider, windowReader } = linked({ temporality: DELTA });
    serve();
    await Promise.all([
      meterProvider.forceFlush(),
      meterProvider.shutdown(),
      meterProvider.shutdown(),
      windowReader.shutdown(),
      meterProvider.forceFlush(),
    ]);
    serve();
    await windows(2);
    expect([sums(metrics.take()), metrics.closed]).toEqual([[1], 1]);
  });

  it('reports a failure, and keeps what can be retried', async () => {
    const { serve, metrics, meterProvider } = linked({ temporality: DELTA });
    metrics.fail = () => status(400);
    serve(1);
    await expect(meterProvider.forceFlush()).rejects.toThrow('status 400');
    metrics.fail = () => status(503);
    serve(2);
    await expect(meterProvider.forceFlush()).rejects.toThrow('refused');
    metrics.fail = () => undefined;
    await meterProvider.forceFlush();
    expect(sums(metrics.take())).toEqual([2]);
  });

  it('gives up on a hung metric exporter within the timeout, and counts the loss', async () => {
    const { serve, metrics, meterProvider, readerCounts } = linked({
      reader: { flushTimeoutMillis: 1000 },
    });
    slowDown(metrics);
    serve();
    const finished = expect(meterProvider.shutdown()).rejects.toThrow('flushTimeoutMillis (1000)');
    await pass(0);
    await pass(1000);
    await finished;
    expect([await readerCounts(), metrics.closed]).toEqual([
      { exported: 0, queued: 0, shutdown: 1 },
      1,
    ]);
  });
});
