// What the other workspace packages build on. Not published.
export { COSTS, mapBudget, type Budget, type Cost, type Size } from './model/budget.ts';
export * from './model/fleet.ts';
export * from './model/link.ts';
export * from './model/trace-news.ts';
export { hasGlobalProvider, warnOfOtherProvider } from './observe/other-provider.ts';
export { cached } from './policy/names.ts';
export { budgetFit, cutsOf } from './select/budget-fit.ts';
export { MAX_STRATUM_LENGTH } from './select/policy.ts';
export { EXTRA_STRATA, FAILURE_OVERFLOW_STRATUM } from './select/stratum-names.ts';
export { judge } from './select/verdict.ts';
