import { heapOf } from '../span/heap.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';

/** Further spans are only counted. */
const MAX_LISTED = 128;
/** The part of `maxBufferedBytes` that open spans may retain. */
const OPEN_PART = 0.025;
/** How far the number of open spans may swing without a check. */
const SWING = 32;

/** The spans of a part that have started and not ended, oldest first. */
export class OpenSpans {
  count = 0;
  #listed: ReadableSpan[] = [];
  /** Older than any in `#listed`. */
  #weak: WeakRef<ReadableSpan>[] | undefined = undefined;

  add(span: ReadableSpan): void {
    this.count++;
    if (this.#listed.length + (this.#weak?.length ?? 0) < MAX_LISTED) this.#listed.push(span);
  }

  remove(span: ReadableSpan): void {
    const listed = this.#listed;
    if (--this.count === 0) this.#weak = undefined;
    if (listed[listed.length - 1] === span) return void listed.pop();
    const index = listed.indexOf(span);
    if (index >= 0) listed.splice(index, 1);
    else this.#weak &&= this.#weak.filter((reference) => (reference.deref() ?? span) !== span);
  }

  /** Those that it keeps from being collected. */
  get retained(): readonly ReadableSpan[] {
    return this.#listed;
  }

  /** From now on, only the application keeps these spans alive. One that never ends then costs nothing. */
  weaken(): void {
    for (const span of this.#listed.splice(0)) (this.#weak ??= []).push(new WeakRef(span));
  }

  clear(): void {
    this.count = 0;
    this.#listed = [];
    this.#weak = undefined;
  }

  toArray(): ReadableSpan[] {
    return [...(this.#weak ?? []).flatMap((reference) => reference.deref() ?? []), ...this.#listed];
  }
}

/**
 * Keeps spans that never end from filling the heap. They make the number of open spans rise, and
 * only then are open spans sized. If they are too large, only the application keeps them alive.
 */
export class OpenSpanLimit {
  #open = 0;
  #checkAt = 2;

  /** Returns whether it is time for `check`. */
  started(): boolean {
    return ++this.#open >= this.#checkAt;
  }

  ended(): void {
    this.#checkAt = Math.min(this.#checkAt, 2 * --this.#open + SWING);
  }

  check(all: readonly OpenSpans[], maxBufferedBytes: number): void {
    const spans = all.flatMap(({ retained }) => retained);
    const bytes = spans.reduce((total, span) => total + heapOf(span), 0);
    const fill = bytes / (OPEN_PART * maxBufferedBytes);
    if (fill > 1) for (const open of all) open.weaken();
    // The more there are to look at, and the smaller they are, the rarer the check.
    const pause = fill > 1 ? 0 : fill > 0.25 ? spans.length / 16 : spans.length;
    this.#checkAt = this.#open + Math.ceil(pause + all.length / 256);
  }
}
