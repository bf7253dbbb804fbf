// What the other workspace packages build on. Not published.
export { TRACE_LINK, type TraceLink, type TraceObserver } from './link.ts';
