import type { MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ExemplarDataPoint } from './exemplar.ts';

export function pointsOf({ scopeMetrics }: ResourceMetrics): ExemplarDataPoint[] {
  return scopeMetrics
    .flatMap((scope) => scope.metrics)
    .flatMap((metric): ExemplarDataPoint[] => metric.dataPoints);
}

/** A copy of the collection with what `change` makes of each point. What is left empty is left out. */
export function mapPoints(
  collection: ResourceMetrics,
  change: (point: ExemplarDataPoint) => ExemplarDataPoint | [],
): ResourceMetrics {
  const scopeMetrics = collection.scopeMetrics.flatMap((scope) => {
    const metrics = scope.metrics
      .map((metric) => ({ ...metric, dataPoints: metric.dataPoints.flatMap(change) }) as MetricData)
      .filter(({ dataPoints }) => dataPoints.length > 0);
    return metrics.length > 0 ? { ...scope, metrics } : [];
  });
  return { ...collection, scopeMetrics };
}
