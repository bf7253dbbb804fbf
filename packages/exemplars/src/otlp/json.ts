import type { MetricData } from '@opentelemetry/sdk-metrics';
import { exemplarsOf } from './carriers.ts';

interface Point {
  attributes?: unknown;
  timeUnixNano?: unknown;
  asInt?: unknown;
  asDouble?: unknown;
  exemplars?: unknown[];
}

type Metric = Partial<
  Record<'gauge' | 'sum' | 'histogram' | 'exponentialHistogram', { dataPoints: Point[] }>
>;

interface Request {
  resourceMetrics: { scopeMetrics: { metrics: Metric[] }[] }[];
}

/** Adds exemplars to an OTLP/JSON request, from the serialized carriers of its `metrics`. */
export function spliceJson(
  body: Uint8Array,
  carriers: Uint8Array,
  metrics: MetricData[],
): Uint8Array {
  const request = parse(body);
  const carried = pointsByMetric(parse(carriers)).flat().values();
  pointsByMetric(request).forEach((points, position) => {
    exemplarsOf(metrics[position]!).forEach((exemplars, index) => {
      if (exemplars.length === 0) return;
      points[index]!.exemplars = exemplars.map(({ traceId, spanId }) => {
        const { attributes, timeUnixNano, asInt, asDouble } = carried.next().value!;
        return { filteredAttributes: attributes, timeUnixNano, asInt, asDouble, traceId, spanId };
      });
    });
  });
  return new TextEncoder().encode(JSON.stringify(request));
}

function parse(bytes: Uint8Array): Request {
  return JSON.parse(new TextDecoder().decode(bytes)) as Request;
}

function pointsByMetric({ resourceMetrics }: Request): Point[][] {
  return resourceMetrics
    .flatMap(({ scopeMetrics }) => scopeMetrics)
    .flatMap(({ metrics }) => metrics)
    .map(
      (data) => (data.gauge ?? data.sum ?? data.histogram ?? data.exponentialHistogram)!.dataPoints,
    );
}
