// The options of `ExemplarMeterProvider` and `WindowMetricReader`.
import { createAllowListAttributesProcessor } from '@opentelemetry/sdk-metrics';
import {
  alignedHistogramReservoir,
  fixedSizeReservoir,
  weightedReservoir,
  type Exemplar,
  type ExemplarCandidate,
  type ExemplarFilter,
  type ExemplarMeterProviderOptions,
  type ExemplarReservoir,
  type ExemplarReservoirFactory,
  type ExemplarViewOptions,
  type WindowMetricReaderOptions,
} from 'otel-reservoir/exemplars';
import { otherProducer } from './prometheus.ts';
import { flushGivesUp, pass, within, type Effect, type Service } from './service.ts';

const alwaysOff: ExemplarFilter = 'always_off';
const noAttributes: ExemplarViewOptions = {
  instrumentName: 'size',
  attributesProcessors: [createAllowListAttributesProcessor([])],
};

const lastOnly: ExemplarReservoirFactory = ({ name, boundaries, random }): ExemplarReservoir => {
  let kept: Exemplar[] = [];
  const informed = name === 'size' && boundaries.includes(500) && random() < 1;
  return {
    offer: (candidate: ExemplarCandidate) => void (kept = [candidate.toExemplar()]),
    collect: () => (informed ? kept : []),
  };
};

/** One request measures four values, each in a bucket of its own. */
function measure(service: Service): void {
  const root = service.begin();
  const histogram = service.sdk.meter!.createHistogram('size');
  for (const value of [1, 7, 60, 400])
    histogram.record(value, { user: 'alice', key: `k${value}` }, within(root));
  root.end();
}

const after =
  (read: (service: Service) => unknown) =>
  async (service: Service): Promise<unknown> => {
    measure(service);
    await pass(75);
    return read(service);
  };
const howMany = after(({ exemplars }) => exemplars.length);
const values = after(({ exemplars }) => exemplars.map(({ value }) => value).sort((a, b) => a - b));
const attributes = after(
  ({ exemplars }) => exemplars.find(({ value }) => value === 1)?.filteredAttributes,
);

async function collectionsAfterOutage(service: Service): Promise<number> {
  service.metrics.state = 'down';
  measure(service);
  await pass(250);
  service.metrics.state = 'up';
  await pass(40);
  return service.metrics.batches.length;
}

const chooses = (
  exemplarReservoir: ExemplarReservoirFactory,
  observe: typeof values,
  expected: unknown,
) => ({
  options: { views: [noAttributes], exemplarReservoir },
  observe,
  expected,
});

export const PROVIDER: Effect<ExemplarMeterProviderOptions>[] = [
  { options: { exemplarFilter: alwaysOff }, observe: howMany, expected: 0 },
  chooses(lastOnly, values, [400]),
  chooses(fixedSizeReservoir({ size: 3 }), howMany, 3),
  chooses(weightedReservoir({ size: 2, weight: (value) => Number(value < 10) }), values, [1, 7]),
  chooses(alignedHistogramReservoir({ boundaries: [10] }), howMany, 2),
  {
    options: { views: [{ ...noAttributes, exemplarReservoir: lastOnly }] },
    observe: values,
    expected: [400],
  },
  {
    options: {
      views: [noAttributes],
      exemplarReservoir: fixedSizeReservoir(),
      random: () => 0.999,
    },
    observe: values,
    expected: [400],
  },
  {
    options: { views: [noAttributes], exemplarAttributeFilter: (key) => key !== 'user' },
    observe: attributes,
    expected: { key: 'k1' },
  },
  {
    options: {
      views: [noAttributes],
      exemplarAttributeFilter: () => true,
      maxExemplarAttributeLength: 2,
    },
    variables: { MAX_EXEMPLAR_ATTRIBUTE_LENGTH: '2' },
    observe: attributes,
    expected: { user: 'al', key: 'k1' },
  },
  {
    options: { maxExemplarsPerExport: 2 },
    variables: { MAX_EXEMPLARS_PER_EXPORT: '2' },
    observe: howMany,
    expected: 2,
  },
  {
    options: { maxMeasurementsPerTrace: 2 },
    variables: { MAX_MEASUREMENTS_PER_TRACE: '2' },
    observe: after(({ exemplars }) => [1, 2].includes(exemplars.length)),
    expected: true,
  },
  {
    options: { maxPendingMeasurements: 4 },
    variables: { MAX_PENDING_MEASUREMENTS: '4' },
    observe: async (service) => {
      measure(service);
      service.sdk.meter!.createCounter('jobs').add(1, {}, within(service.serve(1)[0]!));
      await pass(75);
      return service.exemplars.length <= 4;
    },
    expected: true,
  },
  {
    options: { maxTraceWaitMillis: 1000 },
    variables: { MAX_TRACE_WAIT_MILLIS: '1s' },
    observe: async (service) => {
      service.traces.state = 'hung';
      measure(service);
      await pass(63);
      return service.points.length;
    },
    expected: 4,
  },
];

export const READER: Effect<Partial<WindowMetricReaderOptions>>[] = [
  {
    options: { maxQueueSize: 1 },
    variables: { METRICS_MAX_QUEUE_SIZE: '1' },
    // The newest collection stays, and the one in flight may.
    observe: async (service) => [1, 2].includes(await collectionsAfterOutage(service)),
    expected: true,
  },
  {
    options: { maxRetryMillis: 0 },
    variables: { METRICS_MAX_RETRY_MILLIS: '0' },
    observe: collectionsAfterOutage,
    expected: 0,
  },
  {
    options: { flushTimeoutMillis: 1000 },
    variables: { METRICS_FLUSH_TIMEOUT_MILLIS: '1s' },
    observe: (service) => {
      service.metrics.state = 'hung';
      service.sdk.meter!.createCounter('jobs').add(1);
      return flushGivesUp(service);
    },
    expected: true,
  },
  {
    options: { exportTimeoutMillis: 1000 },
    observe: (service) => {
      service.metrics.state = 'hung';
      return after(({ metrics }) => metrics.attempts > 1)(service);
    },
    expected: true,
  },
  {
    options: { cardinalityLimits: { histogram: 3, default: 100 } },
    observe: after(({ points }) => points.length),
    expected: 3,
  },
  {
    options: {
      metricProducers: [otherProducer()],
    },
    observe: after(({ metrics }) =>
      metrics.batches[0]?.scopeMetrics.map(({ scope }) => scope.name),
    ),
    expected: ['test', 'other'],
  },
];
