import { SpanStatusCode, type SpanContext } from '@opentelemetry/api';
import type { Warnings } from '@otel-reservoir/common';
import type { Counts, DropReason } from '../model/counts.ts';
import type { Trace } from '../model/options.ts';
import type { ReadableSpan } from '../model/sdk-types.ts';
import type { Settings } from '../config/settings.ts';
import { TraceRecord, type Decision } from '../model/trace-record.ts';
import type { WindowClock } from '../model/window-clock.ts';
import { RecordList } from './record-list.ts';
import { TraceTable } from './trace-table.ts';

/** Shared by all decided traces, which buffer nothing. */
const NO_SPANS: ReadableSpan[] = [];

export interface AssemblerOutputs {
  /** A trace is ready to compete. The answer comes through `keep` or `drop`. */
  offer(record: TraceRecord, trace: Trace): void;
  /** Held traces must give way until no more than this many spans are buffered. */
  shed(maxSpans: number): void;
  /** Spans of a kept trace. `late` ones ended after the decision. */
  deliver(record: TraceRecord, spans: ReadableSpan[], late: boolean): void;
  /** A trace will export nothing more. May be said twice. */
  gone(record: TraceRecord): void;
}

/** Gathers spans into traces, offers each trace once, and makes every span follow the answer. */
export class Assembler {
  readonly table: TraceTable;
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #clock: WindowClock;
  readonly #outputs: AssemblerOutputs;
  readonly #open = new RecordList();
  /** The part of `spansBuffered` that is in open traces. */
  #spansInOpen = 0;

