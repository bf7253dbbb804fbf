import { ValueType } from '@opentelemetry/api';
import { AggregationType, createAllowListAttributesProcessor } from '@opentelemetry/sdk-metrics';
import fc from 'fast-check';
import { ExemplarMeterProvider } from 'otel-reservoir/exemplars';
import { expect, it } from 'vitest';
import { METER_PROVIDERS, withTraits } from '../src/internal.ts';
import { CUMULATIVE, DELTA, MemoryMetricExporter, PullReader } from './support.ts';

const views = [
  {
    instrumentName: 'exponential',
    aggregation: { type: AggregationType.EXPONENTIAL_HISTOGRAM, options: { maxSize: 8 } },
  },
  {
    instrumentName: 'viewed',
    name: 'renamed',
    description: 'By a view',
    attributesProcessors: [createAllowListAttributesProcessor(['route'])],
    aggregationCardinalityLimit: 3,
    aggregation: {
      type: AggregationType.EXPLICIT_BUCKET_HISTOGRAM,
      options: { boundaries: [0, 10], recordMinMax: false },
    },
  },
] as const;

function setUp(temporality) {
  const exporter = new MemoryMetricExporter(temporality);
  const reader = withTraits(new PullReader(temporality), { outlet: { exporter } });
  const twin = new PullReader(temporality);
  const provider = new ExemplarMeterProvider({ readers: [reader, twin], views: [...views] });
  const meter = provider.getMeter('app', '1.0');
  const recorders = [
    ...[
      meter.createCounter('counter', { unit: 'By', valueType: ValueType.INT }),
      meter.createUpDownCounter('level', { description: 'Goes both ways' }),
    ].map((one) => one.add.bind(one)),
    ...[
      meter.createGauge('gauge'),
      meter.createHistogram('histogram'),
      meter.createHistogram('exponential'),
      meter.createHistogram('viewed'),
    ].map((one) => one.record.bind(one)),
  ];
  const atExit = METER_PROVIDERS.all().find(({ exporters }) => exporters[0] === exporter)!;
  const record = (measurements) => {
    for (const [value, route, user] of measurements) {
      for (const one of recorders) one(value, { route, user });
    }
  };
  return { provider, meter, reader, twin, record, collectNow: () => atExit.collectNow() };
}

/** Each point with its metric. Exponential buckets are listed without the empty ones. */
function pointsByName({ scopeMetrics }, withStart: boolean) {
  const filled = ({ offset, bucketCounts }) =>
    bucketCounts.flatMap((count, i) => (count ? [[offset + i, count]] : []));
  const entries = scopeMetrics.flatMap(({ scope, metrics }) =>
    metrics.flatMap(({ descriptor, dataPointType, aggregationTemporality, dataPoints }) =>
      dataPoints.map(({ attributes, value, startTime }) => {
        const { name, description, unit, valueType } = descriptor;
        const { positive, negative, scale } = value;
        const exponential = positive && {
          ...value,
          positive: filled(positive),
          negative: filled(negative),
          // With no bucket, the scale means nothing.
          scale: filled(positive).length > 0 && scale,
        };
        const metric = [description, unit, valueType, dataPointType, aggregationTemporality];
        return [
          JSON.stringify([scope.name, scope.version, name, attributes]),
          { metric, value: exponential ?? value, startTime: withStart && startTime },
        ];
      }),
    ),
  );
  return Object.fromEntries(entries);
}

// Quarters add up exactly, in any order.
const quarters = fc.integer({ min: -40, max: 4000 }).map((n) => n / 4);
const measurements = fc.array(fc.tuple(quarters, fc.constantFrom(...'abcd'), fc.boolean()), {
  maxLength: 30,
});

it.each([CUMULATIVE, DELTA])('makes the points that the SDK would, with temporality %i', (kind) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(measurements, { maxLength: 2 }),
      measurements,
      async (early, last) => {
        const { reader, twin, record, collectNow } = setUp(kind);
        let before = {};
        for (const some of early) {
          record(some);
          before = pointsByName((await reader.collect()).resourceMetrics, false);
          await twin.collect();
        }
        record(last);
        const [now = { scopeMetrics: [] }] = collectNow()[0]!.collections;
        const { resourceMetrics } = await twin.collect();
        // Nothing is sent again if nothing has changed, and a cumulative series keeps its start.
        const kept = kind === CUMULATIVE ? before : {};
        expect({ ...kept, ...pointsByName(now, false) }).toEqual(
          pointsByName(resourceMetrics, false),
        );
        const [ours, theirs] = [pointsByName(now, true), pointsByName(resourceMetrics, true)];
        for (const key of Object.keys(ours).filter((one) => one in kept && !one.includes('gauge')))
          expect(ours[key].startTime).toEqual(theirs[key].startTime);
      },
    ),
    { seed: 13, numRuns: 150 },
  ),
);

it('sends no observable instrument, and nothing if the reader has had it all', async () => {
  const { meter, reader, record, collectNow } = setUp(CUMULATIVE);
  meter.createObservableGauge('observed').addCallback((result) => result.observe(1));
  record([[1, 'a', true]]);
  await reader.collect();
  expect(collectNow()[0]!.collections).toEqual([]);
  record([[2, 'a', true]]);
  const names = collectNow()[0]!.collections[0]!.scopeMetrics[0]!.metrics.map(
    ({ descriptor }) => descriptor.name,
  );
  expect(names).toContain('counter');
  expect(names).not.toContain('observed');
});

it('has nothing to send once it has shut down', async () => {
  const { provider, record, collectNow } = setUp(CUMULATIVE);
  await provider.shutdown();
  record([[1, 'a', true]]);
  expect(collectNow()).toEqual([]);
});
