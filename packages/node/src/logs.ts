import { checkObject, fail, withCopies } from '@otel-reservoir/common';
import type { ReservoirLogProcessorOptions } from '@otel-reservoir/logs';
import { errorListener, LogSampler, type LogRecordExporter } from '@otel-reservoir/logs/internal';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import { holdsExporter } from './exporting.ts';
import type { ReservoirSdkOptions } from './options.ts';
import { exporterNames, otlpProtocol, stockOtlp } from './otlp.ts';
import { loadPeer, SDK_NODE, stockExporter } from './peers.ts';
import { LOGS, type Mode } from './settings/groups.ts';
import type { Settings } from './settings/settings.ts';
import { warn } from './warn.ts';

interface Wiring extends Mode {
  /** What the variable says. */
  readonly sampleLogs: boolean | undefined;
  readonly settings: Settings;
  readonly traces: ReservoirSpanProcessor | undefined;
  readonly selfObsMeterProvider: ReservoirLogProcessorOptions['selfObsMeterProvider'];
}

interface Logs {
  /** The list for `NodeSDK`. Without one, it follows `OTEL_LOGS_EXPORTER` itself. */
  readonly processors?: ReservoirSdkOptions['logRecordProcessors'];
  readonly ours?: LogSampler;
}

/**
 * Our processor takes the place of the one that `NodeSDK` would make, and so sends its records at exit
 * too. As there, processors in the options replace it, unless logs are to be sampled.
 */
export function createLogs(options: ReservoirSdkOptions, wiring: Wiring): Logs {
  const { settings, traces, selfObsMeterProvider, dryRun, log = 'none' } = wiring;
  const { logRecordProcessor: one, logRecordProcessors: theirs = one && [one] } = options;
  const sampling = samplingOf(options, theirs, wiring);
  // A bundle may hold the stock exporters where only `NodeSDK` can reach them.
  if (!sampling && !theirs && !loadPeer('@opentelemetry/sdk-logs', SDK_NODE)) return {};
  const exporter =
    sampling || !theirs ? (sampling?.exporter ?? exporterFromEnvironment()) : undefined;
  const followed = sampling && exporter && traces;
  const given = { selfObsMeterProvider, ...sampling, traces: followed };
  const ours =
    exporter && settings.build(LOGS, { ...given, exporter }, (all) => new LogSampler(all, dryRun));
  if (sampling && !traces) warn('logs are not sampled, because no traces are exported');
  if (followed && log !== 'none' && !dryRun)
    warn('quiet log records are sent only with a stored trace');

  const processors = [...(theirs ?? []), ...(ours ? [ours] : [])];
  // Only these two options hear of a logged error, so no provider is registered without one of them.
  const isSet = (name: 'stratify' | 'weight'): unknown =>
    options.reservoir?.[name] ?? settings.has(name);
  if (traces && !followed && (isSet('stratify') || isSet('weight')))
    processors.push(errorListener([traces], processors.length === 0));
  return { processors: processors.length > 0 ? processors : theirs, ours };
}

/** The options for sampling logs, or undefined if they are not to be sampled. */
function samplingOf(
  { sampleLogs: inCode }: ReservoirSdkOptions,
  theirs: ReservoirSdkOptions['logRecordProcessors'],
  { settings, sampleLogs: variable }: Wiring,
): Partial<ReservoirLogProcessorOptions> | undefined {
  const [name, below] = [settings.label('sample_logs'), 'logs_sample_below'];
  // An empty list turns logs off, and no variable turns them on again.
  if (!(inCode ?? (variable && theirs?.length !== 0))) {
    if (settings.has(below)) warn(`${settings.label(below)} is ignored: it needs ${name}`);
    return undefined;
  }
  const chosen = !inCode || inCode === true ? {} : checkObject('sampleLogs', inCode);
  if (!holdsExporter(theirs ?? [])) return chosen;
  // Their exporter may redact, and the default one would send every record a second time.
  const remedy = 'Move their exporter to sampleLogs.exporter';
  if (!inCode)
    return void warn(`${name} is ignored: logRecordProcessors export already. ${remedy}`);
  if (!chosen.exporter)
    fail('sampleLogs.exporter', 'given in place of a processor that exports', undefined);
  warn(`logRecordProcessors still export every record. ${remedy}`);
  return chosen;
}

/** What `OTEL_LOGS_EXPORTER` asks for. The console comes last, since it never asks for a retry. */
function exporterFromEnvironment(): LogRecordExporter | undefined {
  const names = exporterNames('LOGS', 'console');
  const exporters: LogRecordExporter[] = [];
  if (names.includes('otlp')) exporters.push(stockOtlp('logs', otlpProtocol('LOGS')));
  if (names.includes('console'))
    exporters.push(stockExporter('sdk-logs', 'ConsoleLogRecordExporter'));
  return withCopies(exporters);
}
