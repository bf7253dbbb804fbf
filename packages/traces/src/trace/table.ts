import type { SpanContext } from '@opentelemetry/api';
import { LinkedList, type Warnings } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { stratumIn } from './claim.ts';
import { LOAD, Notes, SIGNATURE, type Field, type Hashed } from './notes.ts';
import { RecordIndex } from './record-index.ts';
import { TraceRecord } from './record.ts';

/** One trace ID carries this many requests, or as many as the budget has places if that is more. */
const MIN_REQUESTS = 100;
/** Members of a fleet divide that number among them, down to this. */
const MIN_REQUESTS_OF_MEMBER = 25;
/** A stored trace's record is many times larger than a note, so only this part as many are kept. */
const STORED_PART = 0.2;
/** The load of a trace ID that has had all its requests, or `maxSpansPerTrace` spans. */
const FULL = 2 ** 24;

/**
 * Finds a trace by its ID. A trace has a record while something of it is in progress or waits, and
 * while it is stored. Beyond that, each ID leaves only a note of its load and of where it competed.
 *
 * Notes are written alike for winners and losers, and they alone say whether a request competes.
 * Otherwise a trace's first request would decide the count of its second.
 */
export class TraceTable {
  readonly #config: Configuration;
  readonly #warnings: Warnings;
  readonly #members: () => number;
  readonly #records = new RecordIndex();
  /** The hashes of the ID that was last looked up. */
  readonly #hashed: Hashed = { home: 0, fingerprint: 0 };
  /** The stored traces, by the time at which they last sent spans. */
  readonly #stored = new LinkedList<TraceRecord>();
  readonly #notes: Notes;
  /** When the notes last turned, as far as `expire` knows. */
  #turnedAt: number | undefined;

  /** `members` says how many processes a flood with one trace ID would be spread over. */
  constructor(config: Configuration, warnings: Warnings, members: () => number) {
    this.#members = members;
    this.#warnings = warnings;
    this.#config = config;
    this.#notes = new Notes(config.settings.maxRememberedTraces);
  }

  find(id: string): TraceRecord | undefined {
    return this.#records.get(id, this.#notes.hash(id, this.#hashed));
  }

  /** The record that now has this one's ID. It is the same, unless that has been let go. */
  current(trace: TraceRecord): TraceRecord | undefined {
    return this.#records.get(trace.id, trace);
  }

  /** The record for a request that begins. Beyond what its trace ID may carry, it has one of its own. */
  begin(root: SpanContext): TraceRecord {
    const known = this.find(root.traceId);
    const trace = known ?? new TraceRecord(root.traceId, this.#hashed, false);
    const load = this.#add(trace, LOAD, this.#loadOfRequest());
    if (load >= FULL) return this.apart(root, known);
    if (!known) this.#register(trace, load > 0);
    else if (load === 0 && this.#stored.has(known)) {
      this.#warnings.warn(
        'maxRememberedTraces',
        'traces return after they are forgotten, so they compete again and may lack earlier requests without a mark. Raise maxRememberedTraces',
      );
    }
    return trace;
  }

