import { emptyList } from '../config/lists.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';

/** The list may have this many ended spans in it, beyond as many as are open. */
const MAX_STALE = 16;

/** The spans of a request that have started and not ended, oldest first. */
export class OpenSpans {
  count = 0;
  #listed: ReadableSpan[] = emptyList();
  /** These are older than any in `#listed`. */
  #weak: WeakRef<ReadableSpan>[] | undefined = undefined;

  add(span: ReadableSpan): void {
    this.count++;
    this.#listed.push(span);
  }

  /** A span that is not the newest stays in the list until the next `recount`. */
  remove(span: ReadableSpan): void {
    const listed = this.#listed;
    if (listed[listed.length - 1] === span) listed.pop();
    if (--this.count <= 0 || listed.length > 2 * this.count + MAX_STALE) this.recount();
  }

  /** Asks the spans themselves, because a processor that wraps ours may not tell us of every end. */
  recount(): void {
    if (this.#listed.length > 0) this.#listed = this.#listed.filter(isOpen);
    this.#weak &&= this.#weak.filter((reference) => isOpen(reference.deref()));
    this.count = this.#listed.length + (this.#weak?.length ?? 0);
  }

  /** From now on, only the application keeps these spans alive. One that never ends then costs nothing. */
  weaken(): void {
    for (const span of this.#listed.splice(0)) (this.#weak ??= []).push(new WeakRef(span));
  }

  toArray(): ReadableSpan[] {
    return [...(this.#weak ?? []).map((one) => one.deref()), ...this.#listed].filter(isOpen);
  }
}

function isOpen(span: ReadableSpan | undefined): span is ReadableSpan {
  return span?.ended === false;
}
