import type { MetricProducer, PushMetricExporter } from '@opentelemetry/sdk-metrics';
import {
  arrayOf,
  checkInteger,
  checkObject,
  instance,
  integer,
  meterProvider,
  millis,
  standardMillis,
  type OptionsOf,
  type Rule,
  type SettingsOf,
} from '@otel-reservoir/common';
import { spanProcessor } from '@otel-reservoir/traces/internal';
import type { TraceSource } from '../config/options.ts';

/** Restated, because early 2.x versions of the stock reader lack the option. */
type LimitName =
  | 'default'
  | 'counter'
  | 'gauge'
  | 'histogram'
  | 'upDownCounter'
  | 'observableCounter'
  | 'observableGauge'
  | 'observableUpDownCounter';

export interface WindowMetricReaderOptions extends OptionsOf<
  typeof READER_OPTIONS,
  'exporter' | 'traces'
> {}
export type ReaderSettings = SettingsOf<typeof READER_OPTIONS>;

export const READER_OPTIONS = {
  /** Where metrics go. Required. Stock OTLP exporters leave exemplars out; `OTLPExemplarExporter` does not. */
  exporter: instance<PushMetricExporter>('a PushMetricExporter', 'export', 'shutdown'),
  /** The `ReservoirSpanProcessor` whose windows set the pace. Required. */
  traces: spanProcessor<TraceSource>(),
  /**
   * The longest that observable callbacks and `metricProducers` may take, and one attempt to export.
   * Default: 30,000. Too low a value sends a collection again that did arrive.
   */
  exportTimeoutMillis: standardMillis('OTEL_METRIC_EXPORT_TIMEOUT', 30_000),
  /**
   * When `forceFlush` and `shutdown` give up and reject. Default: 30,000. At most half of it goes on
   * waiting for traces and callbacks.
   */
  flushTimeoutMillis: millis(30_000),
  /**
   * Data points and exemplars that may wait for the receiver. Past it the oldest collections go,
   * but never the newest. Default: 50,000. Raise it for longer outages; memory grows with it.
   */
  maxQueueSize: integer(50_000),
  /** How long a collection is retried. Default: 900,000. With 0 it is sent once, as by the stock reader. */
  maxRetryMillis: millis(900_000, 0, Number.MAX_SAFE_INTEGER),
  /** Series per metric and collection, as for the stock periodic reader. Default: 2000. */
  cardinalityLimits: limits(),
  /** Further sources of metrics, as for the stock periodic reader. Default: none. */
  metricProducers: arrayOf(instance<MetricProducer>('a MetricProducer', 'collect')),
  /** Gets counts of data points exported, queued and lost, from the first collection. Default: none. */
  selfObsMeterProvider: meterProvider(),
};

function limits(): Rule<Partial<Record<LimitName, number>>> {
  return {
    resolve(name, value = {}) {
      for (const [type, limit] of Object.entries(checkObject(name, value)))
        if (limit !== undefined) checkInteger(`${name}.${type}`, limit);
      return value;
    },
  };
}
