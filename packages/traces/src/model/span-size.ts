import type { ReadableSpan } from './sdk-types.ts';

// OTLP bytes of the fields that have a fixed size: IDs, flags, times, kind and counts.
const SPAN_BYTES = 64;
const PARENT_BYTES = 10;
const EVENT_BYTES = 11;
const LINK_BYTES = 35;
// Heap bytes of the SDK's objects without their texts, measured on Node 20 and 24.
const SPAN_HEAP = 700;
const ITEM_HEAP = 250;
const VALUE_HEAP = 32;
/** Stands in for a resource attribute that is still being detected. */
const PENDING_VALUE = ' '.repeat(32);
/** Values nested deeper than this are not looked at, so that a cycle ends. */
const MAX_DEPTH = 8;

/** Adds up sizes. Each method returns the OTLP bytes of a field, and adds its heap to `retained`. */
class Sizer {
  retained = 0;

  text(text: string): number {
    const bytes = Buffer.byteLength(text);
    // One character outside Latin-1 makes V8 store two bytes for each.
    this.retained += bytes === text.length ? bytes : 2 * text.length;
    return field(bytes);
  }

  attributes(attributes: object | undefined, depth = 0): number {
    let bytes = 0;
    for (const key in attributes) {
      const value = (attributes as Record<string, unknown>)[key];
      bytes += field(field(Buffer.byteLength(key)) + this.#value(value, depth));
    }
    return bytes;
  }

  #value(value: unknown, depth: number): number {
    this.retained += VALUE_HEAP;
    if (typeof value === 'string') return field(this.text(value));
    if (typeof value === 'number')
      return field(Number.isInteger(value) ? 1 + (value < 0 ? 10 : varint(value)) : 9);
    if (typeof value !== 'object' || value === null || depth === MAX_DEPTH) return field(2);
    if (value instanceof Uint8Array) {
      this.retained += value.length;
      return field(field(value.length));
    }
    if (!Array.isArray(value)) return field(field(this.attributes(value, depth + 1)));
    return field(field(value.reduce<number>((sum, one) => sum + this.#value(one, depth + 1), 0)));
  }
}

export interface SpanSize {
  /** Its size as uncompressed OTLP protobuf. */
  readonly bytes: number;
  /** About how much heap it retains. Texts that it shares with other spans count in full. */
  readonly retained: number;
}

export function spanSize(span: ReadableSpan): SpanSize {
  const sizer = new Sizer();
  const { events, links, status } = span;
  const state = span.spanContext().traceState?.serialize();
  let bytes = SPAN_BYTES + sizer.text(span.name) + sizer.attributes(span.attributes);
  if (span.parentSpanContext) bytes += PARENT_BYTES;
  if (status.message) bytes += sizer.text(status.message);
  if (state) bytes += sizer.text(state);
  for (const { name, attributes } of events)
    bytes += field(EVENT_BYTES + sizer.text(name) + sizer.attributes(attributes));
  for (const { attributes, context } of links) {
    const linkState = context.traceState?.serialize();
    bytes += field(
      LINK_BYTES + sizer.attributes(attributes) + (linkState ? sizer.text(linkState) : 0),
    );
  }
  const retained = SPAN_HEAP + sizer.retained + ITEM_HEAP * (events.length + links.length);
  return { bytes: field(bytes), retained };
}

/** What a request of these spans takes beyond them: each resource and each scope once. */
export function envelopeBytes(spans: readonly ReadableSpan[]): number {
  const sizer = new Sizer();
  let bytes = 0;
  for (const resource of new Set(spans.map((span) => span.resource)))
    bytes += 4 + field(2 + sizer.attributes(attributesOf(resource)));
  for (const { name, version } of new Set(spans.map((span) => span.instrumentationScope)))
    bytes += 4 + field(sizer.text(name) + (version ? sizer.text(version) : 0));
  return bytes;
}

/** The SDK logs an error if `attributes` is read while a detector's are pending. */
function attributesOf(resource: ReadableSpan['resource']): object {
  if (!resource.asyncAttributesPending) return resource.attributes;
  const known = (value: unknown): unknown => (value instanceof Promise ? PENDING_VALUE : value);
  return Object.fromEntries(resource.getRawAttributes().map(([key, value]) => [key, known(value)]));
}

/** A tag, a length and that many bytes. */
function field(bytes: number): number {
  return 1 + varint(bytes) + bytes;
}

function varint(value: number): number {
  return value < 128 ? 1 : Math.ceil(Math.log2(value + 1) / 7);
}
