import type { Attributes, HrTime } from '@opentelemetry/api';
import type { DataPoint } from '@opentelemetry/sdk-metrics';

/** One measurement, kept as an example of those that a data point sums up. */
export interface Exemplar {
  readonly value: number;
  /** When it was measured, to the millisecond. */
  readonly time: HrTime;
  /** Both IDs are absent if no span was active, which only the filter `always_on` allows. */
  readonly traceId?: string;
  readonly spanId?: string;
  /** The measurement's attributes that its data point lacks, and `exemplarAttributeFilter` allows. */
  readonly filteredAttributes: Attributes;
}

/** What readers and exporters get from an `ExemplarMeterProvider`. */
export interface ExemplarDataPoint<T = unknown> extends DataPoint<T> {
  /** Oldest first. Absent if there are none. */
  readonly exemplars?: readonly Exemplar[];
}
