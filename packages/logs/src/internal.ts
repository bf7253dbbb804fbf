// What the other workspace packages build on. Not published.
export type { LogReport } from './counts.ts';
export { noteIfError } from './logged-error.ts';
export { LOG_OPTIONS } from './options.ts';
export { LogSampler } from './sampler.ts';
export type { LogRecordExporter, LogRecordProcessor, ReadableLogRecord } from './sdk-types.ts';
