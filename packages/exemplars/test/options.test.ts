import {
  alignedHistogramReservoir,
  ExemplarMeterProvider,
  fixedSizeReservoir,
  OTLPExemplarExporter,
  weightedReservoir,
  WindowMetricReader,
} from 'otel-reservoir/exemplars';
import { expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { service } from '../../../test/support/service.ts';
import { MemoryMetricExporter } from './support.ts';

const provider = (options) => new ExemplarMeterProvider(options);
const reader = (options) =>
  new WindowMetricReader({
    exporter: new MemoryMetricExporter(),
    traces: service().processor,
    ...options,
  });
const exporter = (options) => new OTLPExemplarExporter(options);

it.each([
  [null, provider, 'options must be an object, got null'],
  [{ traces: {} }, provider, 'traces must be a ReservoirSpanProcessor, got an object'],
  [{ readers: [new MemoryMetricExporter()] }, provider, 'readers[0] must be a MetricReader'],
  [
    { views: [{ exemplarReservoir: 3 }] },
    provider,
    'views[0].exemplarReservoir must be a function, got 3',
  ],
  [
    { exemplarFilter: 'on' },
    provider,
    'exemplarFilter must be one of "trace_based", "always_on", "always_off", got "on"',
  ],
  [
    { exemplarAttributeFilter: ['email'] },
    provider,
    'exemplarAttributeFilter must be a function, got an array',
  ],
  [
    { maxExemplarsPerExport: NaN },
    provider,
    'maxExemplarsPerExport must be an integer of at least 1, got NaN',
  ],
  [{ maxTraceWaitMillis: -1 }, provider, 'maxTraceWaitMillis must be an integer from 0'],
  [{ traces: undefined }, reader, 'traces must be a ReservoirSpanProcessor, got undefined'],
  [{ metricProducers: [{}] }, reader, 'metricProducers[0] must be a MetricProducer'],
  [{ exporter: undefined }, reader, 'exporter must be a PushMetricExporter'],
  [
    { cardinalityLimits: { gauge: 0 } },
    reader,
    'cardinalityLimits.gauge must be an integer of at least 1, got 0',
  ],
  [
    { protocol: 'thrift' },
    exporter,
    'protocol must be one of "http/protobuf", "http/json", "grpc", got "thrift"',
  ],
  [{ url: 'collector:4318' }, exporter, 'url must be an http or https URL, got "collector:4318"'],
  [{ temporalityPreference: 3 }, exporter, 'temporalityPreference must be one of'],
  [{ size: 0 }, fixedSizeReservoir, 'size must be an integer of at least 1, got 0'],
  [{ weight: 2 }, weightedReservoir, 'weight must be a function, got 2'],
  [
    { boundaries: [2, 1] },
    alignedHistogramReservoir,
    'boundaries must be an array of finite numbers in rising order, got 1',
  ],
])('refuses %j', (options, make, message) => {
  expect(() => make(options)).toThrow(message);
});

it('warns of an unknown option', () => {
  const messages = captureDiag();
  provider({ trace: service().processor });
  reader({ exportIntervalMillis: 5 });
  expect(messages).toEqual(
    ['"trace"', '"exportIntervalMillis"'].map((name) => expect.stringContaining(name)),
  );
});
