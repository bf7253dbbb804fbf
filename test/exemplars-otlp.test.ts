import { createRequire } from 'node:module';
import { ROOT_CONTEXT, trace, ValueType } from '@opentelemetry/api';
import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-http';
import { JsonMetricsSerializer, ProtobufMetricsSerializer } from '@opentelemetry/otlp-transformer';
import {
  AggregationType,
  createAllowListAttributesProcessor,
  InstrumentType,
} from '@opentelemetry/sdk-metrics';
import { OTLPExemplarExporter } from 'otel-reservoir/exemplars';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { inNewSpan, meters, pointsOf } from '../packages/exemplars/test/support.ts';
import { CHECKOUT, IMPORT, runApp } from './support/app.ts';
import { captureDiag } from './support/diag.ts';
import { startGrpcReceiver } from './support/grpc-receiver.ts';
import { startReceiver } from './support/receiver.ts';

// An old release of upstream's transformer, which protobufjs generated from the OTLP schema.
const { ExportMetricsServiceRequest: Request } = createRequire(import.meta.url)(
  'otlp-schema/build/src/generated/root.js',
).opentelemetry.proto.collector.metrics.v1;

const FORMATS = {
  'http/protobuf': {
    type: 'application/x-protobuf',
    stock: ProtobufMetricsSerializer,
    decode: (body) => Request.toObject(Request.decode(body), { longs: String }),
    id: (bytes) => bytes && Buffer.from(bytes).toString('hex'),
  },
  'http/json': {
    type: 'application/json',
    stock: JsonMetricsSerializer,
    // Through the schema too, which drops any field that it does not know.
    decode: (body) =>
      Request.toObject(Request.fromObject(JSON.parse(Buffer.from(body).toString())), {
        longs: String,
        bytes: String,
      }),
    id: (hex) => hex,
  },
};

afterEach(() => void vi.unstubAllEnvs());

const firstMetric = (request) => request.resourceMetrics[0].scopeMetrics[0].metrics[0];
const send = (exporter, collected) => new Promise((resolve) => exporter.export(collected, resolve));

/** Every kind of point, with and without exemplars, in two scopes. */
async function collection() {
  const { provider, meter, reader } = meters({
    exemplarFilter: 'always_on',
    views: [
      {
        instrumentName: 'exponential',
        aggregation: { type: AggregationType.EXPONENTIAL_HISTOGRAM },
      },
      {
        instrumentName: 'filtered',
        attributesProcessors: [createAllowListAttributesProcessor([])],
      },
    ],
  });
  meter.createObservableGauge('observed').addCallback((result) => result.observe(1));
  meter
    .createUpDownCounter('integer', { valueType: ValueType.INT })
    .add(-(2 ** 40), {}, inNewSpan());
  meter.createGauge('zero').record(0, {}, ROOT_CONTEXT);
  const active = inNewSpan();
  meter
    .createCounter('filtered')
    .add(1.5, { text: 'é😀"\n', int: -3, double: 0.5, bool: false, list: ['a', 'b'] }, active);
  for (const name of ['explicit', 'exponential']) {
    const histogram = provider.getMeter('other', '1.0').createHistogram(name);
    for (let i = 0; i < 600; i++) histogram.record(i * 1.25, { series: i % 100 }, inNewSpan());
  }
  return {
    collected: (await reader.collect()).resourceMetrics,
    span: trace.getSpanContext(active)!,
  };
}

