import type { MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ExemplarDataPoint } from '../model/exemplar.ts';

export function pointsOf({ scopeMetrics }: ResourceMetrics): ExemplarDataPoint[] {
  return scopeMetrics
    .flatMap((scope) => scope.metrics)
    .flatMap((metric): ExemplarDataPoint[] => metric.dataPoints);
}

/** The collection with only these of its points. */
export function batchOf(
  collection: ResourceMetrics,
  points: readonly ExemplarDataPoint[],
): ResourceMetrics {
  if (points.length === pointsOf(collection).length) return collection;
  const wanted = new Set(points);
  const scopeMetrics = collection.scopeMetrics
    .map((scope) => ({
      ...scope,
      metrics: scope.metrics
        .map((metric) => {
          const dataPoints = metric.dataPoints.filter((point) => wanted.has(point));
          return { ...metric, dataPoints } as MetricData;
        })
        .filter(({ dataPoints }) => dataPoints.length > 0),
    }))
    .filter(({ metrics }) => metrics.length > 0);
  return { ...collection, scopeMetrics };
}
