// What the other workspace packages build on. Not published.
export { linkOf, TRACE_LINK, type TraceLink, type TraceObserver } from './link.ts';
export { backgroundTimer, MAX_TIMER_MILLIS, untraced, withDeadline } from './timers.ts';
export { toError, Warnings } from './warnings.ts';
