// What the other workspace packages build on. Not published.
export { COSTS, KEYS, mapBudget, type Budget } from './config/budget.ts';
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
export { decide } from './budget/decide.ts';
export type * from './budget/summary.ts';
export { groupBy, sum } from './config/lists.ts';
export type { Wants } from './sampler/flush.ts';
export { NAME_OPTIONS } from './policy/types.ts';
