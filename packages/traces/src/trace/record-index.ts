import type { Hashed } from './notes.ts';
import type { TraceRecord } from './record.ts';

const FIRST_BUCKETS = 1024;

/**
 * The records by ID, in buckets that are linked through the records themselves. A `Map` that gains
 * and loses an entry for each request keeps leaving tables behind in V8's old space. Those keep
 * every record alive until a full collection, which made that the largest cost of a request.
 */
export class RecordIndex {
  #buckets: (TraceRecord | undefined)[] = new Array<undefined>(FIRST_BUCKETS).fill(undefined);
  #size = 0;

  get(id: string, hashed: Hashed): TraceRecord | undefined {
    let trace = this.#buckets[this.#bucketOf(hashed)];
    while (trace && (trace.fingerprint !== hashed.fingerprint || trace.id !== id))
      trace = trace.nextInBucket;
    return trace;
  }

  /** Adds a record whose ID has none. */
  add(trace: TraceRecord): void {
    if (this.#size === this.#buckets.length)
      for (const one of this.clear(2 * this.#size)) this.add(one);
    const bucket = this.#bucketOf(trace);
    trace.nextInBucket = this.#buckets[bucket];
    this.#buckets[bucket] = trace;
    this.#size++;
  }

  /** Returns whether it had this very record. */
  delete(trace: TraceRecord): boolean {
    const bucket = this.#bucketOf(trace);
    let before = this.#buckets[bucket];
    if (before === trace) this.#buckets[bucket] = trace.nextInBucket;
    else {
      while (before && before.nextInBucket !== trace) before = before.nextInBucket;
      if (!before) return false;
      before.nextInBucket = trace.nextInBucket;
    }
    trace.nextInBucket = undefined;
    this.#size--;
    return true;
  }

  /** Takes out all records, and returns them. `buckets` is a power of two. */
  clear(buckets: number = FIRST_BUCKETS): TraceRecord[] {
    const all: TraceRecord[] = [];
    for (let trace of this.#buckets) for (; trace; trace = trace.nextInBucket) all.push(trace);
    this.#buckets = new Array<undefined>(buckets).fill(undefined);
    this.#size = 0;
    return all;
  }

  #bucketOf({ home }: Hashed): number {
    return home & (this.#buckets.length - 1);
  }
}
