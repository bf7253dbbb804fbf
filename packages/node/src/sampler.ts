import { fail } from '@otel-reservoir/common';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import { checkTraces } from '@otel-reservoir/traces/internal';
import type { ReservoirSdkOptions } from './options.ts';
import { SAMPLER } from './settings/groups.ts';
import type { Settings } from './settings/settings.ts';
import { warn } from './warn.ts';

/**
 * The head sampler if it is asked for, or else our form of the SDK's default sampler. Undefined
 * leaves the choice to `OTEL_TRACES_SAMPLER`.
 */
export function chooseSampler(
  { sampler, headSampler, reservoir }: ReservoirSdkOptions,
  headSamplerVariable: boolean | undefined,
  settings: Settings,
  processor: ReservoirSpanProcessor,
): ReservoirSdkOptions['sampler'] {
  if (sampler && headSampler) fail('headSampler', 'off when a sampler is given', headSampler);
  if (sampler) return sampler;

  const standard = process.env.OTEL_TRACES_SAMPLER;
  const wanted = headSampler ?? headSamplerVariable ?? settings.has('record_first');
  if (wanted) {
    if (standard) warn('OTEL_TRACES_SAMPLER is ignored: the head sampler is on');
    const given = wanted === true ? {} : wanted;
    return settings.build(SAMPLER, given, (options) => processor.createSampler(options));
  }

  const ignoreSampledFlag = settings.read(SAMPLER).ignoreSampledFlag ?? false;
  if (!standard || standard === 'parentbased_always_on')
    return checkTraces(processor).createParentSampler(ignoreSampledFlag);
  if (ignoreSampledFlag)
    warn(`${settings.label('ignore_sampled_flag')} is ignored: OTEL_TRACES_SAMPLER is set`);

  // The ratio is not taken over unasked: it does not hold for traces that a caller has sampled.
  const thinned =
    standard?.endsWith('traceidratio') && Number(process.env.OTEL_TRACES_SAMPLER_ARG) < 1;
  if (thinned && reservoir?.upstreamRatio === undefined && !settings.has('upstream_ratio')) {
    warn(
      `counts leave out what OTEL_TRACES_SAMPLER drops. Unset it, or set ${settings.label('upstream_ratio')} to its ratio`,
    );
  }
  return undefined;
}
