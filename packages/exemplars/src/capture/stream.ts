import { ValueType, type MetricOptions } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import {
  AggregationType,
  DataPointType,
  InstrumentType,
  type AggregationOption,
  type MetricData,
} from '@opentelemetry/sdk-metrics';
import {
  alignedHistogramReservoir,
  fixedSizeReservoir,
  type ExemplarReservoirFactory,
} from '../model/reservoirs.ts';

/** A synchronous instrument, as the application created it. */
export interface Instrument {
  readonly scope: InstrumentationScope;
  readonly name: string;
  readonly type: InstrumentType;
  readonly options: MetricOptions | undefined;
}

/** What a view, or else a reader's defaults, makes of an instrument. */
export interface StreamConfig {
  readonly name: string;
  readonly aggregation: AggregationOption | undefined;
  readonly cardinalityLimit: number | undefined;
  readonly reservoir: ExemplarReservoirFactory | undefined;
}

/** One metric that the SDK will export. */
export interface Stream {
  /** This equals `idOfMetric` of that metric. */
  readonly id: string;
  readonly name: string;
  readonly instrumentType: InstrumentType;
  readonly boundaries: readonly number[];
  /** The IDs are cached, because a string that is built anew must be hashed anew. */
  readonly bucketIds: string[];
  readonly cardinalityLimit: number;
  readonly reservoir: ExemplarReservoirFactory;
}

// These are the specification's defaults.
const BOUNDARIES = [0, 5, 10, 25, 50, 75, 100, 250, 500, 750, 1000, 2500, 5000, 7500, 10_000];
const CARDINALITY_LIMIT = 2000;
const EXPONENTIAL_EXEMPLARS = 20;

/** Describes the metric that the SDK makes of an instrument, or returns undefined if it is dropped. */
export function describeStream(instrument: Instrument, config: StreamConfig): Stream | undefined {
  const { scope, type, options } = instrument;
  const { name, aggregation, cardinalityLimit } = config;
  const stream = (
    pointType: DataPointType,
    reservoir: ExemplarReservoirFactory,
    boundaries: readonly number[] = [],
  ): Stream => {
    const monotonic = pointType === DataPointType.SUM && isMonotonic(type);
    const valueType = options?.valueType ?? ValueType.DOUBLE;
    const unit = options?.unit ?? '';
    return {
      id: identify(scope, name, unit, valueType, pointType, monotonic),
      name,
      instrumentType: type,
      boundaries: boundaries.toSorted((a, b) => a - b),
      bucketIds: [],
      cardinalityLimit: cardinalityLimit ?? CARDINALITY_LIMIT,
      reservoir: config.reservoir ?? reservoir,
    };
  };
  const histogram = (boundaries: readonly number[] = BOUNDARIES): Stream => {
    const finite = boundaries.filter(Number.isFinite);
    const reservoir = finite.length > 0 ? alignedHistogramReservoir() : fixedSizeReservoir();
    return stream(DataPointType.HISTOGRAM, reservoir, finite);
  };

  switch (aggregation?.type) {
    case AggregationType.DROP:
      return undefined;
    case AggregationType.SUM:
      return stream(DataPointType.SUM, fixedSizeReservoir());
    case AggregationType.LAST_VALUE:
      return stream(DataPointType.GAUGE, fixedSizeReservoir());
    case AggregationType.EXPLICIT_BUCKET_HISTOGRAM:
      return histogram(aggregation.options?.boundaries);
    case AggregationType.EXPONENTIAL_HISTOGRAM: {
      const buckets = Math.max(1, Math.floor(aggregation.options?.maxSize ?? Infinity));
      const size = Math.min(buckets, EXPONENTIAL_EXEMPLARS);
      return stream(DataPointType.EXPONENTIAL_HISTOGRAM, fixedSizeReservoir({ size }));
    }
    default:
      return type === InstrumentType.HISTOGRAM
        ? histogram(options?.advice?.explicitBucketBoundaries ?? undefined)
        : stream(
            type === InstrumentType.GAUGE ? DataPointType.GAUGE : DataPointType.SUM,
            fixedSizeReservoir(),
          );
  }
}

/** Returns the same key for the instruments of one meter that the SDK adds into a metric `name`. */
export function instrumentKey({ type, options }: Instrument, name: string): string {
  return JSON.stringify([type, name, options?.unit ?? '', options?.valueType ?? ValueType.DOUBLE]);
}

/** Tells whether the SDK refuses negative values for this type of instrument. */
export function isMonotonic(type: InstrumentType): boolean {
  return type === InstrumentType.COUNTER || type === InstrumentType.HISTOGRAM;
}

export function idOfMetric(scope: InstrumentationScope, metric: MetricData): string {
  const { name, unit, valueType } = metric.descriptor;
  const monotonic = metric.dataPointType === DataPointType.SUM && metric.isMonotonic;
  return identify(scope, name, unit, valueType, metric.dataPointType, monotonic);
}

function identify(scope: InstrumentationScope, ...metric: (string | number | boolean)[]): string {
  return JSON.stringify([scope.name || '', scope.version ?? '', scope.schemaUrl ?? '', ...metric]);
}
