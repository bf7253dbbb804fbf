import {
  context,
  ROOT_CONTEXT,
  trace,
  ValueType,
  type MeterProvider as Provider,
} from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import {
  AggregationType,
  createAllowListAttributesProcessor as allow,
  InstrumentType,
  MeterProvider,
} from '@opentelemetry/sdk-metrics';
import fc from 'fast-check';
import { ExemplarMeterProvider, fixedSizeReservoir } from 'otel-reservoir/exemplars';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { START, useFakeTime } from '../../../test/support/fake-time.ts';
import {
  CUMULATIVE,
  DELTA,
  exemplarsIn,
  inNewSpan,
  meters,
  millisOf,
  PullReader,
  valuesOf,
} from './support.ts';

useFakeTime();

const buckets = (boundaries: number[]) =>
  ({ type: AggregationType.EXPLICIT_BUCKET_HISTOGRAM, options: { boundaries } }) as const;
const byName = (points) =>
  Object.fromEntries(points.map(({ name, exemplars }) => [name, valuesOf(exemplars)]));

describe('instruments', () => {
  it('gives every synchronous kind an exemplar of the active span', async () => {
    context.setGlobalContextManager(new AsyncLocalStorageContextManager());
    onTestFinished(() => context.disable());
    const { meter, reader } = meters();
    const active = inNewSpan();
    meter.createObservableGauge('observed').addCallback((result) => result.observe(5));
    context.with(active, () => {
      meter.createCounter('counter').add(1);
      meter.createUpDownCounter('level').add(-2);
      meter.createGauge('gauge').record(-3);
      meter.createHistogram('histogram').record(4);
    });
    const points = await reader.points();
    expect(byName(points)).toEqual({
      counter: [1],
      level: [-2],
      gauge: [-3],
      histogram: [4],
      observed: [],
    });
    const { traceId, spanId } = trace.getSpanContext(active)!;
    for (const exemplar of exemplarsIn(points)) {
      expect(exemplar).toMatchObject({ traceId, spanId, time: [START / 1000, 0] });
    }
  });

  it('skips the values that the SDK refuses, and truncates as it does', async () => {
    const { meter, reader } = meters({ exemplarReservoir: fixedSizeReservoir({ size: 10 }) });
    const counter = meter.createCounter('counter', { valueType: ValueType.INT });
    for (const value of [-1, NaN, Infinity, '3', undefined, 2.7])
      counter.add(value as number, {}, inNewSpan());
    expect(valuesOf(await reader.exemplars())).toEqual([2]);
  });

  it('keeps apart metrics that differ in scope, unit or kind', async () => {
    const { provider, meter, reader } = meters();
    meter.createCounter('x').add(1, {}, inNewSpan());
    meter.createCounter('x', { unit: 's' }).add(2, {}, inNewSpan());
    meter.createUpDownCounter('x').add(3, {}, inNewSpan());
    provider.getMeter('test', '2').createCounter('x').add(4, {}, inNewSpan());
    const points = await reader.points();
    expect(points.map(({ exemplars }) => valuesOf(exemplars))).toEqual(
      points.map(({ value }) => [value]),
    );
    expect(points).toHaveLength(4);
  });

  it('follows the buckets of the first instrument of a name, as the SDK does', async () => {
    const { meter, reader } = meters();
    meter.createHistogram('h', { advice: { explicitBucketBoundaries: [0.1, 0.5] } });
    for (const value of [0.05, 0.3, 0.9]) meter.createHistogram('h').record(value, {}, inNewSpan());
    expect(valuesOf(await reader.exemplars())).toEqual([0.05, 0.3, 0.9]);
  });

  it('attaches nothing where two metrics or two points cannot be told apart', async () => {
    const { meter, reader, counts } = meters();
    meter.createCounter('twin').add(1, {}, inNewSpan());
    meter.createObservableCounter('twin').addCallback((result) => result.observe(50));
    // The SDK keeps the object, so both of its points end up with the last value.
    const reused = { id: '' };
    for (reused.id of ['a', 'b', 'a']) meter.createCounter('c').add(1, reused, inNewSpan());
    expect(await reader.exemplars()).toEqual([]);
    expect((await counts()).no_point).toBe(3);
  });

  it('has one reservoir per series, whatever the order of keys or the identity of arrays', async () => {
    const factory = vi.fn(fixedSizeReservoir());
    const { meter, reader } = meters({ exemplarReservoir: factory });
    const series = [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
      { a: '1', b: 2 },
      { a: 1 },
      { a: [1] },
      { a: [1] },
      {},
      undefined,
    ];
    for (const attributes of series) meter.createCounter('c').add(1, attributes, inNewSpan());
    expect((await reader.points()).map(({ exemplars }) => exemplars?.length)).toEqual([
      1, 1, 1, 1, 1,
    ]);
    expect(factory).toHaveBeenCalledTimes(5);
  });

  it('orders the exemplars of a point by time', async () => {
    const { meter, reader } = meters();
    for (const value of [900, 1, 70, 7]) {
      meter.createHistogram('h').record(value, {}, inNewSpan());
      vi.advanceTimersByTime(400);
    }
    const found = (await reader.exemplars()).map(({ value, time }) => [
      value,
      millisOf(time) - START,
    ]);
    expect(found).toEqual([
      [900, 0],
      [1, 400],
      [70, 800],
      [7, 1200],
    ]);
  });

  it("leaves the SDK's own self-metrics on, and adds ours", async () => {
    const { meter, reader } = meters({ sdkMetricsEnabled: true, selfObsMeterProvider: undefined });
    meter.createCounter('c').add(1, {}, inNewSpan());
    await reader.collect();
    expect(await reader.points('otel.sdk.metric_reader.collection.duration')).toHaveLength(1);
    expect(await reader.points('otel_reservoir.exemplars.attached')).toMatchObject([{ value: 1 }]);
  });
});

