import { emptyResource } from '@opentelemetry/resources';
import type { CollectionResult, MetricProducer } from '@opentelemetry/sdk-metrics';
import { backgroundTimer, fail, MAX_TIMER_MILLIS, withDeadline } from '@otel-reservoir/common';

/**
 * A producer whose failure or silence is only an error in its result. A reader collects from all
 * sources at once, so it would otherwise take the SDK's points with it.
 */
export function guardProducer(producer: MetricProducer): MetricProducer {
  return {
    async collect(options): Promise<CollectionResult> {
      const millis = options?.timeoutMillis ?? MAX_TIMER_MILLIS;
      const message = `a metric producer took over ${millis} ms`;
      try {
        const result = await withDeadline(
          producer.collect(options),
          millis,
          message,
          backgroundTimer,
        );
        return Array.isArray(result?.resourceMetrics?.scopeMetrics)
          ? result
          : fail("what a metric producer's collect() gives", 'a CollectionResult', result);
      } catch (error) {
        return {
          resourceMetrics: { resource: emptyResource(), scopeMetrics: [] },
          errors: [error],
        };
      }
    },
  };
}
