import { SpanKind, trace, type SpanContext } from '@opentelemetry/api';
import type { ReadableSpan } from '../model/sdk-types.ts';
import { Part, type TraceRecord } from '../model/trace-record.ts';

/** Says which part of its trace a span belongs to. */
export class PartFinder {
  readonly #splits: boolean;
  /** The spans that are not in their trace's first part. Most traces have none. */
  readonly #others = new WeakMap<SpanContext, Part>();

  /** Without `splits`, nothing could tell two requests apart, and a trace is one part. */
  constructor(splits: boolean) {
    this.#splits = splits;
  }

  /** The part of a span that has started. */
  partOf(record: TraceRecord, context: SpanContext): Part {
    const other = record.hasOtherParts ? this.#others.get(context) : undefined;
    // A part outlives its record if the application keeps one of its spans.
    if (other) other.record = record;
    return other ?? record.first;
  }

  /** The part of a span that starts now, in a trace that has been seen before. It may be a new one. */
  assign(record: TraceRecord, span: ReadableSpan, context: SpanContext): Part {
    if (!this.#splits) return record.first;
    const part = this.#continued(record, span) ?? new Part(record, context);
    if (part !== record.first) {
      record.hasOtherParts = true;
      this.#others.set(context, part);
    }
    return part;
  }

  #continued(
    record: TraceRecord,
    { parentSpanContext: parent, kind }: ReadableSpan,
  ): Part | undefined {
    if (!parent) return undefined;
    if (!parent.isRemote) {
      const part = this.partOf(record, parent);
      const isEntry = kind === SpanKind.SERVER || kind === SpanKind.CONSUMER;
      return isEntry && part.rootEnded && (part.candidate || !part.list) ? undefined : part;
    }
    // A framework that reads `traceparent` again makes its server span a sibling of the HTTP server's.
    const active = trace.getActiveSpan();
    if (kind !== SpanKind.SERVER || !active?.isRecording()) return undefined;
    const context = active.spanContext();
    if (context.traceId !== record.traceId) return undefined;
    const part = this.partOf(record, context);
    return part.callerSpanId === parent.spanId ? part : undefined;
  }
}