describe.each(Object.entries(FORMATS))('%s', (protocol, { type, stock, decode, id }) => {
  it("is upstream's request plus the exemplars, by the OTLP schema", async () => {
    const receiver = await startReceiver();
    const { collected, span } = await collection();
    const exporter = new OTLPExemplarExporter({ url: `${receiver.url}/v1/metrics`, protocol });
    expect(await send(exporter, collected)).toEqual({ code: 0 });
    expect(receiver.accepted[0].headers['content-type']).toBe(type);

    const request = decode(receiver.accepted[0].body);
    const points = request.resourceMetrics[0].scopeMetrics
      .flatMap(({ metrics }) => metrics)
      .flatMap(
        (metric) =>
          (metric.sum ?? metric.gauge ?? metric.histogram ?? metric.exponentialHistogram)
            .dataPoints,
      );
    const found = points.map(({ exemplars = [] }) =>
      exemplars.map((e) => [
        e.asDouble ?? Number(e.asInt),
        e.timeUnixNano,
        id(e.traceId),
        id(e.spanId),
      ]),
    );
    const given = pointsOf(collected).map(({ exemplars = [] }) =>
      exemplars.map((e) => [
        e.value,
        `${e.time[0]}${String(e.time[1]).padStart(9, '0')}`,
        e.traceId,
        e.spanId,
      ]),
    );
    expect(found).toEqual(given);
    expect(found.flat().length).toBeGreaterThan(900);

    const exemplars = points.flatMap((point) => point.exemplars ?? []);
    expect(exemplars.filter((e) => 'asInt' in e).map((e) => e.asInt)).toEqual(['-1099511627776']);
    expect(exemplars.find((e) => id(e.spanId) === span.spanId).filteredAttributes).toEqual([
      { key: 'text', value: { stringValue: 'é😀"\n' } },
      { key: 'int', value: { intValue: '-3' } },
      { key: 'double', value: { doubleValue: 0.5 } },
      { key: 'bool', value: { boolValue: false } },
      {
        key: 'list',
        value: { arrayValue: { values: [{ stringValue: 'a' }, { stringValue: 'b' }] } },
      },
    ]);
    for (const point of points) delete point.exemplars;
    expect(request).toEqual(decode(stock.serializeRequest(collected)));
  });

  it('writes a double for what int64 cannot hold, and no text that is not UTF-8', async () => {
    const receiver = await startReceiver();
    const { meter, reader } = meters({
      views: [
        { instrumentName: '*', attributesProcessors: [createAllowListAttributesProcessor([])] },
      ],
    });
    const attributes = {
      big: 1e19,
      edges: [2 ** 63, -(2 ** 63), 2 ** 62, -1e19, -Infinity, null],
      'key\udc00': 'a\ud800b😀',
    };
    meter.createCounter('c', { valueType: ValueType.INT }).add(1e19, attributes, inNewSpan());
    const exporter = new OTLPExemplarExporter({ url: receiver.url, protocol });
    await send(exporter, (await reader.collect()).resourceMetrics);

    const [point] = firstMetric(decode(receiver.accepted[0].body)).sum.dataPoints;
    expect([point.asDouble, point.exemplars[0].asDouble]).toEqual([1e19, 1e19]);
    const values = [
      { doubleValue: 2 ** 63 },
      { intValue: '-9223372036854775808' },
      { intValue: '4611686018427387904' },
      { doubleValue: -1e19 },
      { doubleValue: -Infinity },
      {},
    ];
    expect(point.exemplars[0].filteredAttributes).toEqual([
      { key: 'big', value: { doubleValue: 1e19 } },
      { key: 'edges', value: { arrayValue: { values } } },
      { key: 'key\ufffd', value: { stringValue: 'a\ufffdb😀' } },
    ]);
  });

  it('still sends the metrics if an exemplar cannot be encoded', async () => {
    const [receiver, messages, { collected }] = [
      await startReceiver(),
      captureDiag(),
      await collection(),
    ];
    Object.assign(collected.scopeMetrics[0].metrics[0].dataPoints[0], { exemplars: [null] });
    await send(
      new OTLPExemplarExporter({ url: `${receiver.url}/v1/metrics`, protocol }),
      collected,
    );
    expect(decode(receiver.accepted[0].body)).toEqual(decode(stock.serializeRequest(collected)));
    expect(messages).toEqual([expect.stringContaining('could not be encoded')]);
  });
});

