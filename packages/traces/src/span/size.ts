import type { ReadableSpan } from './sdk-types.ts';
import { MAX_DEPTH } from './heap.ts';

// OTLP bytes of the fields that have a fixed size: IDs, flags, times, kind and counts.
const SPAN_BYTES = 64;
const PARENT_BYTES = 10;
const EVENT_BYTES = 11;
const LINK_BYTES = 35;
/** Stands in for a resource attribute that is still being detected. */
const PENDING_VALUE = ' '.repeat(32);

/** A resource never changes once its attributes have settled. */
const resourceSizes = new WeakMap<ReadableSpan['resource'], number>();

/** A span's size as uncompressed OTLP protobuf. */
export function spanBytes(span: ReadableSpan): number {
  let bytes = SPAN_BYTES + text(span.name) + entries(span.attributes) + text(span.status.message);
  bytes += text(span.spanContext().traceState?.serialize());
  if (span.parentSpanContext) bytes += PARENT_BYTES;
  for (const { name, attributes } of span.events)
    bytes += field(EVENT_BYTES + text(name) + entries(attributes));
  for (const { attributes, context } of span.links)
    bytes += field(LINK_BYTES + entries(attributes) + text(context.traceState?.serialize()));
  return field(bytes);
}

/** What a request of these spans takes beyond them: each resource and each scope once. */
export function envelopeBytes(spans: readonly ReadableSpan[]): number {
  let bytes = 0;
  for (const resource of new Set(spans.map((span) => span.resource)))
    bytes += resourceBytes(resource);
  for (const { name, version, schemaUrl } of new Set(spans.map((s) => s.instrumentationScope)))
    bytes += 4 + field(text(name) + text(version)) + text(schemaUrl);
  return bytes;
}

function resourceBytes(resource: ReadableSpan['resource']): number {
  const bytes = resourceSizes.get(resource) ?? 4 + field(2 + entries(attributesOf(resource)));
  if (!resource.asyncAttributesPending) resourceSizes.set(resource, bytes);
  return bytes;
}

function entries(attributes: object | undefined, depth = 0): number {
  let bytes = 0;
  for (const key in attributes)
    bytes += field(text(key) + anyValue((attributes as Record<string, unknown>)[key], depth));
  return bytes;
}

function anyValue(value: unknown, depth: number): number {
  if (typeof value === 'string') return field(field(Buffer.byteLength(value)));
  if (typeof value === 'number') {
    const isInt64 = Number.isInteger(value) && Math.abs(value) < 2 ** 63;
    return field(isInt64 ? 1 + (value < 0 ? 10 : varint(value)) : 9);
  }
  if (value === null || value === undefined) return field(0);
  if (typeof value !== 'object' || depth === MAX_DEPTH) return field(2);
  if (value instanceof Uint8Array) return field(field(value.length));
  if (!Array.isArray(value)) return field(field(entries(value, depth + 1)));
  return field(field(value.reduce<number>((sum, one) => sum + anyValue(one, depth + 1), 0)));
}

/** A text field, which is left out if it is empty. */
function text(value: string | undefined): number {
  return value ? field(Buffer.byteLength(value)) : 0;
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
