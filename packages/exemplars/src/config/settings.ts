import {
  checkObject,
  resolveOptions,
  type SettingsOf,
  type Warnings,
} from '@otel-reservoir/common';
import { checkTraces, type TraceFates } from '@otel-reservoir/traces/internal';
import { EXEMPLAR_OPTIONS, type ExemplarMeterProviderOptions as Options } from './options.ts';

/** The provider's options, checked and with their defaults. */
export type Settings = SettingsOf<typeof EXEMPLAR_OPTIONS> &
  Required<Pick<Options, 'random'>> & {
    readonly link: TraceFates | undefined;
    readonly warnings: Warnings;
  };

export function resolveSettings(options: Options, warnings: Warnings): Settings {
  // The stock provider takes these two.
  const {
    resource: _resource,
    sdkMetricsEnabled: _enabled,
    ...own
  } = checkObject('options', options);
  const settings = resolveOptions(EXEMPLAR_OPTIONS, own);
  return {
    ...settings,
    link: settings.traces && checkTraces(settings.traces).fates,
    warnings,
    random: settings.random ?? Math.random,
  };
}
