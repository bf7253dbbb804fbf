import { ValueType } from '@opentelemetry/api';
import { JsonMetricsSerializer, ProtobufMetricsSerializer } from '@opentelemetry/otlp-transformer';
import type { MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { Warnings } from '@otel-reservoir/common';
import type { ExemplarDataPoint } from '../model/exemplar.ts';
import { isInt64 } from './exemplar-message.ts';
import { spliceJson } from './json.ts';
import { spliceProtobuf } from './protobuf.ts';

export type Serializer = typeof JsonMetricsSerializer;

/** Returns upstream's serializer, with exemplars added to each request that it writes. */
export function exemplarSerializer(encoding: 'json' | 'protobuf'): Serializer {
  const [stock, splice] =
    encoding === 'json'
      ? [JsonMetricsSerializer, spliceJson]
      : [ProtobufMetricsSerializer, spliceProtobuf];
  const warnings = new Warnings();
  return {
    deserializeResponse: (bytes) => stock.deserializeResponse(bytes),
    serializeRequest(collected: ResourceMetrics) {
      const scopeMetrics = collected.scopeMetrics.map((scope) => ({
        ...scope,
        metrics: scope.metrics.map(withinRange),
      }));
      const body = stock.serializeRequest({ ...collected, scopeMetrics });
      try {
        const metrics = scopeMetrics.flatMap((scope) => scope.metrics);
        return body && metrics.some(hasExemplars) ? splice(body, metrics) : body;
      } catch (error) {
        warnings.error(
          'encode',
          'metrics go out without exemplars that could not be encoded',
          error,
        );
        return body;
      }
    },
  };
}

function hasExemplars({ dataPoints }: MetricData): boolean {
  return dataPoints.some(({ exemplars }: ExemplarDataPoint) => exemplars?.length);
}

/** Upstream writes an integer metric's points as int64 even if they do not fit. Doubles do. */
function withinRange(metric: MetricData): MetricData {
  const fits =
    metric.descriptor.valueType !== ValueType.INT ||
    metric.dataPoints.every(({ value }) => typeof value !== 'number' || isInt64(value));
  if (fits) return metric;
  return { ...metric, descriptor: { ...metric.descriptor, valueType: ValueType.DOUBLE } };
}
