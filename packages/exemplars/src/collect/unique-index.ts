import type { MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { idOfMetric } from '../capture/stream.ts';

/** A map in which a key that occurs twice finds nothing, as either guess could be wrong. */
export function uniqueIndex<T>(
  entries: Iterable<readonly [string, T]>,
): Map<string, T | undefined> {
  const index = new Map<string, T | undefined>();
  for (const [key, value] of entries) index.set(key, index.has(key) ? undefined : value);
  return index;
}

export function indexMetrics(collected?: ResourceMetrics): Map<string, MetricData | undefined> {
  const scopes = collected?.scopeMetrics ?? [];
  return uniqueIndex(
    scopes.flatMap(({ scope, metrics }) =>
      metrics.map((one) => [idOfMetric(scope, one), one] as const),
    ),
  );
}
