import type { TraceRecord } from '../model/trace-record.ts';

/** Records from oldest to newest, linked through themselves so that no step allocates. */
export class RecordList {
  first: TraceRecord | undefined;
  size = 0;
  #last: TraceRecord | undefined;

  push(record: TraceRecord): void {
    record.previous = this.#last;
    if (this.#last) this.#last.next = record;
    else this.first = record;
    this.#last = record;
    this.size++;
  }

  /** Does nothing for a record that is in no list. */
  remove(record: TraceRecord): void {
    const { previous, next } = record;
    if (!previous && this.first !== record) return;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    record.previous = record.next = undefined;
    this.size--;
  }

  /** A copy, so that the list may change while it is walked. */
  toArray(): TraceRecord[] {
    const records: TraceRecord[] = [];
    for (let record = this.first; record; record = record.next) records.push(record);
    return records;
  }
}
