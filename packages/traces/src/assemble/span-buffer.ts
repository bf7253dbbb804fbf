import type { Settings } from '../config/settings.ts';
import type { Counts } from '../model/counts.ts';
import type { ReadableSpan } from '../model/sdk-types.ts';
import { spanSize } from '../model/span-size.ts';
import { shortened } from '../model/span-view.ts';
import type { Part } from '../model/trace-record.ts';

/** What a span is taken to retain until it is measured. */
const TYPICAL_BYTES = 1000;
/** A span that retains more than this has the next `WARY_SPANS` measured too. */
const LARGE_BYTES = 8000;
const WARY_SPANS = 2000;
/** Otherwise one in this many is. It is prime, so as not to fall in step with the traffic. */
const PROBE_EVERY = 31;

/**
 * Holds the ended spans of active parts, within the limits of one trace, and knows their size. Most
 * are dropped within milliseconds, so while spans are small only a few of them are measured.
 */
export class SpanBuffer {
  /** The spans in active parts. They are also in `Counts.spansBuffered`. */
  spans = 0;
  /** What they retain. It is also in `Counts.bytesBuffered`. */
  retained = 0;
  readonly #settings: Settings;
  readonly #counts: Counts;
  #wary = WARY_SPANS;
  #untilProbe = 0;

  constructor(settings: Settings, counts: Counts) {
    this.#settings = settings;
    this.#counts = counts;
  }

  /** A part's root is always taken. Another span is dropped if the part is full. */
  add(part: Part, span: ReadableSpan, isRoot: boolean): void {
    const room = this.#settings.maxBufferedBytes / 4 - part.retained;
    const places = this.#settings.maxSpansPerTrace - part.spans.length - (part.rootEnded ? 0 : 1);
    const full = places <= 0 || room < TYPICAL_BYTES;
    if (full && !isRoot) {
      part.truncated = true;
      return this.#counts.spans.lose('span_limit', 1);
    }
    const size = this.#looksNow() ? this.#sizeOf(span) : 0;
    if (size > Math.max(room, LARGE_BYTES)) {
      part.truncated = true;
      span = shortened(span);
    }
    part.spans.push(span);
    if (isRoot) part.root = span;
    this.#change(part, 1, TYPICAL_BYTES);
    if (size > 2 * TYPICAL_BYTES) this.measure(part);
  }

  /** Replaces the typical size of the part's spans with their own. */
  measure(part: Part): void {
    while (part.measured < part.spans.length) {
      const span = part.spans[part.measured++]!;
      const { bytes, retained } = spanSize(span);
      if (retained > LARGE_BYTES) this.#wary = WARY_SPANS;
      part.bytes += bytes;
      this.#change(part, 0, retained - TYPICAL_BYTES);
    }
  }

  /** Drops all but the part's first spans. */
  cut(part: Part, length: number): void {
    const dropped = part.spans.splice(length).length;
    this.#counts.spans.lose('span_limit', dropped);
    this.#change(part, -dropped, part.spans.length * TYPICAL_BYTES - part.retained);
    part.measured = part.bytes = 0;
  }

  /** Stops retaining the part's open spans if they are large. They may never end. */
  checkOpenSpans({ open }: Part): void {
    if (this.#looksNow() && open.retained.some((span) => this.#sizeOf(span) > LARGE_BYTES))
      open.weaken();
  }

  /** Empties the part. Whoever keeps its spans has to count them as buffered again. */
  clear(part: Part): void {
    this.#change(part, -part.spans.length, -part.retained);
    part.spans = [];
    part.root = undefined;
    part.measured = part.bytes = 0;
    part.hasError = part.hasPriority = part.truncated = false;
  }

  #looksNow(): boolean {
    if (this.#wary > 0) return this.#wary-- > 0;
    if (--this.#untilProbe > 0) return false;
    this.#untilProbe = PROBE_EVERY;
    return true;
  }

  #sizeOf(span: ReadableSpan): number {
    const size = spanSize(span).retained;
    if (size > LARGE_BYTES) this.#wary = WARY_SPANS;
    return size;
  }

  #change(part: Part, spans: number, retained: number): void {
    this.spans += spans;
    this.#counts.spansBuffered += spans;
    part.retained += retained;
    this.retained += retained;
    this.#counts.bytesBuffered += retained;
  }
}
