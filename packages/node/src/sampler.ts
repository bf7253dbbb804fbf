import { fail } from '@otel-reservoir/common';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import {
  checkTraces,
  countingSampler,
  recordingSampler,
  type Sampler,
} from '@otel-reservoir/traces/internal';
import { DryRunProcessor } from './dry-run.ts';
import type { ReservoirSdkOptions } from './options.ts';
import { SAMPLER } from './settings/groups.ts';
import type { Settings } from './settings/settings.ts';
import { stockSamplers } from './stock-samplers.ts';
import { warn } from './warn.ts';

/** The sampler of `startReservoirSdk`. Undefined leaves it to the SDK and `OTEL_TRACES_SAMPLER`. */
export function chooseSampler(
  { sampler, headSampler }: ReservoirSdkOptions,
  headSamplerVariable: boolean | undefined,
  settings: Settings,
  processor: ReservoirSpanProcessor,
): Sampler | undefined {
  if (sampler && headSampler) fail('headSampler', 'off when a sampler is given', headSampler);
  if (sampler) return countingSampler(sampler);

  const name = process.env.OTEL_TRACES_SAMPLER;
  const wanted = headSampler ?? headSamplerVariable ?? settings.has('record_first');
  if (wanted) {
    if (name) warn('OTEL_TRACES_SAMPLER is ignored: the head sampler is on');
    const given = wanted === true ? {} : wanted;
    return settings.build(SAMPLER, given, (options) => processor.createSampler(options));
  }

  const { ignoreSampledFlag, recordFirst } = settings.read(SAMPLER);
  if (recordFirst) warn(`${settings.label('record_first')} is ignored: the head sampler is off`);
  if (!name && ignoreSampledFlag === undefined) return defaultSampler(processor);
  const stock = stockSampler(name ?? 'parentbased_always_on', ignoreSampledFlag);
  return stock && countingSampler(stock);
}

/** Records every request, unless `upstreamRatio` says to follow callers as the SDK's default does. */
function defaultSampler(processor: ReservoirSpanProcessor): Sampler | undefined {
  const link = checkTraces(processor);
  if (link.upstreamRatio < 1) return undefined;
  link.adoptUnsampled();
  return recordingSampler;
}

/** The SDK's sampler of this name, if it makes decisions that counts must allow for. */
function stockSampler(name: string, ignoreSampledFlag = false): Sampler | undefined {
  const [, isParentBased, kind] = /^(parentbased_)?(.*)$/s.exec(name)!;
  const ratio = Number(process.env.OTEL_TRACES_SAMPLER_ARG);
  // The SDK reports a bad name or ratio itself.
  if (kind !== 'always_on' && !(kind === 'traceidratio' && ratio >= 0 && ratio <= 1))
    return undefined;
  const stock = stockSamplers();
  const always = new stock.AlwaysOnSampler();
  const root = kind === 'always_on' ? always : new stock.TraceIdRatioBasedSampler(ratio);
  const remoteParentNotSampled = ignoreSampledFlag ? always : undefined;
  return isParentBased ? new stock.ParentBasedSampler({ root, remoteParentNotSampled }) : root;
}

type Entry = Record<string, object | null>;
interface Registry {
  Sampler: Record<string, (registry: Registry, properties: object | null) => Sampler>;
}

/**
 * Gives a configuration file the same defaults. `customize` puts the file's sampler inside the
 * component, which the SDK builds after the file's processors.
 */
export function samplerInFile(processors: readonly ReservoirSpanProcessor[]): {
  customize(file: { tracer_provider?: { sampler?: Entry } }): void;
  component: (registry: Registry, properties: { given?: Entry }) => Sampler | undefined;
} {
  return {
    customize({ tracer_provider: provider }) {
      const given = provider?.sampler;
      // The SDK reports a sampler with no name or several.
      if (provider && (!given || Object.keys(given).length === 1))
        provider.sampler = { reservoir_counted: { given } };
    },
    component(registry, { given }) {
      const [processor] = processors.filter((one) => !(one instanceof DryRunProcessor));
      if (!given) return processor && defaultSampler(processor);
      const [name, properties] = Object.entries(given)[0]!;
      const known = registry.Sampler;
      if (!Object.hasOwn(known, name)) fail('tracer_provider.sampler', 'a known sampler', name);
      const sampler = known[name]!(registry, properties ?? {});
      return processor ? countingSampler(sampler) : sampler;
    },
  };
}
