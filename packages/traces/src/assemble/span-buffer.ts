import type { Settings } from '../config/settings.ts';
import type { Counts } from '../model/counts.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { copyTexts, heapOf, SPAN_HEAP } from '../span/heap.ts';
import { spanBytes } from '../span/size.ts';
import { shortened } from '../span/view.ts';
import type { Part } from '../model/trace-record.ts';

/** A span that retains no more than this is never shortened. */
const SMALL_HEAP = 8000;

/**
 * Holds the ended spans of active parts, within the limits of one trace, and counts their heap. Most
 * are dropped within milliseconds, so their size in OTLP is worked out only on request.
 */
export class SpanBuffer {
  /** The spans in active parts. They are also in `Counts.spansBuffered`. */
  spans = 0;
  /** What they retain. It is also in `Counts.bytesBuffered`. */
  retained = 0;
  readonly #settings: Settings;
  readonly #counts: Counts;

  constructor(settings: Settings, counts: Counts) {
    this.#settings = settings;
    this.#counts = counts;
  }

  /** A part's root is always taken. Another span is dropped if the part is full. */
  add(part: Part, span: ReadableSpan, isRoot: boolean): void {
    const room = this.#settings.maxBufferedBytes / 4 - part.retained;
    const places = this.#settings.maxSpansPerTrace - part.spans.length - (part.rootEnded ? 0 : 1);
    const full = places <= 0 || room < SPAN_HEAP;
    if (full && !isRoot) {
      part.truncated = true;
      return this.#counts.spans.lose('span_limit', 1);
    }
    let heap = heapOf(span);
    if (heap > Math.max(room, SMALL_HEAP)) {
      part.truncated = true;
      span = shortened(span);
      heap = heapOf(span);
    }
    part.spans.push(span);
    if (isRoot) part.root = span;
    this.#change(part, 1, heap);
  }

  /** Readies the part's spans for a long wait: sets its `bytes`, and makes its `retained` true. */
  measure(part: Part): void {
    while (part.measured < part.spans.length) {
      const span = part.spans[part.measured++]!;
      copyTexts(span);
      part.bytes += spanBytes(span);
    }
  }

  /** Drops all but the part's first spans. */
  cut(part: Part, length: number): void {
    const dropped = part.spans.splice(length).length;
    this.#counts.spans.lose('span_limit', dropped);
    const left = part.spans.reduce((total, span) => total + heapOf(span), 0);
    this.#change(part, -dropped, left - part.retained);
    part.measured = part.bytes = 0;
  }

  /** Empties the part. Whoever keeps its spans has to count them as buffered again. */
  clear(part: Part): void {
    this.#change(part, -part.spans.length, -part.retained);
    part.spans = [];
    part.root = part.loggedError = undefined;
    part.measured = part.bytes = 0;
    part.hasError = part.hasPriority = part.truncated = false;
  }

  #change(part: Part, spans: number, retained: number): void {
    this.spans += spans;
    this.#counts.spansBuffered += spans;
    part.retained += retained;
    this.retained += retained;
    this.#counts.bytesBuffered += retained;
  }
}
