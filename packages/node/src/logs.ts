import type { NodeSDK } from '@opentelemetry/sdk-node';
import { checkObject, configuredByVariables, withCopies } from '@otel-reservoir/common';
import type { ReservoirLogProcessorOptions } from '@otel-reservoir/logs';
import {
  LogSampler,
  noteIfError,
  type LogRecordExporter,
  type LogRecordProcessor,
} from '@otel-reservoir/logs/internal';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import { checkTraces } from '@otel-reservoir/traces/internal';
import type { ReservoirSdkOptions } from './options.ts';
import { exporterNames, otlpProtocol, type Protocol } from './otlp.ts';
import { stockExporter } from './peers.ts';
import { LOGS, type Mode } from './settings/groups.ts';
import type { Settings } from './settings/settings.ts';
import { warn } from './warn.ts';

const OTLP_PACKAGES: Record<Protocol, string> = {
  'http/protobuf': 'exporter-logs-otlp-proto',
  'http/json': 'exporter-logs-otlp-http',
  grpc: 'exporter-logs-otlp-grpc',
};

interface Wiring extends Mode {
  /** What the variable says. */
  readonly sampleLogs: boolean | undefined;
  readonly settings: Settings;
  readonly traces: ReservoirSpanProcessor | undefined;
  readonly selfObsMeterProvider: ReservoirLogProcessorOptions['selfObsMeterProvider'];
}

/** Returns the processor that samples logs, or undefined if they are left to `NodeSDK`. */
export function createLogSampler(
  options: ReservoirSdkOptions,
  wiring: Wiring,
): LogSampler | undefined {
  const { settings, traces, selfObsMeterProvider, dryRun, log = 'none' } = wiring;
  // An empty list turns logs off, and no variable turns them on again.
  const { sampleLogs = wiring.sampleLogs && options.logRecordProcessors?.length !== 0 } = options;
  if (!sampleLogs) return undefined;
  if (!traces) return void warn('logs are not sampled, because no traces are exported');
  const chosen = sampleLogs === true ? {} : checkObject('sampleLogs', sampleLogs);
  const exporter = chosen.exporter ?? exporterFromEnvironment();
  if (!exporter) return undefined;
  if (log !== 'none' && !dryRun) warn('quiet log records are sent only with a stored trace');
  const given = { selfObsMeterProvider, ...chosen, traces, exporter };
  return settings.build(LOGS, given, (all) => new LogSampler(all, dryRun));
}

/** The list for `NodeSDK`, which makes its own from the environment if there is none. */
export function logProcessors(
  { logRecordProcessors, logRecordProcessor }: ReservoirSdkOptions,
  sampler: LogSampler | undefined,
): ReservoirSdkOptions['logRecordProcessors'] {
  // It is a copy, because `hearLoggedErrors` adds to it.
  if (!sampler) return logRecordProcessors?.slice();
  const others = logRecordProcessors ?? (logRecordProcessor ? [logRecordProcessor] : []);
  if (others.some((one) => /^(Batch|Simple)LogRecordProcessor/.test(one.constructor.name)))
    warn('logRecordProcessors still export every record. Move their exporter to sampleLogs');
  return [...others, sampler];
}

/** What `OTEL_LOGS_EXPORTER` asks for. The console comes last, since it never asks for a retry. */
function exporterFromEnvironment(): LogRecordExporter | undefined {
  const names = exporterNames('LOGS', 'console');
  const exporters: LogRecordExporter[] = [];
  if (names.includes('otlp')) {
    const protocol = otlpProtocol('LOGS');
    const exporter = stockExporter<LogRecordExporter>(OTLP_PACKAGES[protocol], 'OTLPLogExporter');
    exporters.push(configuredByVariables(exporter, protocol));
  }
  if (names.includes('console'))
    exporters.push(stockExporter('sdk-logs', 'ConsoleLogRecordExporter'));
  const [first, ...others] = exporters;
  return first && others.length > 0 ? withCopies(first, others) : first;
}

/** The private fields of `NodeSDK` and its logger provider that lead to the list of processors. */
interface StartedSdk {
  _loggerProvider?: { _sharedState?: { registeredLogRecordProcessors?: unknown } };
}

/**
 * Lets the reservoir hear of logged errors where logs are not sampled. `NodeSDK` takes a processor
 * only in place of those that the environment asks for, so this one joins their list afterwards.
 * If that list is not found, errors go unheard and nothing else changes.
 */
export function hearLoggedErrors(sdk: NodeSDK, traces: ReservoirSpanProcessor): void {
  const { fates } = checkTraces(traces);
  const listener: LogRecordProcessor & { enabled(): boolean } = {
    // No record is made for its sake alone.
    enabled: () => false,
    onEmit(record) {
      try {
        noteIfError(fates, record);
      } catch {
        // A getter of the logged error threw. That must not reach the application's call to log.
      }
    },
    forceFlush: () => Promise.resolve(),
    shutdown: () => Promise.resolve(),
  };
  const state = (sdk as unknown as StartedSdk)._loggerProvider?._sharedState;
  const processors = state?.registeredLogRecordProcessors;
  if (Array.isArray(processors)) processors.push(listener);
}
