import type { TraceRecord } from './record.ts';
import type { IdHash } from './id-hash.ts';

const RECENT = 1024;

/**
 * Records by trace ID, chained through themselves. A `Map` would rebuild its table every few
 * deletions, in the old generation, where the dead tables keep young records from being collected.
 */
export class RecordIndex {
  readonly #hash: IdHash;
  /** Its length is a power of two, and at least twice the number of records. */
  #buckets = new Array<TraceRecord | undefined>(1024).fill(undefined);
  #size = 0;
  /** Recent records by a few digits of their ID, so that most spans need no hash of all of it. */
  readonly #recent = new Array<TraceRecord | undefined>(RECENT).fill(undefined);

  constructor(hash: IdHash) {
    this.#hash = hash;
  }

  get(traceId: string): TraceRecord | undefined {
    const slot = recentSlot(traceId);
    if (this.#recent[slot]?.traceId === traceId) return this.#recent[slot];
    const { home } = this.#hash.of(traceId);
    let record = this.#buckets[home & (this.#buckets.length - 1)];
    while (record && (record.home !== home || record.traceId !== traceId))
      record = record.nextInBucket;
    return record && (this.#recent[slot] = record);
  }

  add(record: TraceRecord): void {
    if (2 * ++this.#size > this.#buckets.length) this.#grow();
    ({ home: record.home, fingerprint: record.fingerprint } = this.#hash.of(record.traceId));
    this.#link(record);
    this.#recent[recentSlot(record.traceId)] = record;
  }

  /** Returns whether it was there. */
  delete(record: TraceRecord): boolean {
    const index = record.home & (this.#buckets.length - 1);
    let before = this.#buckets[index];
    if (before === record) this.#buckets[index] = record.nextInBucket;
    else {
      while (before && before.nextInBucket !== record) before = before.nextInBucket;
      if (!before) return false;
      before.nextInBucket = record.nextInBucket;
    }
    record.nextInBucket = undefined;
    const slot = recentSlot(record.traceId);
    if (this.#recent[slot] === record) this.#recent[slot] = undefined;
    this.#size--;
    return true;
  }

  #link(record: TraceRecord): void {
    const index = record.home & (this.#buckets.length - 1);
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

function recentSlot(id: string): number {
  return (id.charCodeAt(29) * 289 + id.charCodeAt(30) * 17 + id.charCodeAt(31)) & (RECENT - 1);
}
