import {
  trace,
  type Attributes,
  type Context,
  type Span,
  type SpanContext,
} from '@opentelemetry/api';
import { withMarksOf, type Size } from '@otel-reservoir/common';
import type { ReadableLogRecord } from './sdk-types.ts';

// OTLP bytes of the fields that have a fixed size: times, severity, flags and lengths.
const RECORD_BYTES = 32;
const ID_BYTES = 28;
const VALUE_BYTES = 4;
// Heap bytes of a record and of what holds it, without their texts, as measured on Node 24.
const RECORD_HEAP = 650;
const VALUE_HEAP = 32;
const OBJECT_HEAP = 64;
/** Values nested deeper than this are neither measured nor copied. */
const MAX_DEPTH = 16;
/** V8 copies a substring that is shorter than this. */
const MIN_SLICE = 13;

/** A record on its way, with its size. The SDK's record is shared, and no reader can see it change. */
export class Line implements Size {
  bytes = RECORD_BYTES;
  retained = RECORD_HEAP;
  /** How many lines it stands for, once its span has been exported. */
  count = 1;
  /** Whether its request kept only a sample of its lines. */
  isTruncated = false;
  /** Whether a report has counted it as kept or not. */
  decided = false;
  /** Whether it has been dropped or lost. */
  isGone = false;
  #record: ReadableLogRecord;
  #span: Span | WeakRef<Span> | undefined;

  constructor(record: ReadableLogRecord, context?: Context) {
    this.#record = record;
    this.#span = context && trace.getSpan(context);
    const { spanContext, severityText, body, attributes } = record;
    this.bytes += (spanContext ? ID_BYTES : 0) + (severityText?.length ?? 0);
    this.#measure(body, 0);
    this.#measureEntries(attributes, 0);
    // In V8 a substring retains the whole text that it was cut from. Equal copies can replace texts at once.
    if (typeof body === 'string') Reflect.set(record, 'body', copy(body, 0));
    for (const [key, value] of Object.entries(attributes))
      if (typeof value === 'string') Reflect.set(attributes, key, copy(value, 0));
  }

  get severity(): number | undefined {
    return this.#record.severityNumber;
  }

  get spanContext(): SpanContext | undefined {
    return this.#record.spanContext;
  }

  /** The span that it was logged in. A detached line does not keep that alive. */
  get span(): Span | undefined {
    return this.#span instanceof WeakRef ? this.#span.deref() : this.#span;
  }

  /** Replaces the record with a copy, because the application may change an object that it logged. */
  detach(): void {
    const { span } = this;
    const { body, attributes } = this.#record;
    this.#span = span?.isRecording() ? new WeakRef(span) : undefined;
    try {
      this.#record = view(this.#record, copy(body, 0), copy(attributes, 0));
    } catch {
      // A getter has begun to throw. The export will fail on it too, and count the loss.
    }
  }

  /** What the exporter is given. */
  toRecord(marks: Attributes | undefined): ReadableLogRecord {
    const record = this.#record;
    return marks ? view(record, record.body, { ...record.attributes, ...marks }) : record;
  }

  #measure(value: unknown, depth: number, seen?: Set<object>): void {
    this.bytes += VALUE_BYTES;
    this.retained += VALUE_HEAP;
    if (typeof value === 'string') {
      const bytes = Buffer.byteLength(value);
      this.bytes += bytes;
      this.retained += bytes === value.length ? bytes : 2 * value.length;
    } else if (typeof value === 'number') this.bytes += Number.isInteger(value) ? 1 : 7;
    else if (ArrayBuffer.isView(value)) {
      this.bytes += value.byteLength;
      this.retained += OBJECT_HEAP + value.byteLength;
    } else if (typeof value === 'object' && value && depth < MAX_DEPTH && !seen?.has(value)) {
      this.retained += OBJECT_HEAP;
      this.#measureEntries(value, depth + 1, (seen ?? new Set()).add(value));
    }
  }

  #measureEntries(entries: object, depth: number, seen?: Set<object>): void {
    if (Array.isArray(entries)) return entries.forEach((one) => this.#measure(one, depth, seen));
    for (const key of Object.keys(entries)) {
      this.bytes += VALUE_BYTES + key.length;
      this.retained += key.length;
      this.#measure((entries as Record<string, unknown>)[key], depth, seen);
    }
  }
}

function view(
  record: ReadableLogRecord,
  body: unknown,
  attributes: ReadableLogRecord['attributes'],
): ReadableLogRecord {
  return withMarksOf(record, {
    hrTime: record.hrTime,
    hrTimeObserved: record.hrTimeObserved,
    spanContext: record.spanContext,
    severityText: record.severityText,
    severityNumber: record.severityNumber,
    body,
    eventName: record.eventName,
    resource: record.resource,
    instrumentationScope: record.instrumentationScope,
    attributes,
    droppedAttributesCount: record.droppedAttributesCount,
  });
}

/** Copies texts, bytes, arrays and plain objects. Each object is copied once, so that a cycle ends. */
function copy<T>(value: T, depth: number, copies?: Map<object, unknown>): T {
  // Slicing a joined text first makes one new text of it.
  if (typeof value === 'string')
    return value.length < MIN_SLICE ? value : (` ${value}`.slice(1) as T);
  if (typeof value !== 'object' || !value || depth > MAX_DEPTH) return value;
  if (value instanceof Uint8Array) return new Uint8Array(value) as T;
  if (copies?.has(value)) return copies.get(value) as T;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return value;
  const made = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  copies?.set(value, made);
  for (const key of Object.keys(made)) {
    if (typeof made[key] === 'object') copies ??= new Map([[value, made]]);
    made[key] = copy(made[key], depth + 1, copies);
  }
  return made as T;
}
