import type { Part } from '../model/trace-record.ts';

/** Parts from oldest to newest, linked through themselves so that no step allocates. */
export class PartList {
  first: Part | undefined = undefined;
  last: Part | undefined = undefined;
  size = 0;

  /** Moves the part here from the list that it is in. */
  push(part: Part): void {
    part.list?.remove(part);
    part.list = this;
    part.previous = this.last;
    if (this.last) this.last.next = part;
    else this.first = part;
    this.last = part;
    this.size++;
  }

  remove(part: Part): void {
    const { previous, next } = part;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
    part.list = part.previous = part.next = undefined;
    this.size--;
  }

  /** A copy, so that the list may change while it is walked. */
  toArray(): Part[] {
    const parts: Part[] = [];
    for (let part = this.first; part; part = part.next) parts.push(part);
    return parts;
  }
}