  constructor(
    settings: Settings,
    counts: Counts,
    warnings: Warnings,
    clock: WindowClock,
    outputs: AssemblerOutputs,
  ) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#clock = clock;
    this.#outputs = outputs;
    this.table = new TraceTable(settings, (record) => outputs.gone(record));
  }

  start(span: ReadableSpan, context: SpanContext): void {
    const known = this.table.find(context.traceId);
    if (known?.openSpans === 0 && this.table.outlivedRivals(known)) {
      this.#warnings.warn(
        'maxRememberedTraces',
        'spans return after their dropped traces are forgotten, so they can be counted twice. Raise maxRememberedTraces',
      );
    }
    const record = known ?? this.#begin(span, context);
    if (record) record.openSpans++;
  }

  end(span: ReadableSpan, context: SpanContext): void {
    const record = this.table.find(context.traceId) ?? this.#begin(span, context);
    if (!record) {
      this.#counts.spans.lost.sampled_out++;
      return;
    }
    // A trace belongs to the window in which it finishes, even if that window's timer is overdue.
    if (record.state === 'open' && record.openSpans === 1) this.#clock.poll();
    if (record.openSpans > 0) record.openSpans--;
    if (record.straggling && record.openSpans === 0) this.table.startTerm(record);

    if (record.state === 'dropped') {
      this.#counts.spans.lost.sampled_out++;
      if (record.openSpans === 0) this.table.drained(record);
    } else if (this.#accepts(record, span, context)) {
      if (record.state === 'kept') return this.#outputs.deliver(record, [span], true);
      record.spans.push(span);
      this.#counts.spansBuffered++;
      if (record.state === 'open') this.#spansInOpen++;
    }
    if (record.state === 'open' && record.openSpans === 0) this.#offer(record);
    if (this.#counts.spansBuffered > this.#settings.maxBufferedSpans) this.#relieveBuffer();
  }

  /** Offers the traces that should wait no longer: those whose root has ended, and old ones. */
  offerOverdue(now: number, maxAgeMillis: number = this.#settings.maxTraceAgeMillis): void {
    for (const record of this.#open.toArray()) {
      const overdue = record.rootEnded || now - record.since >= maxAgeMillis;
      if (overdue && record.spans.length > 0) this.#offer(record);
    }
  }

  /** Offers all that has ended, and forgets the other open traces. */
  offerAll(): void {
    for (const record of this.#open.toArray()) this.#release(record);
  }

  keep(record: TraceRecord, decision: Decision, now: number): void {
    record.state = 'kept';
    record.decision = decision;
    this.table.rememberKept(record, now);
    this.#outputs.deliver(record, this.#takeSpans(record), false);
  }

  drop(record: TraceRecord, reason: DropReason): void {
    record.state = 'dropped';
    this.#counts.spans.lost[reason] += this.#takeSpans(record).length;
    this.#outputs.gone(record);
    this.table.rememberDropped(record);
  }

  /** The first span of an unknown trace is its local root, whatever its parent claims. */
  #begin(root: ReadableSpan, context: SpanContext): TraceRecord | undefined {
    if (this.table.wasDropped(context.traceId)) return undefined;
    const record = new TraceRecord(root, context, this.#clock.poll());
    if (this.#open.size >= this.#settings.maxOpenTraces) {
      this.#warnings.warn(
        'maxOpenTraces',
        `more than ${this.#open.size} traces are open, so the oldest are judged unfinished. Look for spans that never end, or raise maxOpenTraces`,
      );
      this.#release(this.#open.first!);
    }
    this.table.add(record);
    this.#open.push(record);
    return record;
  }

  /** Notes what the span says of its trace, and whether the trace has room for it. */
  #accepts(record: TraceRecord, span: ReadableSpan, context: SpanContext): boolean {
    const limit = this.#settings.maxSpansPerTrace;
    if (span.status.code === SpanStatusCode.ERROR) record.hasError = true;
    const { rootContext } = record;
    if (!record.rootEnded && (context === rootContext || context.spanId === rootContext.spanId)) {
      record.rootEnded = true;
    } else if (record.acceptedSpans + (record.rootEnded ? 0 : 1) >= limit) {
      record.truncated = true;
      this.#counts.spans.lost.span_limit++;
      this.#warnings.warn(
        'maxSpansPerTrace',
        `a trace was cut at ${limit} spans. Raise maxSpansPerTrace to keep more`,
      );
      return false;
    }
    // The earlier spans of a kept trace have left, so the last that fits must carry the mark.
    if (++record.acceptedSpans === limit && record.state === 'kept') record.truncated = true;
    return true;
  }

  /** With no span ended, nothing is lost by forgetting: the trace begins anew when one does. */
  #release(record: TraceRecord): void {
    if (record.spans.length > 0) return this.#offer(record);
    if (record.state !== 'open') return;
    this.#open.remove(record);
    this.table.forget(record);
  }

  #offer(record: TraceRecord): void {
    const { root, spans, hasError } = record;
    if (!root) return;
    this.#open.remove(record);
    this.#spansInOpen -= spans.length;
    record.state = 'held';
    this.table.startTerm(record);
    record.root = undefined;
    const durationMillis = record.rootEnded
      ? root.duration[0] * 1e3 + root.duration[1] / 1e6
      : performance.now() - record.since;
    this.#outputs.offer(record, { root, spans, hasError, durationMillis });
  }

  #takeSpans(record: TraceRecord): ReadableSpan[] {
    const { spans } = record;
    record.spans = NO_SPANS;
    this.#counts.spansBuffered -= spans.length;
    return spans;
  }

  /** Both steps free more than is needed, so that their scans are rare. */
  #relieveBuffer(): void {
    const limit = this.#settings.maxBufferedSpans;
    this.#warnings.warn(
      'maxBufferedSpans',
      `more than ${limit} spans wait for a decision, so traces are judged early or fewer are kept. Counts stay right. Raise maxBufferedSpans or lower maxSpansPerTrace`,
    );
    if (this.#spansInOpen > limit / 2) {
      for (const record of this.#open.toArray()) {
        if (this.#spansInOpen <= limit / 4) break;
        if (record.spans.length > 0) this.#offer(record);
      }
    }
    if (this.#counts.spansBuffered > limit) this.#outputs.shed(Math.ceil(0.95 * limit));
  }
}
