import type { SpanContext } from '@opentelemetry/api';
import { backgroundTimer, type Warnings } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import { Candidate, covers, ELSEWHERE, EXCLUDED } from '../model/candidate.ts';
import { NONE, TraceRecord } from '../model/trace-record.ts';
import { TRACES_PER_TURN } from '../model/window-clock.ts';
import { complement } from '../tracestate/threshold.ts';
import { readIncoming } from '../tracestate/trace-state.ts';
import { IdHash } from './id-hash.ts';
import { RecentIds, type Remembered } from './recent-ids.ts';
import { RecordIndex } from './record-index.ts';

// A lost candidate's note is its signature, followed by these two bits.
const HAS_ERROR = 1;
const OF_FIRST_PART = 2;
/** A trace's parts bring no more news once it has this many candidates, so that work per part is bounded. */
const MAX_CANDIDATES = 128;

/**
 * Finds a trace by its ID, and remembers decisions for a bounded time in bounded space. A candidate
 * that has lost shrinks to a fingerprint and a note.
 *
 * Winners and losers that competed together are forgotten together. Spans that return would
 * otherwise be counted twice, or hardly at all.
 */
export class TraceTable {
  /** Set by the head sampler, which needs to know at what odds a dropped trace was recorded. */
  notesOdds = false;
  readonly #settings: Settings;
  readonly #warnings: Warnings;
  readonly #onForget: (record: TraceRecord) => void;
  readonly #hash = new IdHash();
  readonly #records = new RecordIndex(this.#hash);
  /** Records with a winner, by the time of the last. */
  readonly #stored = new Set<TraceRecord>();
  readonly #losers: RecentIds;

