export { AExpJ } from './a-expj.ts';
export { AlgorithmL } from './algorithm-l.ts';
export type { RandomOptions, Reservoir, ReservoirOptions } from './reservoir.ts';
export { seededRandom, type Random } from './seeded-random.ts';
