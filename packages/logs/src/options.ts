import type { MeterProvider } from '@opentelemetry/api';
import {
  checkInteger,
  checkMethods,
  checkObject,
  checkSelfObs,
  fail,
  MAX_TIMER_MILLIS,
  warnOfUnknown,
} from '@otel-reservoir/common';
import { checkTraces, type TraceFates } from '@otel-reservoir/traces/internal';
import { SEVERITIES, type LogRecordExporter } from './sdk-types.ts';

export interface ReservoirLogProcessorOptions {
  /** The `ReservoirSpanProcessor` whose stored traces keep their lines. */
  traces: { forceFlush(): Promise<void> };
  /** Any `LogRecordExporter`. It is given up to two exports at a time. */
  exporter: LogRecordExporter;
  /**
   * Records below this level or `SeverityNumber` follow their trace, and the others are all sent.
   * Raising it saves more, and drops the warnings of traces that are not stored. Default: `'warn'`.
   */
  sampleBelow?: 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | number;
  /**
   * The heap that records may take. Those that wait for their trace get half, and beyond that the
   * chattiest requests keep only a sample of theirs. The rest is for the exporter's queues.
   * Default: 64 MiB.
   */
  maxBufferedBytes?: number;
  /** How long a record that can be sent waits for others to fill a batch. Default: 1,000. */
  scheduledDelayMillis?: number;
  /** The most records in one export. Default: 512. */
  maxExportBatchSize?: number;
  /** When an unanswered export is tried again. Keep it above the exporter's own. Default: 30,000. */
  exportTimeoutMillis?: number;
  /** How long a batch is retried after its first failure. 0 never retries. Default: 15 minutes. */
  maxRetryMillis?: number;
  /**
   * The longest that `forceFlush` and `shutdown` take. At most half of it is spent waiting for
   * traces. Default: 30,000.
   */
  flushTimeoutMillis?: number;
  /** Gets the counts of records that were exported, held and dropped. Default: none. */
  selfObsMeterProvider?: MeterProvider;
}

/** Each option that is a whole number, with its default, its least and its greatest value. */
const NUMBERS = {
  maxBufferedBytes: [64 * 2 ** 20, 100_000, Number.MAX_SAFE_INTEGER],
  scheduledDelayMillis: [1000, 0, MAX_TIMER_MILLIS],
  maxExportBatchSize: [512, 1, Number.MAX_SAFE_INTEGER],
  exportTimeoutMillis: [30_000, 1, MAX_TIMER_MILLIS],
  maxRetryMillis: [900_000, 0, Number.MAX_SAFE_INTEGER],
  flushTimeoutMillis: [30_000, 1, MAX_TIMER_MILLIS],
} as const;

type Numbers = Record<keyof typeof NUMBERS, number>;

export interface Settings extends Readonly<Numbers> {
  readonly traces: ReservoirLogProcessorOptions['traces'];
  readonly fates: TraceFates;
  readonly exporter: LogRecordExporter;
  readonly sampleBelow: number;
  readonly selfObsMeterProvider: MeterProvider | undefined;
}

export function resolveSettings(options: ReservoirLogProcessorOptions): Settings {
  const { traces, exporter, sampleBelow = 'warn' } = checkObject('options', options);
  const numbers = Object.entries(NUMBERS).map(([name, [usual, min, max]]) => [
    name,
    checkInteger(name, options[name as keyof Numbers] ?? usual, min, max),
  ]);
  const settings: Settings = {
    ...(Object.fromEntries(numbers) as Numbers),
    traces,
    fates: checkTraces(traces).fates,
    exporter: checkMethods('exporter', exporter, 'a LogRecordExporter', ['export', 'shutdown']),
    sampleBelow: severityOf(sampleBelow),
    selfObsMeterProvider: checkSelfObs(options.selfObsMeterProvider),
  };
  warnOfUnknown(options, Object.keys(settings));
  return settings;
}

function severityOf(level: unknown): number {
  if (typeof level === 'number') return checkInteger('sampleBelow', level, 1, 24);
  const name = typeof level === 'string' ? level.toLowerCase() : '';
  if (Object.hasOwn(SEVERITIES, name)) return SEVERITIES[name as keyof typeof SEVERITIES];
  const names = Object.keys(SEVERITIES).join(', ');
  return fail('sampleBelow', `a SeverityNumber or one of ${names}`, level);
}
