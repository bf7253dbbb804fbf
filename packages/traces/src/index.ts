export type {
  Fleet,
  ReservoirSpanProcessorOptions,
  SamplerOptions,
  Share,
  Stratify,
  StratumReport,
  Trace,
  Weight,
  WindowReport,
} from './options.ts';
export { ReservoirSpanProcessor } from './processor.ts';
export { byAttributes, byError, byLatency, byRoute, byService, sqrtShare } from './strata.ts';
export { weightByDuration, weightByError, type DurationWeightOptions } from './weights.ts';
