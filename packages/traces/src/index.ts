export type {
  BudgetOptions,
  Fleet,
  ReservoirSpanProcessorOptions,
  SamplerOptions,
  StratumReport,
  WindowReport,
} from './config/options.ts';
export type { NameOptions, Share, Stratify, Trace, Weight } from './policy/types.ts';
export { ReservoirSpanProcessor } from './processor.ts';
export { byAttributes } from './policy/attributes.ts';
export { autoStrata } from './policy/auto.ts';
export { byRoute } from './policy/route.ts';
export { byError, byLatency, byService, sqrtShare } from './policy/strata.ts';
export { weightByDuration, weightByError, type DurationWeightOptions } from './policy/weights.ts';
