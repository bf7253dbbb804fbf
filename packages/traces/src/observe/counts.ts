import { Counters, type Warnings } from '@otel-reservoir/common';
import type { WindowReport } from '../config/options.ts';

const DROP_MESSAGES = {
  sampled_out: undefined,
  span_limit:
    'a trace is cut because it has too many or too large spans. Raise maxSpansPerTrace or maxBufferedBytes to keep more',
  window_budget:
    "a trace is cut, or its late spans are left out, to fit the window's budget. Raise spansPerWindow or bytesPerWindow to keep more",
  hold_limit:
    'spans that were held for the fleet are let go early, so stored traces may lack them. Lower holdMillis, or raise maxBufferedSpans',
  queue_full:
    'the export queue is full, so the oldest traces are lost. Check the receiver, or raise maxQueueSize',
  rejected: 'traces are lost because the exporter refused them for good',
  too_large:
    'a span is lost because the receiver finds it too large. Lower OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT',
  retries_exhausted:
    'traces are lost after failed retries. Check the receiver, or raise maxRetryMillis',
  shutdown: 'traces are lost at shutdown. Check the receiver, or raise flushTimeoutMillis',
};

/** Why a span that ended was not exported. All but `sampled_out` are losses. */
export type DropReason = keyof typeof DROP_MESSAGES;

/** The processor's totals. Every sampled span that has ended is in exactly one of the span counts. */
export class Counts {
  tracesSeen = 0;
  tracesKept = 0;
  tracesExcluded = 0;
  /** `kept / seen` in the last window that saw a trace. */
  probability: number | undefined;
  /** Spans that wait for a decision. */
  spansBuffered = 0;
  /** The heap that they retain. */
  bytesBuffered = 0;
  // Totals of the window reports.
  spansSeen = 0;
  spansKept = 0;
  bytesSeen = 0;
  bytesKept = 0;
  /** Spans exported (`passed`), queued for the exporter (`held`) and dropped (`lost`). */
  readonly spans: Counters<DropReason>;
  #lostBefore: Record<string, number> = {};

  constructor(warnings: Warnings) {
    this.spans = new Counters(DROP_MESSAGES, warnings);
  }

  /** Notes spans that begin to wait for a decision or, with negative amounts, that stop waiting. */
  buffer(spans: number, retained: number): void {
    this.spansBuffered += spans;
    this.bytesBuffered += retained;
  }

  /** Adds a window to the totals, and returns the spans that were lost since the one before. */
  addWindow({ seen, kept, spans, bytes }: Omit<WindowReport, 'lost'>): WindowReport['lost'] {
    if (seen > 0) this.probability = kept / seen;
    this.spansSeen += spans.seen;
    this.spansKept += spans.kept;
    this.bytesSeen += bytes.seen;
    this.bytesKept += bytes.kept;
    const lost = Object.entries(this.spans.lost)
      .map(([reason, total]) => [reason, total - (this.#lostBefore[reason] ?? 0)] as const)
      .filter(([reason, count]) => count > 0 && reason !== 'sampled_out');
    this.#lostBefore = { ...this.spans.lost };
    return Object.fromEntries(lost);
  }
}
