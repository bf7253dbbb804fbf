import type { MeterProvider } from '@opentelemetry/api';
import type { MetricProducer, PushMetricExporter } from '@opentelemetry/sdk-metrics';
import {
  checkInteger,
  checkList,
  checkMethods,
  checkObject,
  checkSelfObs,
  MAX_TIMER_MILLIS,
  warnOfUnknown,
} from '@otel-reservoir/common';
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

export interface WindowMetricReaderOptions {
  /** Where metrics go. Required. Stock OTLP exporters leave exemplars out; `OTLPExemplarExporter` does not. */
  exporter: PushMetricExporter;
  /** The `ReservoirSpanProcessor` whose windows set the pace. Required. */
  traces: TraceSource;
  /**
   * The longest that observable callbacks and `metricProducers` may take, and one attempt to export.
   * Default: 30,000. Too low a value sends a collection again that did arrive.
   */
  exportTimeoutMillis?: number;
  /**
   * When `forceFlush` and `shutdown` give up and reject. Default: 30,000. At most half of it goes on
   * waiting for traces and callbacks.
   */
  flushTimeoutMillis?: number;
  /**
   * Data points and exemplars that may wait for the receiver. Past it the oldest collections go,
   * but never the newest. Default: 50,000. Raise it for longer outages; memory grows with it.
   */
  maxQueueSize?: number;
  /** How long a collection is retried. Default: 900,000. With 0 it is sent once, as by the stock reader. */
  maxRetryMillis?: number;
  /** Series per metric and collection, as for the stock periodic reader. Default: 2000. */
  cardinalityLimits?: Partial<Record<LimitName, number>>;
  /** Further sources of metrics, as for the stock periodic reader. Default: none. */
  metricProducers?: MetricProducer[];
  /** Gets counts of data points exported, queued and lost, from the first collection. Default: none. */
  selfObsMeterProvider?: MeterProvider;
}

export type ReaderSettings = Readonly<
  Required<Omit<WindowMetricReaderOptions, 'selfObsMeterProvider'>> &
    Pick<WindowMetricReaderOptions, 'selfObsMeterProvider'>
>;

export function resolveReaderSettings(options: WindowMetricReaderOptions): ReaderSettings {
  const {
    exportTimeoutMillis = 30_000,
    flushTimeoutMillis = 30_000,
    maxQueueSize = 50_000,
    maxRetryMillis = 900_000,
    cardinalityLimits = {},
  } = checkObject('options', options);
  for (const [type, limit] of Object.entries(checkObject('cardinalityLimits', cardinalityLimits))) {
    if (limit !== undefined) checkInteger(`cardinalityLimits.${type}`, limit);
  }
  const settings: ReaderSettings = {
    exporter: checkMethods('exporter', options.exporter, 'a PushMetricExporter', [
      'export',
      'shutdown',
    ]),
    traces: options.traces,
    exportTimeoutMillis: checkInteger(
      'exportTimeoutMillis',
      exportTimeoutMillis,
      1,
      MAX_TIMER_MILLIS,
    ),
    flushTimeoutMillis: checkInteger('flushTimeoutMillis', flushTimeoutMillis, 1, MAX_TIMER_MILLIS),
    maxQueueSize: checkInteger('maxQueueSize', maxQueueSize),
    maxRetryMillis: checkInteger('maxRetryMillis', maxRetryMillis, 0),
    cardinalityLimits,
    metricProducers: checkList('metricProducers', options.metricProducers).map((producer, i) =>
      checkMethods(`metricProducers[${i}]`, producer, 'a MetricProducer', ['collect']),
    ),
    selfObsMeterProvider: checkSelfObs(options.selfObsMeterProvider),
  };
  warnOfUnknown(options, Object.keys(settings));
  return settings;
}
