import { fail } from '@otel-reservoir/common';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import { withoutSecrets } from './print/destination.ts';
import { createProcessor } from './processor.ts';
import { fromEnvironment, withTidyEnvironment } from './settings/environment.ts';
import { FLEET, MODE, PROCESSOR, REDIS, SAMPLER } from './settings/groups.ts';
import { Settings } from './settings/settings.ts';
import type { SpanExporter } from './span-exporter.ts';

// SDK 2.x has no `ComponentProviderRegistry`, so the part that is used here is restated by shape.
type Properties = Record<string, unknown>;
interface Registry {
  SpanExporter?: Record<string, (registry: never, properties: Properties) => SpanExporter>;
}
type Providers<Component> = {
  readonly reservoir: (registry: Registry, properties: Properties) => Component;
};

/** The SDK makes a file's processors before its sampler, and hands both the same registry. */
const processors = new WeakMap<Registry, ReservoirSpanProcessor>();

/**
 * A span processor and a sampler, both named `reservoir`, for declarative configuration on SDK 3.x.
 * Pass it to `startNodeSdk` in `componentProviderRegistries`.
 */
export const reservoirComponents: {
  readonly SpanProcessor: Providers<ReservoirSpanProcessor>;
  readonly Sampler: Providers<ReturnType<ReservoirSpanProcessor['createSampler']>>;
} = {
  SpanProcessor: {
    reservoir(registry, { exporter, ...properties }) {
      const settings = fromProperties(properties);
      settings.warnOfUnknown([PROCESSOR, REDIS, FLEET, MODE]);
      const given = { exporter: createExporter(registry, exporter) };
      // Other variables give way to the file. To ignore a dry run would drop the user's traces.
      const mode = {
        ...withTidyEnvironment(() => fromEnvironment().read(MODE)),
        ...settings.read(MODE),
      };
      const destination = destinationOf(exporter as object);
      const processor = createProcessor(settings, given, { ...mode, destination });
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
};

/** Values take the same forms as in variables, and a sequence stands for a list. */
function fromProperties(properties: Properties): Settings {
  const text = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(text).join(',');
    return typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value);
  };
  const entries = Object.entries(properties).map(([key, value]) => [key, text(value)] as const);
  return new Settings(entries, (key) => `reservoir.${key} in the configuration file`);
}

function destinationOf(exporter: object): string {
  const [name, properties] = Object.entries(exporter)[0] as [string, Properties | null];
  const endpoint = properties?.endpoint;
  return typeof endpoint === 'string' ? `${withoutSecrets(endpoint)} (${name})` : name;
}

function createExporter(registry: Registry, exporter: unknown): SpanExporter {
  const known = registry.SpanExporter ?? {};
  const [entry, ...more] = Object.entries(Object(exporter) as Record<string, Properties | null>);
  if (!entry || more.length > 0 || !Object.hasOwn(known, entry[0])) {
    const rule = `a map with one of the keys ${Object.keys(known).join(', ')}`;
    fail('reservoir.exporter', rule, more.length === 0 && entry ? entry[0] : exporter);
  }
  return known[entry[0]]!(registry as never, entry[1] ?? {});
}