describe('grpc', () => {
  it('sends the request that http/protobuf does', async () => {
    vi.stubEnv('OTEL_EXPORTER_OTLP_HEADERS', 'x-team=shop');
    const [grpc, http] = [await startGrpcReceiver(), await startReceiver()];
    const { collected } = await collection();
    const exporter = new OTLPExemplarExporter({ url: grpc.url, protocol: 'grpc' });
    expect(await send(exporter, collected)).toEqual({ code: 0 });
    await exporter.shutdown();
    await send(new OTLPExemplarExporter({ url: http.url }), collected);
    expect(grpc.calls[0].headers).toMatchObject({
      ':path': '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
      'x-team': 'shop',
    });
    expect(grpc.calls[0].body.equals(http.accepted[0].body)).toBe(true);
  });

  it('carries exemplars of stored spans from the preload', async () => {
    const grpc = await startGrpcReceiver();
    const script = `
      const { metrics, trace } = require('@opentelemetry/api');
      for (let i = 0; i < 50; i++) trace.getTracer('test').startActiveSpan('job', (span) => {
        metrics.getMeter('test').createCounter('jobs').add(1, { i });
        span.end();
      });`;
    const { receiver, stderr } = await runApp(CHECKOUT, [...IMPORT, '-e', script], {
      OTEL_EXPORTER_OTLP_METRICS_PROTOCOL: 'grpc',
      OTEL_EXPORTER_OTLP_METRICS_ENDPOINT: grpc.url,
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '5',
    });
    const { decode, id } = FORMATS['http/protobuf'];
    const named = grpc.calls
      .flatMap(({ body }) => decode(body).resourceMetrics[0].scopeMetrics)
      .filter(({ scope }) => scope.name === 'test')
      .flatMap(({ metrics }) => metrics[0].sum.dataPoints)
      .flatMap(({ exemplars = [] }) => exemplars.map(({ spanId }) => id(spanId)));
    expect([named.length, stderr]).toEqual([5, '']);
    expect(new Set(named)).toEqual(new Set(receiver.spans().map(({ spanId }) => spanId)));
  });
});

it('follows the standard variables, and retries a 503', async () => {
  const receiver = await startReceiver();
  receiver.answer = () => (receiver.attempts.length === 1 ? 503 : 200);
  const variables = {
    ENDPOINT: receiver.url,
    PROTOCOL: 'http/protobuf',
    METRICS_PROTOCOL: 'http/json',
    HEADERS: 'x-team=shop',
    COMPRESSION: 'gzip',
    METRICS_DEFAULT_HISTOGRAM_AGGREGATION: 'base2_exponential_bucket_histogram',
  };
  for (const [name, value] of Object.entries(variables))
    vi.stubEnv(`OTEL_EXPORTER_OTLP_${name}`, value);
  const exporter = new OTLPExemplarExporter();
  await send(exporter, (await collection()).collected);
  expect(receiver.accepted).toMatchObject([
    {
      path: '/v1/metrics',
      headers: { 'content-type': 'application/json', 'content-encoding': 'gzip', 'x-team': 'shop' },
    },
  ]);
  expect(receiver.accepted[0].body.toString()).toContain('"exemplars"');
  expect(exporter.selectAggregation(InstrumentType.HISTOGRAM).type).toBe(
    AggregationType.EXPONENTIAL_HISTOGRAM,
  );
});

it.each([undefined, 'delta', 'Cumulative', 'lowmemory', 0, 1, 2])(
  'chooses the temporality that upstream does for %s',
  async (preference) => {
    if (typeof preference === 'string')
      vi.stubEnv('OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE', preference);
    const options = {
      url: (await startReceiver()).url,
      temporalityPreference: typeof preference === 'number' ? preference : undefined,
    };
    const [ours, stock] = [new OTLPExemplarExporter(options), new OTLPMetricExporter(options)].map(
      (exporter) =>
        Object.values(InstrumentType).map((type) => exporter.selectAggregationTemporality(type)),
    );
    expect(ours).toEqual(stock);
  },
);