  /** A record for work that competes apart from its trace, from this span on. */
  apart({ traceId, spanId }: SpanContext, origin: TraceRecord | undefined): TraceRecord {
    const id = traceId + spanId;
    const trace = new TraceRecord(id, this.#notes.hash(id, this.#hashed), true);
    trace.origin = origin;
    if (origin) origin.lacksSpans = true;
    return this.resume(trace);
  }

  /** The record for a request that becomes active again, which may have been let go meanwhile. */
  resume(trace: TraceRecord): TraceRecord {
    return this.current(trace) ?? this.#register(trace, !trace.isApart);
  }

  /** Counts spans against their trace ID, as far as they are more than a request's allowance. */
  addSpans(trace: TraceRecord, spans: number): void {
    const excess = (spans * FULL) / this.#config.settings.maxSpansPerTrace - this.#loadOfRequest();
    if (excess > 0 && !trace.isApart) this.#add(trace, LOAD, Math.ceil(excess));
  }

  /**
   * Notes that the trace competes with this signature, and returns 0. If it has already competed in
   * that stratum with no less weight, this notes nothing and returns the signature that it had.
   */
  enter(trace: TraceRecord, signature: number): number {
    if (trace.isApart) return 0;
    const first = this.#add(trace, SIGNATURE, 0);
    const stratum = stratumIn(signature);
    // A further stratum has a note of its own.
    const note: Hashed =
      first === 0 || stratumIn(first) === stratum
        ? trace
        : { home: trace.home + stratum, fingerprint: trace.fingerprint ^ (stratum + 1) || 1 };
    const before = note === trace ? first : this.#notes.get(note, SIGNATURE);
    if (before >= signature) return before;
    if (first !== 0) trace.isShared = true;
    this.#add(note, SIGNATURE, signature - before);
    return 0;
  }

  /** Whether spans of the trace have been dropped here, as far as is remembered. */
  lacksSpans(id: string): boolean {
    return this.find(id)?.lacksSpans ?? this.#notes.get(this.#hashed, SIGNATURE) !== 0;
  }

  isStored(trace: TraceRecord): boolean {
    return this.#stored.has(trace);
  }

  /** Keeps the record of a trace that has sent spans, so that its later ones can follow. */
  store(trace: TraceRecord, now: number): void {
    if (this.#stored.has(trace)) this.#stored.remove(trace);
    trace.storedAt = Math.floor(now);
    this.#stored.add(trace);
  }

  /** Lets the record go if nothing is left in it. Returns whether it did. */
  release(trace: TraceRecord): boolean {
    if (trace.active > 0 || trace.waiting || this.#stored.has(trace)) return false;
    return this.#records.delete(trace);
  }

  /** Forgets what is past the horizon or `maxRememberedTraces`. It yields each stored trace that it no longer keeps. */
  *expire(now: number): Generator<TraceRecord> {
    const { settings } = this.#config;
    const { lateSpanHorizonMillis: horizon, maxRememberedTraces, windowMillis } = settings;
    const mostStored = STORED_PART * maxRememberedTraces;
    if (now - (this.#turnedAt ??= now) >= horizon || this.#stored.size > mostStored) {
      this.#notes.turn(maxRememberedTraces);
      this.#turnedAt = now;
    }
    for (let trace; (trace = this.#stored.first);) {
      // A request that follows a note must find the winner, or it would be taken for a loser.
      const isNoted = !trace.isApart && this.#notes.get(trace, LOAD) > 0;
      const isSurplus = !isNoted && this.#stored.size > mostStored;
      // Even then it stays for a window, so that its log lines and exemplars can follow its export.
      if (now - trace.storedAt < Math.min(horizon, isSurplus ? windowMillis : Infinity)) return;
      if (isNoted) this.store(trace, now);
      else {
        this.#stored.remove(trace);
        yield trace;
      }
    }
  }

  /** Forgets every record, and returns them. */
  clear(): TraceRecord[] {
    while (this.#stored.first) this.#stored.remove(this.#stored.first);
    return this.#records.clear();
  }

  /** A trace that has competed and has no record has lost its spans. */
  #register(trace: TraceRecord, mayBeKnown: boolean): TraceRecord {
    if (mayBeKnown && this.#notes.get(trace, SIGNATURE) !== 0) trace.lacksSpans = true;
    this.#records.add(trace);
    return trace;
  }

  #add(id: Hashed, field: Field, amount: number): number {
    if (this.#notes.isFull) {
      this.#notes.turn(this.#config.settings.maxRememberedTraces);
      this.#turnedAt = undefined;
    }
    return this.#notes.add(id, field, amount);
  }

  #loadOfRequest(): number {
    const requests = Math.max(MIN_REQUESTS, this.#config.settings.tracesPerWindow);
    return Math.ceil(FULL / Math.max(MIN_REQUESTS_OF_MEMBER, requests / this.#members()));
  }
}
