export type {
  BudgetOptions,
  Fleet,
  ReservoirSpanProcessorOptions,
  SamplerOptions,
  Share,
  Stratify,
  StratumReport,
  Trace,
  Weight,
  WindowReport,
} from './model/options.ts';
export { ReservoirSpanProcessor } from './processor.ts';
export { byAttributes } from './policies/attributes.ts';
export { byRoute } from './policies/route.ts';
export { byError, byLatency, byService, sqrtShare } from './policies/strata.ts';
export { weightByDuration, weightByError, type DurationWeightOptions } from './policies/weights.ts';
