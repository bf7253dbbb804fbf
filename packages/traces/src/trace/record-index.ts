import type { TraceRecord } from './record.ts';
import type { IdHash } from './id-hash.ts';

/**
 * Records by trace ID, chained through themselves. A `Map` would rebuild its table every few
 * deletions, in the old generation, where the dead tables keep young records from being collected.
 */
export class RecordIndex {
  readonly #hash: IdHash;
  /** Its length is a power of two, and at least twice the number of records. */
  #buckets = new Array<TraceRecord | undefined>(1024).fill(undefined);
  #size = 0;
  /** The record last found or added. A request's spans tend to come in a row. */
  #last: TraceRecord | undefined;

  constructor(hash: IdHash) {
    this.#hash = hash;
  }

  get(traceId: string): TraceRecord | undefined {
    if (this.#last?.traceId === traceId) return this.#last;
    const { home } = this.#hash.of(traceId);
    let record = this.#buckets[home & (this.#buckets.length - 1)];
    while (record && (record.hash !== home || record.traceId !== traceId))
      record = record.nextInBucket;
    return record && (this.#last = record);
  }

  add(record: TraceRecord): void {
    if (2 * ++this.#size > this.#buckets.length) this.#grow();
    record.hash = this.#hash.of(record.traceId).home;
    this.#link(record);
    this.#last = record;
  }

  /** Returns whether it was there. */
  delete(record: TraceRecord): boolean {
    const index = record.hash & (this.#buckets.length - 1);
    let before = this.#buckets[index];
    if (before === record) this.#buckets[index] = record.nextInBucket;
    else {
      while (before && before.nextInBucket !== record) before = before.nextInBucket;
      if (!before) return false;
      before.nextInBucket = record.nextInBucket;
    }
    record.nextInBucket = undefined;
    if (this.#last === record) this.#last = undefined;
    this.#size--;
    return true;
  }

  #link(record: TraceRecord): void {
    const index = record.hash & (this.#buckets.length - 1);
    record.nextInBucket = this.#buckets[index];
    this.#buckets[index] = record;
  }

  #grow(): void {
    const old = this.#buckets;
    this.#buckets = new Array<TraceRecord | undefined>(2 * old.length).fill(undefined);
    for (let record of old) {
      while (record) {
        const next = record.nextInBucket;
        this.#link(record);
        record = next;
      }
    }
  }
}
