/** Why a span that ended was not exported. All but `sampled_out` are losses. */
export type DropReason =
  | 'sampled_out'
  | 'span_limit'
  | 'queue_full'
  | 'rejected'
  | 'too_large'
  | 'retries_exhausted'
  | 'shutdown';

/** The processor's books. Every sampled span that has ended is in exactly one of the span counts. */
export class Counts {
  tracesSeen = 0;
  tracesKept = 0;
  tracesExcluded = 0;
  /** `kept / seen` in the last window that saw a trace. */
  probability: number | undefined;

  spansBuffered = 0;
  spansQueued = 0;
  spansExported = 0;
  readonly spansDropped: Record<DropReason, number> = {
    sampled_out: 0,
    span_limit: 0,
    queue_full: 0,
    rejected: 0,
    too_large: 0,
    retries_exhausted: 0,
    shutdown: 0,
  };
}
