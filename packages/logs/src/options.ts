import {
  byteSize,
  instance,
  meterProvider,
  millis,
  optional,
  standardInteger,
  standardMillis,
  type OptionsOf,
  type SettingsOf,
} from '@otel-reservoir/common';
import { spanProcessor } from '@otel-reservoir/traces/internal';
import type { LogRecordExporter } from './sdk-types.ts';
import { severity } from './severity.ts';

/** Within this package, all records pass if there are no `traces`. */
export type SamplerOptions = OptionsOf<typeof LOG_OPTIONS, 'exporter'>;
export interface ReservoirLogProcessorOptions extends SamplerOptions {
  /** The `ReservoirSpanProcessor` whose stored traces keep their lines. */
  traces: { forceFlush(): Promise<void> };
}
export type Settings = SettingsOf<typeof LOG_OPTIONS>;

export const LOG_OPTIONS = {
  traces: optional(spanProcessor<{ forceFlush(): Promise<void> }>()),
  /** Any `LogRecordExporter`. It is given up to two exports at a time. */
  exporter: instance<LogRecordExporter>('a LogRecordExporter', 'export', 'shutdown'),
  /**
   * Records below this level or `SeverityNumber` follow their trace, and the others are all sent.
   * Raising it saves more, and drops the warnings of traces that are not stored. Default: `'warn'`.
   */
  sampleBelow: severity('warn'),
  /**
   * The heap that records may take. Those that wait for their trace get half, and beyond that the
   * chattiest requests keep only a sample of theirs. The rest is for the exporter's queues.
   * Default: 64 MiB.
   */
  maxBufferedBytes: byteSize(64 * 2 ** 20, 100_000),
  /** How long a record that can be sent waits for others to fill a batch. Default: 1,000. */
  scheduledDelayMillis: standardMillis('OTEL_BLRP_SCHEDULE_DELAY', 1000, 0),
  /** The most records in one export. Default: 512. */
  maxExportBatchSize: standardInteger('OTEL_BLRP_MAX_EXPORT_BATCH_SIZE', 512),
  /** When an unanswered export is tried again. Keep it above the exporter's own. Default: 30,000. */
  exportTimeoutMillis: standardMillis('OTEL_BLRP_EXPORT_TIMEOUT', 30_000),
  /** How long a batch is retried after its first failure. 0 never retries. Default: 15 minutes. */
  maxRetryMillis: millis(900_000, 0, Number.MAX_SAFE_INTEGER),
  /**
   * The longest that `forceFlush` and `shutdown` take. At most half of it is spent waiting for
   * traces. Default: 30,000.
   */
  flushTimeoutMillis: millis(30_000),
  /** Gets the counts of records that were exported, held and dropped. Default: none. */
  selfObsMeterProvider: meterProvider(),
};
