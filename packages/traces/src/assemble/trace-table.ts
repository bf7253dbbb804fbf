import { backgroundTimer } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import { complement } from '../tracestate/threshold.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import { readIncoming } from '../tracestate/trace-state.ts';
import { TRACES_PER_TURN } from '../model/window-clock.ts';
import { RecentIds } from './recent-ids.ts';
import { RecordList } from './record-list.ts';

/**
 * Finds a trace by its ID, and remembers decisions for a bounded time in bounded space. A dropped
 * trace shrinks to a fingerprint as soon as its last span has ended.
 *
 * Kept and dropped traces that competed together are forgotten together. Spans that return would
 * otherwise be counted twice, or hardly at all.
 */
export class TraceTable {
  /** Set by the head sampler, which needs to know at what odds a dropped trace was recorded. */
  notesOdds = false;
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
    return this.#dropped.get(traceId) !== undefined;
  }

  /** One in how many traces like this one were recorded: infinite if it was refused. */
  oddsOf(traceId: string): number | undefined {
    const record = this.find(traceId);
    return record ? recordedOneIn(record) : this.#dropped.get(traceId);
  }

  rememberRefused(traceId: string): void {
    this.#dropped.add(traceId, Infinity);
  }

  add(record: TraceRecord): void {
    if (this.#newest) this.#records.set(this.#newest.rootContext.traceId, this.#newest);
    this.#newest = record;
  }

  /**
   * A trace's term starts when it competes, and again when the spans that were open then have
   * ended. The time of its answer would not do, because that depends on its key.
   */
  startTerm(record: TraceRecord): void {
    record.generation = this.#dropped.generation;
    record.straggling = record.openSpans > 0;
    if (record.state !== 'kept') return;
    this.#kept.remove(record);
    this.rememberKept(record, performance.now());
  }

  /** Whether the dropped traces that competed with this one have been forgotten. */
  outlivedRivals(record: TraceRecord): boolean {
    return !this.#dropped.remembers(record.generation);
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
    // Where fingerprints went early for lack of room, kept traces still stay whole to the horizon.
    const aged = this.#dropped.expire(now);
    this.#expireKept(aged ? Infinity : Math.floor(now) - this.#settings.lateSpanHorizonMillis);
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

  #expireKept(decidedBefore: number): void {
    for (let done = 0; done < TRACES_PER_TURN; done++) {
      const record = this.#kept.first;
      if (!record || record.since >= decidedBefore || !this.outlivedRivals(record)) return;
      if (record.openSpans === 0) this.#forgetKept(record);
      else this.startTerm(record);
    }
    backgroundTimer(0, () => this.#expireKept(decidedBefore));
  }

  #forgetKept(record: TraceRecord): void {
    this.#kept.remove(record);
    this.forget(record);
  }

  #shrink(record: TraceRecord): void {
    const odds = this.notesOdds ? recordedOneIn(record) : 0;
    this.#dropped.add(record.rootContext.traceId, odds, record.generation);
    this.forget(record);
  }
}

function recordedOneIn({ rootContext }: TraceRecord): number {
  const { th } = readIncoming(rootContext.traceId, rootContext.traceState);
  return th === undefined ? 1 : 1 / complement(th);
}
