// What the other workspace packages build on. Not published.
export * from './model/fleet.ts';
export * from './model/link.ts';
export { MAX_STRATUM_LENGTH } from './select/policy.ts';
export { judge } from './select/verdict.ts';
