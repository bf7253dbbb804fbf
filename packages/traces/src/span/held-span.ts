import type {
  Attributes,
  HrTime,
  Link,
  SpanContext,
  SpanKind,
  SpanStatus,
} from '@opentelemetry/api';
import { hrTimeDuration } from '@opentelemetry/core';
import type { ReadableSpan } from './sdk-types.ts';

/**
 * An ended span in one object, where the SDK's takes a dozen. Held spans live long enough for the
 * garbage collector to move them twice, and with a large budget that is most of what they cost.
 */
export class HeldSpan implements ReadableSpan {
  readonly name: string;
  readonly kind: SpanKind;
  readonly parentSpanContext: SpanContext | undefined;
  readonly attributes: Attributes;
  readonly resource: ReadableSpan['resource'];
  readonly instrumentationScope: ReadableSpan['instrumentationScope'];
  readonly #context: SpanContext;
  readonly #code: SpanStatus['code'];
  readonly #startSeconds: number;
  readonly #startNanos: number;
  readonly #endSeconds: number;
  readonly #endNanos: number;

  /** Returns the span itself if it has more than this class keeps. */
  static of(span: ReadableSpan): ReadableSpan {
    const dropped = span.droppedAttributesCount + span.droppedEventsCount + span.droppedLinksCount;
    const plain = span.events.length + span.links.length + dropped === 0 && !span.status.message;
    return plain ? new HeldSpan(span) : span;
  }

  private constructor(span: ReadableSpan) {
    this.name = span.name;
    this.kind = span.kind;
    this.parentSpanContext = span.parentSpanContext;
    this.attributes = span.attributes;
    this.resource = span.resource;
    this.instrumentationScope = span.instrumentationScope;
    this.#context = span.spanContext();
    this.#code = span.status.code;
    this.#startSeconds = unboxed(span.startTime[0]);
    this.#startNanos = unboxed(span.startTime[1]);
    this.#endSeconds = unboxed(span.endTime[0]);
    this.#endNanos = unboxed(span.endTime[1]);
  }

  spanContext(): SpanContext {
    return this.#context;
  }

  get startTime(): HrTime {
    return [this.#startSeconds, this.#startNanos];
  }

  get endTime(): HrTime {
    return [this.#endSeconds, this.#endNanos];
  }

  get duration(): HrTime {
    return hrTimeDuration(this.startTime, this.endTime);
  }

  get status(): SpanStatus {
    return { code: this.#code };
  }

  get events(): ReadableSpan['events'] {
    return [];
  }

  get links(): Link[] {
    return [];
  }

  get ended(): boolean {
    return true;
  }

  get droppedAttributesCount(): number {
    return 0;
  }

  get droppedEventsCount(): number {
    return 0;
  }

  get droppedLinksCount(): number {
    return 0;
  }
}

/** V8 keeps a 32-bit integer in the field itself, and any other number in an object of its own. */
function unboxed(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}
