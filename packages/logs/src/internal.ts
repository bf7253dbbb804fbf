// What the other workspace packages build on. Not published.
export type { LogReport } from './counts.ts';
export { errorListener } from './error-listener.ts';
export { LOG_OPTIONS } from './options.ts';
export { LogSampler } from './sampler.ts';
export type { LogRecordExporter, LogRecordProcessor, ReadableLogRecord } from './sdk-types.ts';
