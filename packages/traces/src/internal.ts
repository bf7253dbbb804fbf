// What the other workspace packages build on. Not published.
export { COSTS, mapBudget, type Budget, type Cost, type Size } from './config/budget.ts';
export { MAX_STRATUM_LENGTH } from './config/callbacks.ts';
export { SAMPLER_OPTIONS, TRACE_OPTIONS } from './config/options.ts';
export { TERMS } from './config/policies.ts';
export { JOIN_FLEET } from './config/settings.ts';
export * from './fleet/protocol.ts';
export { countingSampler } from './head/counting-sampler.ts';
export { recordingSampler } from './head/recording-sampler.ts';
export * from './observe/link.ts';
export { hasGlobalProvider, warnOfOtherProvider } from './observe/other-provider.ts';
export type { Sampler } from './span/sdk-types.ts';
export { isSampled } from './tracestate/sampled.ts';
export { spanProcessor } from './observe/processor-option.ts';
export { NAME_OPTIONS } from './policy/types.ts';
export { itemsOf, sum } from './window/cost-fit.ts';
export { placementOf, PRIORITY_PLACEMENT } from './window/placement.ts';
export { EXTRA_STRATA, FAILURE_OVERFLOW_STRATUM, standingOf } from './window/stratum-names.ts';
export { decide, trimTo, type Contest, type Entrant, type Verdict } from './window/verdict.ts';
