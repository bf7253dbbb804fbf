// What the other workspace packages build on. Not published.
export * from './check.ts';
export * from './counters.ts';
export * from './ending.ts';
export * from './export/attempt.ts';
export * from './export/copies.ts';
export * from './export/failure.ts';
export * from './export/queue.ts';
export * from './export/response.ts';
export type * from './export/rules.ts';
export * from './export/unsupported.ts';
export * from './lifecycle.ts';
export * from './linked-list.ts';
export * from './options.ts';
export * from './parse.ts';
export * from './rules.ts';
export * from './secrets.ts';
export * from './timers.ts';
export * from './warnings.ts';
