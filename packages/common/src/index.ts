// What the other workspace packages build on. Not published.
export * from './check.ts';
export * from './counters.ts';
export * from './export/attempt.ts';
export * from './options.ts';
export * from './timers.ts';
export * from './warnings.ts';
