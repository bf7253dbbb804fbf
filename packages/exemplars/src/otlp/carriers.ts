import {
  DataPointType,
  type GaugeMetricData,
  type MetricData,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import type { Exemplar, ExemplarDataPoint } from '../model/exemplar.ts';

/**
 * The same scopes and metrics, each turned into a gauge with one point per exemplar.
 *
 * Upstream's serializers write no exemplars, but a gauge's point has most of an exemplar's fields:
 * attributes, a time and a number. Serializing these carriers has upstream encode them all, exactly
 * as it does in the data points beside them.
 */
export function carriersOf(collected: ResourceMetrics): ResourceMetrics {
  const carrier = (metric: MetricData): GaugeMetricData => ({
    ...metric,
    dataPointType: DataPointType.GAUGE,
    dataPoints: exemplarsOf(metric)
      .flat()
      .map(({ filteredAttributes, time, value }) => ({
        attributes: filteredAttributes,
        startTime: time,
        endTime: time,
        value,
      })),
  });
  return {
    ...collected,
    scopeMetrics: collected.scopeMetrics.map((scope) => ({
      ...scope,
      metrics: scope.metrics.map(carrier),
    })),
  };
}

/** One list for each of the metric's points. */
export function exemplarsOf(metric: MetricData): (readonly Exemplar[])[] {
  return metric.dataPoints.map((point: ExemplarDataPoint) => point.exemplars ?? []);
}

/** In the order in which they are serialized. */
export function metricsOf({ scopeMetrics }: ResourceMetrics): MetricData[] {
  return scopeMetrics.flatMap(({ metrics }) => metrics);
}
