import type { SpanContext } from '@opentelemetry/api';
import { LinkedList, type Warnings } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { complement } from '../tracestate/threshold.ts';
import { readIncoming } from '../tracestate/trace-state.ts';
import { Candidate, covers, ELSEWHERE, EXCLUDED } from '../window/candidate.ts';
import { IdHash } from './id-hash.ts';
import { RecentIds, type Remembered } from './recent-ids.ts';
import { RecordIndex } from './record-index.ts';
import { TraceRecord, type History } from './record.ts';

// A note has a candidate's signature, then its trace's place in `LOSSES`, and then two flags.
const SIGNATURE_SHIFT = 4;
const LOSSES = [undefined, 'queue_full', 'rejected', 'retries_exhausted'] as const;
const HAS_ERROR = 1;
const OF_FIRST_PART = 2;
/** A trace's parts bring no more news once it has this many candidates, so that work per part is bounded. */
const MAX_CANDIDATES = 128;

/**
 * Finds a trace by its ID, and remembers decisions for a bounded time in bounded space. A stored
 * trace keeps its record. Any other shrinks to a fingerprint and a note for each candidate.
 *
 * Winners and losers that competed together are forgotten together. Spans that return would
 * otherwise be counted twice, or hardly at all.
 */
export class TraceTable {
  /** Set by the head sampler, which needs to know at what odds a dropped trace was recorded. */
  notesOdds = false;
  /** Records with a winner, by the time of the last. */
  readonly stored = new LinkedList<TraceRecord>();
  readonly #config: Configuration;
  readonly #warnings: Warnings;
  readonly #hash = new IdHash();
  readonly #records = new RecordIndex(this.#hash);
  readonly #notes: RecentIds;

  constructor(config: Configuration, warnings: Warnings) {
    this.#config = config;
    this.#warnings = warnings;
    this.#notes = new RecentIds(config);
  }

  find(traceId: string): TraceRecord | undefined {
    return this.#records.get(traceId);
  }

  /** Makes the record of a trace that `find` does not know, with what is remembered of it. */
  create(context: SpanContext): TraceRecord {
    const record = new TraceRecord(context, this.historyOf(context.traceId));
    this.#records.add(record);
    return record;
  }

  /** Returns whether the record was there. */
  delete(record: TraceRecord): boolean {
    return this.#records.delete(record);
  }

  historyOf(traceId: string): History | undefined {
    const notes = this.#notes.get(this.#hash.of(traceId));
    return notes.length > 0 ? historyFrom(notes) : undefined;
  }

  /** All the trace's candidates that are remembered, whether they won or lost. */
  candidatesOf(record: TraceRecord): Candidate[] {
    return [...record.candidates, ...this.#notes.get(record).map(loserFrom)];
  }

  /** The one of a trace's candidates that a part with this signature would add nothing to. */
  covering(known: readonly Candidate[], signature: number): Candidate | undefined {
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
    if (candidate.heldIn || this.#notes.remembers(candidate.generation)) return true;
    if (!candidate.win || this.isExpired(candidate)) return false;
    this.#warnings.warn(
      'maxRememberedTraces',
      'spans return after their dropped traces are forgotten, so they can be counted twice. Raise maxRememberedTraces',
    );
    return true;
  }

  /** Where losers went early for lack of room, winners still stay whole to the horizon. */
  isExpired({ win, generation, since }: Candidate): boolean {
    if (!win || this.#notes.remembers(generation)) return false;
    return performance.now() - since >= this.#config.settings.lateSpanHorizonMillis;
  }

  /**
   * Starts the time for which a candidate is remembered: when it competes, and again when the spans
   * that were open then have ended. The time of its answer would not do, since that depends on its key.
   */
  date(candidate: Candidate, now: number): void {
    candidate.generation = this.#notes.generation;
    candidate.since = now;
  }

  /** Remembers a candidate whose spans are not stored. */
  note(record: TraceRecord, { signature, hasError, ofFirstPart, generation }: Candidate): void {
    const loss = record.loss ? Math.max(0, (LOSSES as readonly unknown[]).indexOf(record.loss)) : 0;
    const flags = (loss << 2) | (hasError ? HAS_ERROR : 0) | (ofFirstPart ? OF_FIRST_PART : 0);
    const odds = this.notesOdds ? recordedOneIn(record) : 0;
    this.#notes.add(record, (signature << SIGNATURE_SHIFT) | flags, odds, generation);
  }

  /** One in how many traces like this one were recorded: infinite if it was refused. */
  oddsOf(traceId: string): number | undefined {
    const record = this.find(traceId);
    return record ? recordedOneIn(record) : this.#notes.get(this.#hash.of(traceId)).at(-1)?.odds;
  }

  rememberRefused(traceId: string): void {
    this.#notes.add(this.#hash.of(traceId), EXCLUDED, Infinity);
  }

  /** Forgets the notes that are past the horizon. */
  expire(now: number): void {
    this.#notes.expire(now);
  }
}

function historyFrom(notes: readonly Remembered[]): History {
  const losers = notes.map(loserFrom);
  const ofFirstPart = losers.filter((loser) => loser.ofFirstPart);
  return {
    competitions: notes.length,
    partial: losers.some(({ signature }) => signature !== EXCLUDED),
    loss: notes.map(({ note }) => LOSSES[(note >> 2) & 3]).find(Boolean),
    recordedOneIn: notes.at(-1)!.odds,
    // A late failure's candidate may have lost before the healthy one that it took over from.
    candidate: ofFirstPart.findLast(({ hasError }) => hasError) ?? ofFirstPart.at(-1),
  };
}

function loserFrom({ note, generation }: Remembered): Candidate {
  const loser = new Candidate(note >>> SIGNATURE_SHIFT, 0);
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
