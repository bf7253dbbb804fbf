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
export {
  byAttributes,
  byError,
  byLatency,
  byRoute,
  byService,
  sqrtShare,
} from './policies/strata.ts';
export { weightByDuration, weightByError, type DurationWeightOptions } from './policies/weights.ts';
