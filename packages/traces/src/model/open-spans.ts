import type { ReadableSpan } from '../span/sdk-types.ts';

/** Further spans are only counted. */
const MAX_LISTED = 128;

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
