export type { ReservoirLogProcessorOptions } from './options.ts';
export { ReservoirLogProcessor } from './processor.ts';