  constructor(settings: Settings, warnings: Warnings, onForget: (record: TraceRecord) => void) {
    this.#settings = settings;
    this.#warnings = warnings;
    this.#onForget = onForget;
    this.#losers = new RecentIds(
      this.#hash,
      settings.maxRememberedTraces,
      settings.lateSpanHorizonMillis,
    );
  }

  find(traceId: string): TraceRecord | undefined {
    return this.#records.get(traceId);
  }

  /** Makes the record of a trace that `find` does not know, with what is remembered of it. */
  create(context: SpanContext): TraceRecord {
    const record = new TraceRecord(context);
    for (const remembered of this.#losers.get(record.traceId)) {
      const candidate = loserFrom(remembered);
      record.hasOtherParts = record.first.rootEnded = true;
      record.competitions++;
      record.partial ||= candidate.signature !== EXCLUDED;
      record.recordedOneIn = remembered.odds;
      // A late failure's candidate may have lost before the healthy one that it took over from.
      if (candidate.ofFirstPart && (candidate.hasError || !record.first.candidate?.hasError))
        record.first.candidate = candidate;
    }
    this.#records.add(record);
    return record;
  }

  /** Forgets the record if there is nothing left in it. */
  release(record: TraceRecord): void {
    if (record.activeParts > 0 || record.candidates.length > 0 || record.segments) return;
    if (this.#records.delete(record)) this.#onForget(record);
  }

  /** The trace's earlier candidate that a part with this signature would add nothing to. */
  covering(record: TraceRecord, signature: number): Candidate | undefined {
    const known = [...record.candidates, ...this.#losers.get(record.traceId).map(loserFrom)];
    // The lightest is taken, whether it won or lost.
    const lightest = (test: (earlier: number) => boolean): Candidate | undefined =>
      known
        .filter((candidate) => test(candidate.signature) && this.recalls(candidate))
        .sort((a, b) => a.signature - b.signature)[0];
    const full = known.length >= MAX_CANDIDATES && signature !== EXCLUDED;
    return (
      lightest((earlier) => covers(earlier, signature)) ??
      (full ? lightest((earlier) => earlier !== EXCLUDED && earlier !== ELSEWHERE) : undefined)
    );
  }

  /** Whether spans that begin now still follow this candidate. */
  recalls(candidate: Candidate): boolean {
    if (candidate.heldIn || this.#losers.remembers(candidate.generation)) return true;
    if (!candidate.win || this.#isExpired(candidate)) return false;
    this.#warnings.warn(
      'maxRememberedTraces',
      'spans return after their dropped traces are forgotten, so they can be counted twice. Raise maxRememberedTraces',
    );
    return true;
  }

  /**
   * Starts the time for which a candidate is remembered: when it competes, and again when the spans
   * that were open then have ended. The time of its answer would not do, since that depends on its key.
   */
  date(candidate: Candidate, now: number): void {
    candidate.generation = this.#losers.generation;
    candidate.since = now;
  }

  rememberWinner(record: TraceRecord, winner: Candidate): void {
    const others = record.candidates.filter((one) => one !== winner && !this.#isExpired(one));
    record.candidates = [...others, winner];
    this.#stored.delete(record);
    this.#stored.add(record);
    if (this.#stored.size > this.#settings.maxRememberedTraces)
      this.#forgetWinners(this.#oldest()!);
  }

  rememberLoser(record: TraceRecord, loser: Candidate): void {
    const flags = (loser.hasError ? HAS_ERROR : 0) | (loser.ofFirstPart ? OF_FIRST_PART : 0);
    const odds = this.notesOdds ? recordedOneIn(record) : 0;
    this.#losers.add(record.traceId, (loser.signature << 2) | flags, odds, loser.generation);
  }

  /** Whether spans of the trace have been dropped, as far as is remembered. */
  hasLetGo(traceId: string): boolean {
    const record = this.find(traceId);
    return record?.partial ?? this.#losers.get(traceId).some(({ note }) => note >> 2 !== EXCLUDED);
  }

  /** One in how many traces like this one were recorded: infinite if it was refused. */
  oddsOf(traceId: string): number | undefined {
    const record = this.find(traceId);
    return record ? recordedOneIn(record) : this.#losers.get(traceId).at(-1)?.odds;
  }

  rememberRefused(traceId: string): void {
    this.#losers.add(traceId, EXCLUDED, Infinity);
  }

  /** Forgets decisions past the horizon. A part with open spans goes on following its own. */
  expire(now: number): void {
    this.#losers.expire(now);
    this.#expireWinners();
  }

  clear(): void {
    for (const record of this.#stored) this.#forgetWinners(record);
  }

  /** Where losers went early for lack of room, winners still stay whole to the horizon. */
  #isExpired({ win, generation, since }: Candidate): boolean {
    if (!win || this.#losers.remembers(generation)) return false;
    return performance.now() - since >= this.#settings.lateSpanHorizonMillis;
  }

  #expireWinners(): void {
    let done = 0;
    for (const record of this.#stored) {
      if (!record.candidates.every((one) => !one.win || this.#isExpired(one))) return;
      if (done++ === TRACES_PER_TURN) return void backgroundTimer(0, () => this.#expireWinners());
      this.#forgetWinners(record);
    }
  }

  #oldest(): TraceRecord | undefined {
    return this.#stored.values().next().value;
  }

  #forgetWinners(record: TraceRecord): void {
    this.#stored.delete(record);
    const held = record.candidates.filter(({ win }) => !win);
    record.candidates = held.length > 0 ? held : NONE;
    this.release(record);
  }
}

function loserFrom({ note, generation }: Remembered): Candidate {
  const loser = new Candidate(note >> 2, 0);
  loser.hasError = (note & HAS_ERROR) !== 0;
  loser.ofFirstPart = (note & OF_FIRST_PART) !== 0;
  loser.generation = generation;
  return loser;
}

function recordedOneIn(record: TraceRecord): number {
  if (record.recordedOneIn !== undefined) return record.recordedOneIn;
  const { th } = readIncoming(record.traceId, record.first.rootContext.traceState);
  return th === undefined ? 1 : 1 / complement(th);
}
