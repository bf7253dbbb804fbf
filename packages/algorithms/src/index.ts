export { AlgorithmL } from './algorithm-l.ts';
export { AlgorithmR } from './algorithm-r.ts';
export { AlgorithmZ } from './algorithm-z.ts';
export { FisherYates } from './fisher-yates.ts';
export { RandomSort } from './random-sort.ts';
export { WithReplacement } from './with-replacement.ts';

export { AChao } from './a-chao.ts';
export { AChaoJumps } from './a-chao-jumps.ts';
export { AExpJ } from './a-expj.ts';
export { ARes } from './a-res.ts';
export { PrioritySampling } from './priority-sampling.ts';

export { DistinctKeys, type DistinctKeysOptions } from './distinct-keys.ts';
export { SlidingWindow, type SlidingWindowOptions } from './sliding-window.ts';
export { Stratified, type StratifiedOptions, type StratumSample } from './stratified.ts';

export { merge } from './merge.ts';
export { restore } from './restore.ts';
export { sample, sampleAsync, type SampleOptions } from './sample.ts';

export { cryptoRandom } from './crypto-random.ts';
export { seededRandom, type Random } from './seeded-random.ts';

export type { Bounds } from './chernoff.ts';
export type { Entry } from './estimate.ts';
export type { RandomOptions, Reservoir, ReservoirOptions } from './reservoir.ts';
export type { Mergeable, Snapshot } from './snapshot.ts';
