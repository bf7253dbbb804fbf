import { TraceFlags, type SpanContext } from '@opentelemetry/api';

/** A registered symbol, so that all builds of this package see the mark. */
const ADOPTED: unique symbol = Symbol.for('otel-reservoir.adopted');

type Marked = SpanContext & { [ADOPTED]?: true };

/**
 * Lets a span compete that was recorded for an unsampled caller. Its flag stays off, so that every
 * propagator passes the caller's decision on, and stock processors leave the span alone.
 */
export function adopt(span: Marked, parent: SpanContext | undefined): void {
  // Under a sampled parent or none, the flag is off because a processor has dropped the span.
  if (!isSampled(span) && parent && !(parent.traceFlags & TraceFlags.SAMPLED)) span[ADOPTED] = true;
}

/** Whether the span competes for a place. */
export function isSampled(span: Marked): boolean {
  return (span.traceFlags & TraceFlags.SAMPLED) !== 0 || span[ADOPTED] === true;
}
