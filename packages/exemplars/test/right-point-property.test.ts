// The oracle is a stock provider with the same views and readers, but with sum aggregation. It
// records 4^i for the i-th measurement, so the digits of a point's value in base 4 say how often
// the point counted each one. With three views at most, no digit passes 3.
import { setImmediate } from 'node:timers/promises';
import { ROOT_CONTEXT } from '@opentelemetry/api';
import {
  AggregationType,
  createAllowListAttributesProcessor as allow,
  InstrumentType,
  MeterProvider,
} from '@opentelemetry/sdk-metrics';
import fc from 'fast-check';
import { ExemplarMeterProvider, fixedSizeReservoir } from 'otel-reservoir/exemplars';
import { expect, it } from 'vitest';
import { quickOrLong } from '../../../test/support/form.ts';
import { service } from '../../../test/support/service.ts';
import { CUMULATIVE, DELTA, inSpan, pointsOf, PullReader, valuesOf } from './support.ts';

const { SUM, DROP, LAST_VALUE, EXPLICIT_BUCKET_HISTOGRAM, EXPONENTIAL_HISTOGRAM } = AggregationType;
/** 4^26 is the last power that leaves a double's sum exact. */
const MAX_MEASUREMENTS = 26;
const INSTRUMENTS = [
  (meter) => meter.createHistogram('h1'),
  (meter) => meter.createHistogram('h2'),
  (meter) => meter.createHistogram('other'),
  (meter) => meter.createCounter('c'),
  (meter) => meter.createUpDownCounter('u'),
  (meter) => meter.createGauge('g'),
];

const limit = fc.constantFrom(1, 2, 3, 4, 2000);
const selector = fc.oneof(
  fc.record({ instrumentName: fc.constantFrom('*', 'h*', 'h1', 'c', 'g') }),
  fc.record({ instrumentType: fc.constantFrom(InstrumentType.HISTOGRAM, InstrumentType.GAUGE) }),
  fc.record({
    instrumentName: fc.constantFrom('h1', 'h2', 'other', 'c'),
    name: fc.constantFrom('h1', 'h2', 'new'),
  }),
);
const stream = fc.record(
  {
    aggregation: fc.record({
      type: fc.constantFrom(
        SUM,
        DROP,
        LAST_VALUE,
        EXPONENTIAL_HISTOGRAM,
        EXPLICIT_BUCKET_HISTOGRAM,
      ),
      options: fc.constant({ boundaries: [10] }),
    }),
    attributesProcessors: fc.constant([allow(['a'])]),
    aggregationCardinalityLimit: limit,
  },
  { requiredKeys: [] },
);
const measure = fc.record({
  instrument: fc.nat(5),
  attributes: fc
    .tuple(fc.nat(3), fc.nat(1), fc.boolean())
    .map(([a, b, swap]) => (swap ? { b, a } : { a, b })),
  sampled: fc.constantFrom(true, true, true, false),
});
const setUps = (...more) =>
  fc.record({
    views: fc.array(
      fc.tuple(selector, stream).map(([one, other]) => ({ ...one, ...other })),
      { maxLength: 3 },
    ),
    readers: fc.array(fc.record({ temporality: fc.constantFrom(DELTA, CUMULATIVE), limit }), {
      minLength: 1,
      maxLength: 2,
    }),
    // Few instruments make for many series in each.
    instruments: fc.shuffledSubarray(INSTRUMENTS, { minLength: 1, maxLength: 3 }),
    steps: fc.array(
      fc.oneof(
        { weight: 7, arbitrary: fc.record({ measure }) },
        fc.record({ collect: fc.nat(1) }),
        ...more,
      ),
      { minLength: 10, maxLength: 45, size: 'max' },
    ),
  });

/** One provider, whose collections stay in an observable callback until they are let go. */
function side(Provider, { readers, instruments }, options, readerOptions = {}) {
  const pulls = readers.map(
    ({ temporality, limit }) =>
      new PullReader(temporality, { cardinalitySelector: () => limit, ...readerOptions }),
  );
  const meter = new Provider({ readers: pulls, ...options }).getMeter('test');
  const made = instruments.map((create) => create(meter));
  const held = [];
  const collections = [];
  meter.createObservableGauge('slow').addCallback(() => new Promise((go) => held.push(go)));
  return {
    record(index, ...args) {
      const instrument = made[index % made.length];
      instrument[instrument.add ? 'add' : 'record'](...args);
    },
    begin: (index) => collections.push(pulls[index % pulls.length].collect()),
    release: (index) => held.splice(index % held.length, 1)[0]?.(),
    async finish() {
      for (const go of held) go();
      return (await Promise.all(collections)).map(({ resourceMetrics }) => resourceMetrics);
    },
  };
}

