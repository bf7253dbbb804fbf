import type { Attributes, AttributeValue, SpanContext } from '@opentelemetry/api';
import { withMarksOf } from '@otel-reservoir/common';
import type { ReadableSpan } from './sdk-types.ts';

// What is left of a span that is too large.
const MAX_TEXT_LENGTH = 256;
const MAX_ITEMS = 8;

/** The span with another context and attributes. Other processors share the original. */
export function view(
  span: ReadableSpan,
  context: SpanContext,
  attributes: Attributes,
): ReadableSpan {
  return withMarksOf(span, {
    name: span.name,
    kind: span.kind,
    spanContext: () => context,
    parentSpanContext: span.parentSpanContext,
    startTime: span.startTime,
    endTime: span.endTime,
    duration: span.duration,
    ended: span.ended,
    status: span.status,
    attributes,
    links: span.links,
    events: span.events,
    resource: span.resource,
    instrumentationScope: span.instrumentationScope,
    droppedAttributesCount: span.droppedAttributesCount,
    droppedEventsCount: span.droppedEventsCount,
    droppedLinksCount: span.droppedLinksCount,
  });
}

/** A copy with short texts, and only its last few events and links. It retains none of the rest. */
export function shortened(span: ReadableSpan): ReadableSpan {
  const events = span.events.slice(-MAX_ITEMS).map(withShortAttributes);
  const links = span.links.slice(-MAX_ITEMS).map(withShortAttributes);
  const { code, message } = span.status;
  return {
    ...view(span, span.spanContext(), withShortAttributes(span).attributes),
    name: shortText(span.name),
    status: { code, message: message && shortText(message) },
    events,
    links,
    droppedEventsCount: span.droppedEventsCount + span.events.length - events.length,
    droppedLinksCount: span.droppedLinksCount + span.links.length - links.length,
  };
}

/** The same for a span that is ending. It is copied only once the processors after ours have changed it. */
export function shortenedLater(span: ReadableSpan): ReadableSpan {
  const state: { span?: ReadableSpan; copy?: ReadableSpan } = { span };
  queueMicrotask(() => {
    state.copy = shortened(state.span!);
    state.span = undefined;
  });
  const current = (): ReadableSpan => state.copy ?? shortened(state.span!);
  return new Proxy({} as ReadableSpan, {
    get: (_, field: keyof ReadableSpan) => current()[field],
    ownKeys: () => Reflect.ownKeys(current()),
  });
}

function withShortAttributes<T extends { attributes?: Attributes }>(owner: T): T {
  const entries = Object.entries(owner.attributes ?? {});
  const attributes = Object.fromEntries(entries.map(([key, value]) => [key, shortValue(value)]));
  return { ...owner, attributes };
}

function shortValue<Value extends AttributeValue | null | undefined>(value: Value): Value {
  if (Array.isArray(value)) return value.slice(0, MAX_ITEMS).map(shortValue) as Value;
  return typeof value === 'string' ? (shortText(value) as Value) : value;
}

/** The buffer makes a copy: a slice would retain the whole text. */
function shortText(text: string): string {
  if (text.length <= MAX_TEXT_LENGTH) return text;
  return Buffer.from(`${text.slice(0, MAX_TEXT_LENGTH - 1)}…`).toString();
}
