import type { MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ExemplarDataPoint } from '../model/exemplar.ts';

/** A collection, or a part of one, that waits for the exporter. */
export class Batch {
  readonly metrics: ResourceMetrics;
  readonly points: number;
  /** Points and exemplars. */
  readonly size: number;
  /** When it was collected, on the monotonic clock. */
  readonly since: number;

  constructor(metrics: ResourceMetrics, since: number = performance.now()) {
    const points = metrics.scopeMetrics
      .flatMap((scope) => scope.metrics)
      .flatMap((metric): ExemplarDataPoint[] => metric.dataPoints);
    this.metrics = metrics;
    this.points = points.length;
    this.size = points.reduce((total, { exemplars }) => total + 1 + (exemplars?.length ?? 0), 0);
    this.since = since;
  }

  halves(): Batch[] {
    const middle = Math.ceil(this.points / 2);
    return [this.#slice(0, middle), this.#slice(middle, this.points)];
  }

  #slice(from: number, to: number): Batch {
    let position = 0;
    const inside = (): boolean => ++position > from && position <= to;
    const scopeMetrics = this.metrics.scopeMetrics
      .map((scope) => ({
        ...scope,
        metrics: scope.metrics
          .map(
            (metric) => ({ ...metric, dataPoints: metric.dataPoints.filter(inside) }) as MetricData,
          )
          .filter(({ dataPoints }) => dataPoints.length > 0),
      }))
      .filter(({ metrics }) => metrics.length > 0);
    return new Batch({ ...this.metrics, scopeMetrics }, this.since);
  }
}