/** Returns every point, with the measurements that it counted and those that it has as exemplars. */
async function run(setUp, linked: boolean) {
  const shop = service({ tracesPerWindow: 10_000, windowMillis: 2 ** 31 - 1 });
  const ours = side(ExemplarMeterProvider, setUp, {
    views: setUp.views,
    traces: linked ? shop.processor : undefined,
    exemplarReservoir: fixedSizeReservoir({ size: 100 }),
  });
  const summed = setUp.views.map((view) =>
    view.aggregation?.type === DROP ? view : { ...view, aggregation: { type: SUM } },
  );
  const aggregationSelector = () => ({ type: SUM });
  const oracle = side(MeterProvider, setUp, { views: summed }, { aggregationSelector });

  const sampled = [];
  for (const step of [...setUp.steps, { export: true }, { collect: 0 }, { collect: 1 }]) {
    if (step.measure && sampled.length < MAX_MEASUREMENTS) {
      const { instrument, attributes } = step.measure;
      const i = sampled.push(step.measure.sampled) - 1;
      ours.record(instrument, i, attributes, sampled[i] ? inSpan(shop.request()) : ROOT_CONTEXT);
      oracle.record(instrument, 4 ** i, attributes);
    }
    for (const one of [ours, oracle]) {
      if ((step.collect ?? step.begin) !== undefined) one.begin(step.collect ?? step.begin);
      if (step.collect !== undefined) one.release(-1);
      if (step.release !== undefined) one.release(step.release);
    }
    if (step.export) await shop.processor.forceFlush();
    if (step.collect !== undefined) await setImmediate();
    for (let turn = 0; turn < (step.microtasks ?? 0); turn++) await null;
  }
  const [found, expected] = await Promise.all([ours.finish(), oracle.finish()]);
  await shop.processor.shutdown();

  return found.flatMap((collection, position) => {
    const sums = pointsOf(expected[position]);
    const names = collection.scopeMetrics[0]?.metrics.map(({ descriptor }) => descriptor.name);
    return pointsOf(collection).map(({ name, attributes, exemplars }, index) => {
      expect([name, attributes]).toEqual([sums[index].name, sums[index].attributes]);
      const digits = [...sums[index].value.toString(4)].reverse();
      return {
        counted: digits.flatMap((digit, i) => (digit !== '0' && sampled[i] ? i : [])),
        exemplars: valuesOf(exemplars),
        overflow: 'otel.metric.overflow' in attributes,
        hasTwin: names.indexOf(name) !== names.lastIndexOf(name),
      };
    });
  });
}

it('gives a delta point all the sampled measurements that it counted, and no others', async () => {
  let overflowed = 0;
  const property = fc.asyncProperty(setUps(), async (setUp) => {
    const readers = setUp.readers.map((reader) => ({ ...reader, temporality: DELTA }));
    for (const point of await run({ ...setUp, readers }, false)) {
      if (!point.hasTwin) expect(point.exemplars).toEqual(point.counted);
      if (point.overflow) overflowed += point.exemplars.length;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: quickOrLong(40, 200) });
  expect(overflowed).toBeGreaterThan(quickOrLong(50, 500));
});

it('puts no exemplar on a point that did not count it, whatever is late or overlaps', async () => {
  let total = 0;
  const disturbed = setUps(
    fc.record({ export: fc.constant(true) }),
    fc.record({ begin: fc.nat(1) }),
    { weight: 2, arbitrary: fc.record({ release: fc.nat(1), microtasks: fc.nat(30) }) },
  );
  const property = fc.asyncProperty(disturbed, fc.boolean(), async (setUp, linked) => {
    for (const { counted, exemplars } of await run(setUp, linked)) {
      expect(exemplars).toEqual(counted.filter((i) => exemplars.includes(i)));
      total += exemplars.length;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: quickOrLong(80, 600) });
  expect(total).toBeGreaterThan(quickOrLong(200, 2000));
});
