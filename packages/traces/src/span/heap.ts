import type { ReadableSpan } from './sdk-types.ts';

// Heap bytes of the SDK's objects without their texts, as measured on Node 20 and 24.
export const SPAN_HEAP = 900;
const ITEM_HEAP = 200;
const SLOT_HEAP = 8;
const TEXT_HEAP = 20;
/** Shorter texts count as a byte a character, and shorter keys as shared with other spans. */
export const LONG_TEXT = 64;
/** One such character makes V8 store two bytes for each. */
const WIDE = /[\u0100-\uffff]/;
/** V8 copies a substring that is shorter than this. */
const MIN_SLICE = 13;
/** Values nested deeper than this are not looked at, so that a cycle ends. */
export const MAX_DEPTH = 8;

/**
 * About how much heap a span retains. Texts that it shares with other spans count in full. It
 * goes by lengths and allocates nothing, so that every span can be asked.
 */
export function heapOf({ name, attributes, status, events, links }: ReadableSpan): number {
  let bytes = SPAN_HEAP + name.length + (status.message?.length ?? 0) + ofEntries(attributes, 0);
  for (const event of events)
    bytes += ITEM_HEAP + event.name.length + ofEntries(event.attributes, 0);
  for (const link of links) bytes += ITEM_HEAP + ofEntries(link.attributes, 0);
  return bytes;
}

function ofEntries(entries: object | undefined, depth: number): number {
  let bytes = 0;
  for (const key in entries) {
    bytes += ofValue((entries as Record<string, unknown>)[key], depth);
    if (key.length > LONG_TEXT) bytes += key.length;
  }
  return bytes;
}

function ofValue(value: unknown, depth: number): number {
  if (typeof value === 'string') {
    const width = value.length > LONG_TEXT && WIDE.test(value) ? 2 : 1;
    return SLOT_HEAP + TEXT_HEAP + width * value.length;
  }
  if (typeof value !== 'object' || value === null || depth === MAX_DEPTH) return SLOT_HEAP;
  if (value instanceof Uint8Array) return ITEM_HEAP + value.length;
  if (!Array.isArray(value)) return SLOT_HEAP + ofEntries(value, depth + 1);
  let bytes = SLOT_HEAP;
  for (const one of value) bytes += ofValue(one, depth + 1);
  return bytes;
}

/**
 * Replaces the span's texts with equal copies. In V8 a substring retains the whole text that it was
 * cut from, as by the SDK's own length limit, and nothing shows how large that is.
 *
 * This is the only write to the SDK's objects, and no reader can tell the difference. A copy of the
 * attributes would not do: what a later processor redacts would then still be exported.
 */
export function copyTexts(
  { attributes, events }: ReadableSpan,
  minLength: number = MIN_SLICE,
): void {
  copyIn(attributes, 0, minLength);
  for (const event of events) copyIn(event.attributes, 0, minLength);
}

function copyIn(entries: unknown, depth: number, minLength: number): void {
  if (typeof entries !== 'object' || !entries || entries instanceof Uint8Array) return;
  if (depth === MAX_DEPTH || Object.isFrozen(entries)) return;
  const values = entries as Record<string, unknown>;
  for (const key in values) {
    const value = values[key];
    if (typeof value !== 'string') copyIn(value, depth + 1, minLength);
    // Slicing a joined text first makes one new text of it.
    else if (value.length >= minLength) values[key] = ` ${value}`.slice(1);
  }
}