describe('views', () => {
  it('follows renames, buckets, drops and two views on one instrument', async () => {
    const { meter, reader } = meters({
      views: [
        { instrumentName: 'h', name: 'coarse', aggregation: buckets([100, Infinity, 10]) },
        {
          instrumentName: 'h',
          name: 'all',
          aggregation: { type: AggregationType.SUM },
          exemplarReservoir: fixedSizeReservoir({ size: 9 }),
        },
        { instrumentName: 'drop*', aggregation: { type: AggregationType.DROP } },
      ],
    });
    for (const value of [10, 10, 100, 100, 101]) {
      for (const name of ['h', 'dropped'])
        meter.createHistogram(name).record(value, {}, inNewSpan());
    }
    expect(byName(await reader.points())).toEqual({
      coarse: [10, 100, 101],
      all: [10, 10, 100, 100, 101],
    });
  });

  it('follows an instrument that is renamed into another', async () => {
    const { meter, reader } = meters({
      views: [{ instrumentName: 'a' }, { instrumentName: 'b', name: 'a' }],
    });
    meter.createHistogram('a').record(1, {}, inNewSpan());
    meter.createHistogram('b').record(99, {}, inNewSpan());
    expect(byName(await reader.points())).toEqual({ a: [1, 99] });
  });

  it('reports removed attributes, but not sensitive ones, and cuts long ones', async () => {
    const { meter, reader } = meters({
      views: [{ instrumentName: 'c', attributesProcessors: [allow(['route'])] }],
      maxExemplarAttributeLength: 4,
      exemplarAttributeFilter(key) {
        if (key === 'odd') throw new Error('unsure');
        return key !== 'email';
      },
    });
    const attributes = {
      route: '/a',
      user: 7,
      email: 'a@b',
      odd: 1,
      note: 'abc😀',
      tags: ['abcdef'],
    };
    meter.createCounter('c').add(1, attributes, inNewSpan());
    attributes.user = 8;
    attributes.tags.push('later');
    const [point] = await reader.points();
    expect(point.attributes).toEqual({ route: '/a' });
    expect(point.exemplars![0].filteredAttributes).toEqual({
      user: 7,
      note: 'abc',
      tags: ['abcd'],
    });
  });

  it('keeps no removed attribute that is an object, and cuts long arrays', async () => {
    const { meter, reader } = meters({
      views: [{ instrumentName: 'c', attributesProcessors: [allow([])] }],
      maxExemplarAttributeLength: 3,
    });
    const user = { password: 'secret' };
    const attributes = { user, users: [user], big: 1n, none: null, ids: [1, null, 3, 4, 5] };
    meter.createCounter('c').add(1, attributes as never, inNewSpan());
    expect((await reader.exemplars())[0].filteredAttributes).toEqual({ ids: [1, null, 3] });
  });

  it("runs a user's processor once, even one that records", async () => {
    const process = vi.fn((attributes) => {
      meter.createCounter('inner').add(2, {}, inNewSpan());
      return { ...attributes, added: true };
    });
    const { meter, reader } = meters({
      views: [{ instrumentName: 'outer', attributesProcessors: [{ process }] }],
    });
    meter.createCounter('outer').add(1, {}, inNewSpan());
    expect(byName(await reader.points())).toEqual({ outer: [1], inner: [2] });
    expect(process).toHaveBeenCalledTimes(1);
  });
});

