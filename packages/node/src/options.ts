import type { PushMetricExporter } from '@opentelemetry/sdk-metrics';
import type { NodeSDKConfiguration } from '@opentelemetry/sdk-node';
import type { ExemplarMeterProviderOptions } from '@otel-reservoir/exemplars';
import type { ReservoirLogProcessorOptions } from '@otel-reservoir/logs';
import type {
  BudgetOptions,
  ReservoirSpanProcessorOptions,
  SamplerOptions,
} from '@otel-reservoir/traces';

type Redefined = 'traceExporter' | 'spanProcessors' | 'metricReaders' | 'views';
type Deprecated = 'spanProcessor' | 'metricReader';

/** The options of `NodeSDK`, and those below. What is left out comes from the environment. */
export interface ReservoirSdkOptions extends Partial<
  Omit<NodeSDKConfiguration, Redefined | Deprecated>
> {
  /** The span processor's options. Default: the `OTEL_RESERVOIR_*` variables, then its own. */
  reservoir?: Omit<ReservoirSpanProcessorOptions, 'exporter'>;
  /** Where kept spans go. Default: as `OTEL_TRACES_EXPORTER` says, which is OTLP unless set. */
  traceExporter?: NodeSDKConfiguration['traceExporter'];
  /**
   * Further processors. They come before the reservoir and see every span. Beside one that exports,
   * `traceExporter` is required. Default: none.
   */
  spanProcessors?: NodeSDKConfiguration['spanProcessors'];
  /**
   * Uses the processor's head sampler in place of `sampler`. That saves CPU on busy services, and
   * limits how far rare traffic can be favoured. Default: `OTEL_RESERVOIR_HEAD_SAMPLER`, or off.
   */
  headSampler?: boolean | SamplerOptions;
  /**
   * Gets the metrics at each window's end. Stock OTLP exporters leave exemplars out. Default: as
   * `OTEL_METRICS_EXPORTER` says, which is an `OTLPExemplarExporter` unless set.
   */
  metricExporter?: PushMetricExporter;
  /** Readers in place of those that the environment asks for. `[]` turns metrics off. */
  metricReaders?: ExemplarMeterProviderOptions['readers'];
  /** As for `NodeSDK`. Each may also set an `exemplarReservoir`. Default: none. */
  views?: ExemplarMeterProviderOptions['views'];
  /** How exemplars are chosen. Default: the `OTEL_RESERVOIR_*` variables, then the provider's own. */
  exemplars?: Omit<ExemplarMeterProviderOptions, 'traces' | 'readers' | 'resource' | 'views'>;
  /**
   * Sends a request's quiet log records only if its trace is stored. They go to `exporter`, or else
   * as `OTEL_LOGS_EXPORTER` says. Any `logRecordProcessors` come first and see every record.
   * Default: `OTEL_RESERVOIR_SAMPLE_LOGS`, or off.
   */
  sampleLogs?: boolean | Partial<Omit<ReservoirLogProcessorOptions, 'traces'>>;
}

export interface ReservoirSdk {
  /**
   * Changes the budget from the next window on, as the processor's `update` does. It returns false
   * for a bad value, which gets a warning, and if tracing is off.
   */
  update(budget: BudgetOptions): boolean;
  /** Exports the traces that are held, charging them to the window, and then metrics and logs. */
  forceFlush(): Promise<void>;
  /**
   * Exports the last window, then the metrics with its exemplars, and stops. It rejects if some
   * were lost, but only after every part has been stopped. Later calls share the result.
   */
  shutdown(): Promise<void>;
}
