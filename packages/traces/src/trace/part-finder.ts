import { SpanKind, trace, type SpanContext } from '@opentelemetry/api';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { Part, type TraceRecord } from './record.ts';

/** How many server spans without a route are remembered, or up to twice that. */
const MAX_WITHOUT_ROUTE = 1000;

interface WithoutRoute {
  readonly part: Part;
  readonly scope: ReadableSpan['instrumentationScope'];
}

/** Says which part of its trace a span belongs to. */
export class PartFinder {
  readonly #splits: boolean;
  /** The spans that are not in their trace's first part. Most traces have none. */
  readonly #others = new WeakMap<SpanContext, Part>();
  /** By span ID, the latest HTTP server spans that ended without a route. */
  #recent = new Map<string, WithoutRoute>();
  #older = new Map<string, WithoutRoute>();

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

  /**
   * Notes a server span that has ended. Next.js ends one without a route after its middleware, and
   * passes that span's ID to the route's span in a header, as if to another process.
   */
  serverEnded(part: Part, span: ReadableSpan, { spanId }: SpanContext): void {
    if (!this.#splits || !lacksRoute(span)) return;
    if (this.#recent.size >= MAX_WITHOUT_ROUTE)
      [this.#recent, this.#older] = [new Map<string, WithoutRoute>(), this.#recent];
    this.#recent.set(spanId, { part, scope: span.instrumentationScope });
  }

  #continued(record: TraceRecord, span: ReadableSpan): Part | undefined {
    const { parentSpanContext: parent, kind } = span;
    if (!parent) return undefined;
    if (!parent.isRemote) {
      const part = this.partOf(record, parent);
      const isEntry = kind === SpanKind.SERVER || kind === SpanKind.CONSUMER;
      return isEntry && isOver(part) ? undefined : part;
    }
    if (kind !== SpanKind.SERVER) return undefined;
    const before = this.#recent.get(parent.spanId) ?? this.#older.get(parent.spanId);
    if (before?.part.record === record && before.scope === span.instrumentationScope)
      return isOver(before.part) ? undefined : before.part;

    // A framework that reads `traceparent` again makes its server span a sibling of the HTTP server's.
    const active = trace.getActiveSpan();
    if (!active?.isRecording()) return undefined;
    const context = active.spanContext();
    if (context.traceId !== record.traceId) return undefined;
    const part = this.partOf(record, context);
    return part.callerSpanId === parent.spanId ? part : undefined;
  }
}

/** Whether a server span could have had a route, and has none. */
export function lacksRoute({ attributes }: ReadableSpan): boolean {
  return attributes['http.route'] === undefined && attributes['rpc.method'] === undefined;
}

function isOver(part: Part): boolean {
  return part.rootEnded && (part.candidate !== undefined || !part.list);
}
