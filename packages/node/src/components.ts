import { fail } from '@otel-reservoir/common';
import type { ReservoirLogProcessor, ReservoirLogProcessorOptions } from '@otel-reservoir/logs';
import { errorListener, LogSampler, type LogReport } from '@otel-reservoir/logs/internal';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import { withoutSecrets } from './print/destination.ts';
import { createProcessor } from './processor.ts';
import { fromEnvironment, withTidyEnvironment } from './settings/environment.ts';
import { FLEET, LOGS_IN_FILE, MODE, NAMES, PROCESSOR, REDIS, SAMPLER } from './settings/groups.ts';
import { Settings } from './settings/settings.ts';
import type { SpanExporter } from './span-exporter.ts';
import { warn } from './warn.ts';

// SDK 2.x has no `ComponentProviderRegistry`, so the part that is used here is restated by shape.
type Properties = Record<string, unknown>;
type LogRecordExporter = ReservoirLogProcessorOptions['exporter'];
type LogRecordProcessor = Pick<ReservoirLogProcessor, keyof ReservoirLogProcessor>;
type Makers<Component> = Record<string, (registry: never, properties: Properties) => Component>;
interface Registry {
  SpanExporter?: Makers<SpanExporter>;
  LogRecordExporter?: Makers<LogRecordExporter>;
}
type Entry = Partial<Record<string, Properties | null>>;
type File = Partial<Record<'tracer_provider' | 'logger_provider', { processors?: Entry[] }>>;
type Providers<Component> = {
  readonly reservoir: (registry: Registry, properties: Properties) => Component;
};

/** The SDK makes a file's processors before its sampler, and hands both the same registry. */
const processors = new WeakMap<Registry, ReservoirSpanProcessor>();
/** It makes the log processors first of all, so ours is finished when the span processor is made. */
const samplers = new WeakMap<
  Registry,
  (traces: ReservoirSpanProcessor, dryRun?: boolean) => LogSampler
>();

/**
 * A span processor, a sampler and a log record processor, all named `reservoir`, for declarative
 * configuration on SDK 3.x. Pass it to `startNodeSdk` in `componentProviderRegistries`.
 */
export const reservoirComponents: {
  readonly SpanProcessor: Providers<ReservoirSpanProcessor>;
  readonly Sampler: Providers<ReturnType<ReservoirSpanProcessor['createSampler']>>;
  readonly LogRecordProcessor: Providers<LogRecordProcessor>;
} = {
  SpanProcessor: {
    reservoir(registry, { exporter, ...properties }) {
      const settings = fromProperties(properties);
      settings.warnOfUnknown([PROCESSOR, NAMES, REDIS, FLEET, MODE]);
      const given = { exporter: createExporter(registry, registry.SpanExporter, exporter) };
      // Other variables give way to the file. To ignore a dry run would drop the user's traces.
      const mode = {
        ...withTidyEnvironment(() => fromEnvironment().read(MODE)),
        ...settings.read(MODE),
      };
      const destination = destinationOf(exporter as object);
      const reportLogs = (): LogReport | undefined => logs?.report();
      const processor = createProcessor(settings, given, { ...mode, destination, reportLogs });
      settings.warnOfUnread([NAMES, FLEET]);
      const logs = samplers.get(registry)?.(processor, mode.dryRun);
      samplers.delete(registry);
      processors.set(registry, processor);
      return processor;
    },
  },
  Sampler: {
    reservoir(registry, properties) {
      const processor = processors.get(registry);
      if (!processor) throw new Error('the reservoir sampler needs a reservoir processor');
      const settings = fromProperties(properties);
      settings.warnOfUnknown([SAMPLER]);
      return settings.build(SAMPLER, {}, (options) => processor.createSampler(options));
    },
  },
  LogRecordProcessor: {
    reservoir(registry, { exporter: entry, ...properties }) {
      if (samplers.has(registry)) throw new Error('only one log processor can be a reservoir');
      const settings = fromProperties(properties);
      settings.warnOfUnknown([LOGS_IN_FILE]);
      const exporter = createExporter(registry, registry.LogRecordExporter, entry);
      let made: LogRecordProcessor | undefined;
      const make = (traces?: ReservoirSpanProcessor, dryRun?: boolean): LogSampler =>
        settings.build(
          LOGS_IN_FILE,
          { traces, exporter },
          (all) => (made = new LogSampler(all, dryRun)),
        );
      samplers.set(registry, make);
      const unsampled = (): LogRecordProcessor => {
        warn('logs are not sampled, because tracer_provider has no reservoir processor');
        return make();
      };
      return {
        onEmit: (record, context) => (made ?? unsampled()).onEmit(record, context),
        forceFlush: async () => made?.forceFlush(),
        shutdown: async () => made?.shutdown(),
      };
    },
  },
};

/**
 * For the preload. Ours stands in for each `batch` log processor of the file, so that its records
 * leave at exit too, and the span processors hear of logged errors whether logs are exported or not.
 */
export function logsInFile(traces: readonly ReservoirSpanProcessor[]): {
  customize(file: File): void;
  components: Record<string, (registry: Registry, properties: Properties) => LogRecordProcessor>;
} {
  return {
    customize(file) {
      const given = file.logger_provider?.processors ?? [];
      const processors = given.map(({ batch, ...rest }) =>
        batch ? { reservoir_batch: batch, ...rest } : rest,
      );
      const listens = file.tracer_provider?.processors?.some(
        ({ reservoir }) => reservoir?.stratify ?? reservoir?.weight,
      );
      if (listens && given.every((one) => !('reservoir' in one)))
        processors.push({ reservoir_errors: { isAlone: given.length === 0 } });
      if (processors.length > 0) file.logger_provider = { ...file.logger_provider, processors };
    },
    components: {
      reservoir_batch: (registry, properties) =>
        new LogSampler({
          exporter: createExporter(registry, registry.LogRecordExporter, properties.exporter),
          scheduledDelayMillis: (properties.schedule_delay ?? undefined) as number,
          maxExportBatchSize: (properties.max_export_batch_size ?? undefined) as number,
          exportTimeoutMillis: (properties.export_timeout || undefined) as number,
        }),
      reservoir_errors: (_, { isAlone }) => errorListener(traces, isAlone as boolean),
    },
  };
}

/** Values take the same forms as in variables, and a sequence stands for a list. */
function fromProperties(properties: Properties): Settings {
  const text = (value: unknown): string =>
    typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value);
  const entries = Object.entries(properties).map(([key, value]) => [key, text(value)] as const);
  return new Settings({ entries, label: (key) => `reservoir.${key} in the configuration file` });
}

function destinationOf(exporter: object): string {
  const [name, properties] = Object.entries(exporter)[0] as [string, Properties | null];
  const endpoint = properties?.endpoint;
  return typeof endpoint === 'string' ? `${withoutSecrets(endpoint)} (${name})` : name;
}

function createExporter<Exporter>(
  registry: Registry,
  known: Makers<Exporter> = {},
  exporter: unknown,
): Exporter {
  const [entry, ...more] = Object.entries(Object(exporter) as Record<string, Properties | null>);
  if (!entry || more.length > 0 || !Object.hasOwn(known, entry[0])) {
    const rule = `a map with one of the keys ${Object.keys(known).join(', ')}`;
    fail('reservoir.exporter', rule, more.length === 0 && entry ? entry[0] : exporter);
  }
  return known[entry[0]]!(registry as never, entry[1] ?? {});
}
