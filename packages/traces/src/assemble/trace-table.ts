import type { Settings } from '../settings.ts';
import { backgroundTimer, TRACES_PER_TURN } from '../timers.ts';
import type { TraceRecord } from '../trace-record.ts';
import { RecentIds } from './recent-ids.ts';
import { RecordList } from './record-list.ts';

/**
 * Finds a trace by its ID, and remembers decisions for a bounded time in bounded space. A dropped
 * trace shrinks to a fingerprint as soon as its last span has ended.
 */
export class TraceTable {
  readonly #settings: Settings;
  readonly #onForget: (record: TraceRecord) => void;
  readonly #records = new Map<string, TraceRecord>();
  readonly #kept = new RecordList();
  /** Dropped, with spans still open. These may outlast any fingerprint. */
  readonly #draining = new RecordList();
  readonly #dropped: RecentIds;
  /** It enters the map only when another trace begins, so one that is dropped by then never does. */
  #newest: TraceRecord | undefined;

  constructor(settings: Settings, onForget: (record: TraceRecord) => void) {
    this.#settings = settings;
    this.#onForget = onForget;
    this.#dropped = new RecentIds(settings.maxRememberedTraces, settings.lateSpanHorizonMillis);
  }

  find(traceId: string): TraceRecord | undefined {
    const newest = this.#newest;
    return newest?.rootContext.traceId === traceId ? newest : this.#records.get(traceId);
  }

  /** For a trace that `find` does not know. */
  wasDropped(traceId: string): boolean {
    return this.#dropped.has(traceId);
  }

  add(record: TraceRecord): void {
    if (this.#newest) this.#records.set(this.#newest.rootContext.traceId, this.#newest);
    this.#newest = record;
  }

  rememberKept(record: TraceRecord, now: number): void {
    record.since = Math.floor(now);
    this.#kept.push(record);
    if (this.#kept.size > this.#settings.maxRememberedTraces) this.#forgetKept(this.#kept.first!);
  }

  rememberDropped(record: TraceRecord): void {
    if (record.openSpans === 0) return this.#shrink(record);
    this.#draining.push(record);
    if (this.#draining.size > this.#settings.maxOpenTraces) this.drained(this.#draining.first!);
  }

  /** A dropped trace's last open span has ended. */
  drained(record: TraceRecord): void {
    this.#draining.remove(record);
    this.#shrink(record);
  }

  /** Forgets decisions past the horizon. A kept trace with open spans gets another term. */
  expire(now: number): void {
    this.#dropped.expire(now);
    this.#expireKept(now);
  }

  /** Forgets a record that is in none of this table's lists. */
  forget(record: TraceRecord): void {
    if (this.#newest === record) this.#newest = undefined;
    else this.#records.delete(record.rootContext.traceId);
    this.#onForget(record);
  }

  clear(): void {
    while (this.#kept.first) this.#forgetKept(this.#kept.first);
    while (this.#draining.first) this.drained(this.#draining.first);
  }

  #expireKept(now: number): void {
    const oldest = Math.floor(now) - this.#settings.lateSpanHorizonMillis;
    for (let done = 0; done < TRACES_PER_TURN; done++) {
      const record = this.#kept.first;
      if (!record || record.since >= oldest) return;
      if (record.openSpans === 0) {
        this.#forgetKept(record);
      } else {
        this.#kept.remove(record);
        this.rememberKept(record, performance.now());
      }
    }
    backgroundTimer(0, () => this.#expireKept(now));
  }

  #forgetKept(record: TraceRecord): void {
    this.#kept.remove(record);
    this.forget(record);
  }

  #shrink(record: TraceRecord): void {
    this.#dropped.add(record.rootContext.traceId);
    this.forget(record);
  }
}
