import { fail } from '@otel-reservoir/common';
import type { ReservoirLogProcessor, ReservoirLogProcessorOptions } from '@otel-reservoir/logs';
import { LogSampler, type LogReport } from '@otel-reservoir/logs/internal';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import { withoutSecrets } from './print/destination.ts';
import { createProcessor } from './processor.ts';
import { fromEnvironment, withTidyEnvironment } from './settings/environment.ts';
import { FLEET, LOGS_IN_FILE, MODE, PROCESSOR, REDIS, SAMPLER } from './settings/groups.ts';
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
  LogRecordProcessor?: Makers<LogRecordProcessor>;
}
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
      settings.warnOfUnknown([PROCESSOR, REDIS, FLEET, MODE]);
      const given = { exporter: createExporter(registry, registry.SpanExporter, exporter) };
      // Other variables give way to the file. To ignore a dry run would drop the user's traces.
      const mode = {
        ...withTidyEnvironment(() => fromEnvironment().read(MODE)),
        ...settings.read(MODE),
      };
      const destination = destinationOf(exporter as object);
      const reportLogs = (): LogReport | undefined => logs?.report();
      const processor = createProcessor(settings, given, { ...mode, destination, reportLogs });
      settings.warnOfUnread([FLEET]);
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
      samplers.set(registry, (traces, dryRun) =>
        settings.build(
          LOGS_IN_FILE,
          {},
          (options) => (made = new LogSampler({ ...options, traces, exporter }, dryRun)),
        ),
      );
      const unsampled = (): LogRecordProcessor => {
        warn('logs are not sampled, because tracer_provider has no reservoir processor');
        return registry.LogRecordProcessor!.batch!(registry as never, { exporter: entry });
      };
      return {
        onEmit: (record) => (made ??= unsampled()).onEmit(record),
        forceFlush: async () => made?.forceFlush(),
        shutdown: async () => made?.shutdown(),
      };
    },
  },
};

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