describe('readers', () => {
  it.each([CUMULATIVE, DELTA])(
    'resets at each collection of each reader (temporality %i)',
    async (temporality) => {
      const [often, seldom] = [new PullReader(temporality), new PullReader(temporality)];
      const histogram = meters({ readers: [often, seldom] }).meter.createHistogram('h');
      histogram.record(1, {}, inNewSpan());
      expect(valuesOf(await often.exemplars())).toEqual([1]);
      histogram.record(99, {}, inNewSpan());
      expect(valuesOf(await often.exemplars())).toEqual([99]);
      expect(await often.exemplars()).toEqual([]);
      expect(valuesOf(await seldom.exemplars())).toEqual([1, 99]);
    },
  );

  it("uses the specification's default reservoir for each reader's aggregation", async () => {
    const exponential = (maxSize?: number) => ({
      type: AggregationType.EXPONENTIAL_HISTOGRAM,
      options: { maxSize },
    });
    const aggregations = [
      { type: AggregationType.DEFAULT },
      buckets([]),
      exponential(),
      exponential(8),
      { type: AggregationType.DROP },
    ];
    const readers = aggregations.map(
      (aggregation) => new PullReader(DELTA, { aggregationSelector: () => aggregation }),
    );
    const histogram = meters({ readers }).meter.createHistogram('h', {
      advice: { explicitBucketBoundaries: [10, 20] },
    });
    for (let value = 0; value < 100; value++) histogram.record(value, {}, inNewSpan());
    const found = await Promise.all(readers.map((reader) => reader.exemplars()));
    expect(found.map(({ length }) => length)).toEqual([3, 1, 20, 8, 0]);
  });
});

describe('filters', () => {
  const run = async (options = {}) => {
    const { meter, reader } = meters(options);
    [inNewSpan(), inNewSpan(0), ROOT_CONTEXT].forEach((active, i) =>
      meter.createCounter('c').add(i, { i }, active),
    );
    return (await reader.exemplars()).map(({ value, traceId }) => [value, traceId !== undefined]);
  };
  const expected = {
    trace_based: [[0, true]],
    always_on: [
      [0, true],
      [1, true],
      [2, false],
    ],
    always_off: [],
  };

  it.each(Object.entries(expected))(
    '%s, by variable and by option',
    async (exemplarFilter, found) => {
      onTestFinished(() => void vi.unstubAllEnvs());
      vi.stubEnv('OTEL_METRICS_EXEMPLAR_FILTER', exemplarFilter.toUpperCase());
      expect(await run()).toEqual(found);
      vi.stubEnv('OTEL_METRICS_EXEMPLAR_FILTER', found.length ? 'always_off' : 'always_on');
      expect(await run({ exemplarFilter })).toEqual(found);
    },
  );

  it('warns of an unknown variable and uses the default', async () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    const messages = captureDiag();
    vi.stubEnv('OTEL_METRICS_EXEMPLAR_FILTER', 'sometimes');
    expect(await run()).toEqual(expected.trace_based);
    expect(messages).toEqual([expect.stringMatching(/OTEL_METRICS_EXEMPLAR_FILTER.*"sometimes"/)]);
  });
});

it('exports what the stock provider does, for any mix of views, readers and values', async () => {
  const view = fc.record(
    {
      instrumentName: fc.constantFrom('*', 'c', 'h', 'g*'),
      instrumentType: fc.constantFrom(InstrumentType.HISTOGRAM, InstrumentType.COUNTER),
      aggregation: fc.constantFrom(buckets([1, 5]), ...[0, 1, 2, 3, 5].map((type) => ({ type }))),
      attributesProcessors: fc.constant([allow(['a'])]),
      aggregationCardinalityLimit: fc.constantFrom(2, 3),
    },
    { requiredKeys: ['instrumentName'] },
  );
  const step = fc.oneof(
    { weight: 1, arbitrary: fc.record({ collect: fc.nat(1) }) },
    {
      weight: 6,
      arbitrary: fc.record({
        instrument: fc.nat(3),
        value: fc.constantFrom(-1, 0, 2.5, 70, NaN),
        a: fc.nat(3),
        b: fc.nat(1),
      }),
    },
  );
  let exemplars = 0;
  const run = async (Class: new (options: object) => Provider, views, steps) => {
    const readers = [new PullReader(CUMULATIVE), new PullReader(DELTA)];
    const meter = new Class({ views, readers }).getMeter('test');
    const instruments = [
      meter.createCounter('c'),
      meter.createUpDownCounter('u'),
      meter.createGauge('g'),
      meter.createHistogram('h'),
    ];
    const collections = [];
    for (const { collect, instrument, value, a, b } of [...steps, { collect: 0 }, { collect: 1 }]) {
      if (collect === undefined)
        instruments[instrument][instrument < 2 ? 'add' : 'record'](value, { a, b }, inNewSpan());
      else collections.push((await readers[collect].collect()).resourceMetrics.scopeMetrics);
    }
    return JSON.stringify(collections, (key, value) =>
      key === 'exemplars' ? void exemplars++ : value,
    );
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(view, { maxLength: 3 }),
      fc.array(step, { maxLength: 40, size: 'max' }),
      async (views, steps) => {
        expect(await run(ExemplarMeterProvider, views, steps)).toBe(
          await run(MeterProvider, views, steps),
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
  expect(exemplars).toBeGreaterThan(1000);
});
