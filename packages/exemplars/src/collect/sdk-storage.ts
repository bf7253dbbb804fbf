// The one place that reads the private fields of the metrics SDK. It has no public way to collect but
// through promises, which do not run in a process that is exiting. `test/endings/rows.ts` checks
// this on each SDK line.
import type { HrTime } from '@opentelemetry/api';
import { millisToHrTime, type InstrumentationScope } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import type { MetricData, MetricProducer, ResourceMetrics } from '@opentelemetry/sdk-metrics';

interface Storage {
  getInstrumentDescriptor(): { type: string };
  collect(collector: MetricProducer, time: HrTime): MetricData | undefined;
}

interface MeterState {
  readonly _instrumentationScope: InstrumentationScope;
  readonly metricStorageRegistry: { getStorages(collector: MetricProducer): Storage[] };
}

interface Collector extends MetricProducer {
  readonly _sharedState: { resource: Resource; meterSharedStates: Map<string, MeterState> };
}

/**
 * Does at once what `collect` of the SDK's producer does, but leaves out observable instruments,
 * whose callbacks may be asynchronous. It throws if a field is not as expected.
 */
export function collectAtOnce(producer: MetricProducer): ResourceMetrics {
  const { resource, meterSharedStates } = (producer as Collector)._sharedState;
  const time = millisToHrTime(Date.now());
  const scopeMetrics = [...meterSharedStates.values()].flatMap((meter) => {
    const metrics = meter.metricStorageRegistry
      .getStorages(producer)
      .filter((storage) => !storage.getInstrumentDescriptor().type.startsWith('OBSERVABLE'))
      .flatMap((storage) => storage.collect(producer, time) ?? []);
    return metrics.length > 0 ? { scope: meter._instrumentationScope, metrics } : [];
  });
  return { resource, scopeMetrics };
}
