// What the other workspace packages build on. Not published.
export { attemptExport, type ExportFailure } from './deliver/export-attempt.ts';
export { linkOf, TRACE_LINK, type TraceLink, type TraceObserver } from './link.ts';
export { OWN_METER } from './self-metrics.ts';
export { backgroundTimer, MAX_TIMER_MILLIS, untraced, withDeadline } from './timers.ts';
export { toError, Warnings } from './warnings.ts';
export {
  JOIN_FLEET,
  type FleetMember,
  type FleetTerms,
  type HeldKey,
  type JoinFleet,
  type StratumSummary,
  type Summary,
} from './fleet.ts';
export { MAX_STRATUM_LENGTH } from './select/policy.ts';
export { judge, type Verdict } from './select/verdict.ts';
