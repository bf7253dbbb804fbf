import type { OpenSpans } from '../model/open-spans.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { heapOf } from '../span/heap.ts';

/** The part of `maxBufferedBytes` that open spans may retain. */
const OPEN_PART = 0.025;
/** How far the number of open spans may swing without a check. */
const SWING = 32;

/**
 * Keeps spans that never end from filling the heap. They make the number of open spans rise, and
 * only then are open spans sized. If they are too large, only the application keeps them alive.
 */
export class OpenSpanLimit {
  readonly #maxBytes: number;
  /** All that retain a span, and some that no longer do. */
  #holders: OpenSpans[] = [];
  #tidyAt = SWING;
  #open = 0;
  #checkAt = 2;

  constructor(maxBufferedBytes: number) {
    this.#maxBytes = OPEN_PART * maxBufferedBytes;
  }

  add(open: OpenSpans, span: ReadableSpan): void {
    const isNew = open.retained.length === 0;
    open.add(span);
    if (isNew && this.#holders.push(open) >= this.#tidyAt) this.#tidy();
    if (++this.#open >= this.#checkAt) this.#check();
  }

  remove(open: OpenSpans, span: ReadableSpan): void {
    open.remove(span);
    this.#checkAt = Math.min(this.#checkAt, --this.#open + SWING);
  }

  #check(): void {
    this.#tidy();
    let [spans, bytes] = [0, 0];
    for (const { retained } of this.#holders) {
      spans += retained.length;
      for (const span of retained) bytes += heapOf(span);
    }
    if (bytes > this.#maxBytes) for (const open of this.#holders.splice(0)) open.weaken();
    // The more there are to size, the rarer the check.
    this.#checkAt = this.#open + (bytes > this.#maxBytes ? 1 : Math.ceil(spans / 16));
  }

  #tidy(): void {
    this.#holders = [...new Set(this.#holders.filter(({ retained }) => retained.length > 0))];
    this.#tidyAt = 2 * this.#holders.length + SWING;
  }
}
