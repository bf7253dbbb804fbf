import { ValueType } from '@opentelemetry/api';
import { AggregationType, createAllowListAttributesProcessor } from '@opentelemetry/sdk-metrics';
import fc from 'fast-check';
import { ExemplarMeterProvider } from 'otel-reservoir/exemplars';
import { expect, it } from 'vitest';
import { METER_PROVIDERS, totalsSwitch, withTraits } from '../src/internal.ts';
import { CUMULATIVE, DELTA, MemoryMetricExporter, PullReader } from './support.ts';

totalsSwitch().on = true;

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
  const provider = new ExemplarMeterProvider({ readers: [reader], views: [...views] });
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
      // After a point with nothing but zeros, the SDK takes a coarser scale than it needs.
      for (const one of recorders) [1, value].forEach((each) => one(each, { route, user }));
    }
  };
  return { provider, reader, record, collectNow: () => atExit.collectNow() };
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
        const { reader, record, collectNow } = setUp(kind);
        let before = {};
        for (const some of early) {
          record(some);
          before = pointsByName((await reader.collect()).resourceMetrics, false);
        }
        record(last);
        const [now = { scopeMetrics: [] }] = collectNow()[0]!.collections;
        const { resourceMetrics } = await reader.collect();
        // A cumulative series that has not changed is not sent again, and one that has keeps its start.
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

it('has nothing to send once it has shut down', async () => {
  const { provider, record, collectNow } = setUp(CUMULATIVE);
  await provider.shutdown();
  record([[1, 'a', true]]);
  expect(collectNow()).toEqual([]);
});
