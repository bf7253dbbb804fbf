import { checkObject, fail, resolveOptions, type SettingsOf } from '@otel-reservoir/common';
import { TRACE_OPTIONS, type ReservoirSpanProcessorOptions } from './options.ts';

export { JOIN_FLEET } from './options.ts';

/** The options, checked and with their defaults. A change of budget makes a new object. */
export type Settings = SettingsOf<typeof TRACE_OPTIONS>;

export function resolveSettings(options: ReservoirSpanProcessorOptions): Settings {
  if ('export' in checkObject('options', options))
    fail('options', 'an object such as { exporter }', options);
  return resolveOptions(TRACE_OPTIONS, options);
}

/** Whether anything could make one request of a trace fare differently from another. */
export function hasPolicy({ stratify, weight, exclude }: Settings): boolean {
  return stratify !== undefined || weight !== undefined || exclude.length > 0;
}
