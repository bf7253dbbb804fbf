import { ranksAfter } from '@otel-reservoir/algorithms/internal';
import type { SpanBuffer } from '../assemble/span-buffer.ts';
import { hasPolicy, type Settings } from '../config/settings.ts';
import { EXCLUDED, type Candidate } from '../model/candidate.ts';
import type { Counts, DropReason } from '../model/counts.ts';
import { Segment, type Judgement, type Period } from '../model/segment.ts';
import { copyTexts, LONG_TEXT } from '../span/heap.ts';
import { NONE, type Part, type TraceRecord } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { addOverhead, measureHeld } from './price.ts';
import { shareProbabilities } from './shared-probability.ts';

export interface SettlerOutputs {
  /** The segment is to be exported. Its spans are no longer buffered. */
  send(segment: Segment): void;
  /** Whether spans may be sent only once a window has been charged for them. */
  limitsCost(): boolean;
  /** Has a stored trace's further spans compete for room in the current window. */
  offerLate(record: TraceRecord, winner: Candidate): Candidate;
}

/** Present in a fleet that completes traces, where a trace may also be stored by another member. */
export interface Completer {
  judged(segment: Segment): void;
  /** Whether a trace that has lost here is still to be kept. It is settled again when that ends. */
  holds(record: TraceRecord): boolean;
  dropped(record: TraceRecord): void;
}

/**
 * Holds judged spans until their trace's fate is known. A trace is stored if any of its candidates
 * wins, and the segments of those that lost go with it as context.
 */
export class Settler {
  /** The records that have segments. */
  readonly waiting = new Set<TraceRecord>();
  completer: Completer | undefined = undefined;
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #table: TraceTable;
  readonly #buffer: SpanBuffer;
  readonly #outputs: SettlerOutputs;

  constructor(
    settings: Settings,
    counts: Counts,
    table: TraceTable,
    buffer: SpanBuffer,
    outputs: SettlerOutputs,
  ) {
    this.#settings = settings;
    this.#counts = counts;
    this.#table = table;
    this.#buffer = buffer;
    this.#outputs = outputs;
  }

  /** Takes over the spans of a part that has just been judged, unless nothing could save them. */
  add(part: Part, judgement: Judgement, period: Period): void {
    const { record, spans } = part;
    const { candidate } = judgement;
    if (spans.length === 0) return;
    if (!candidate.heldIn && !candidate.win) {
      if (candidate.signature === EXCLUDED || !this.#keepsAsContext(part)) {
        record.partial ||= candidate.signature !== EXCLUDED;
        this.#counts.spans.lost.sampled_out += spans.length;
        return;
      }
      record.contextSpans += spans.length;
    }
    const onlyHeld =
      this.completer !== undefined && record.candidates.length === 0 && !candidate.win;
    if (onlyHeld) for (const span of spans) copyTexts(span, LONG_TEXT);
    else this.#buffer.measure(part);
    const segment = new Segment(part, judgement, period);
    segment.measured = !onlyHeld;
    if (!onlyHeld) addOverhead(this.#settings, segment);
    if (!onlyHeld && this.completer) measureHeld(this.#settings, record);
    (record.segments ??= []).push(segment);
    record.gate = 1;
    this.waiting.add(record);
    this.#counts.spansBuffered += spans.length;
    this.#counts.bytesBuffered += segment.retained;
    this.completer?.judged(segment);
  }

  /**
   * Sends or drops what need wait no longer, and forgets the record if that leaves it empty. With
   * `now`, a segment waits only if it is held in a reservoir.
   */
  settle(record: TraceRecord, now = false): void {
    this.#settle(record, now, false);
  }

  /** Leaves a trace that goes on to the next decision, so that each of its parts does not scan all others. */
  settleAfterPart(record: TraceRecord): void {
    this.#settle(record, false, true);
  }

  /** Gives up the trace's held candidates. Their spans leave only as context of a stored trace. */
  abandon(record: TraceRecord, reason: DropReason): void {
    for (const candidate of record.candidates) candidate.heldIn = undefined;
    record.candidates = record.candidates.filter(({ win }) => win);
    if (record.candidates.length > 0 && !this.#outputs.limitsCost()) this.settle(record, true);
    for (const segment of record.segments ?? NONE) this.#drop(segment, reason);
    this.#keep(record, []);
    this.#table.release(record);
  }

  #settle(record: TraceRecord, now: boolean, lazily: boolean): void {
    if (record.candidates.length > 0) this.#noteLosers(record);
    if (record.segments) this.#resolve(record, record.segments, now, lazily);
    this.#table.release(record);
  }

  #keepsAsContext({ record, open, spans }: Part): boolean {
    const mayCompeteAgain = record.activeParts > 1 || (open.count > 0 && hasPolicy(this.#settings));
    if (record.candidates.length === 0 && !mayCompeteAgain && !this.completer) return false;
    return record.contextSpans + spans.length <= this.#settings.maxSpansPerTrace;
  }

  #noteLosers(record: TraceRecord): void {
    if (record.late && isEvicted(record.late)) record.late.heldIn = undefined;
    if (!record.candidates.some(isEvicted)) return;
    for (const loser of record.candidates.filter(isEvicted)) {
      loser.heldIn = undefined;
      this.#table.rememberLoser(record, loser);
    }
    record.candidates = record.candidates.filter(({ heldIn, win }) => heldIn ?? win);
  }

  #resolve(record: TraceRecord, segments: Segment[], now: boolean, lazily: boolean): void {
    const { completer } = this;
    const lost = record.candidates.length === 0 && !segments.at(-1)!.candidate.win;
    if (lost && !now && completer?.holds(record)) return;
    const held = record.candidates.some(({ heldIn }) => heldIn);
    // Another member's winner may still raise the probability of a stored trace.
    const pending = !now && (held || record.activeParts > 0 || (!lost && completer !== undefined));
    // A part with open spans still follows a winner that the table has forgotten.
    const winners = [...record.candidates, segments.at(-1)!.candidate].filter(({ win }) => win);
    const limited = winners.length > 0 && this.#outputs.limitsCost();
    // A segment that is held may still lose. If it competed for room only then, its `th` would be biased.
    if (limited && !record.late && segments.some(({ admitted }) => admitted === undefined)) {
      const likeliest = winners.reduce((a, b) => (b.probability > a.probability ? b : a));
      record.late = this.#outputs.offerLate(record, likeliest);
    }
    if (pending && (lazily || !segments[0]!.period.decided)) return;

    shareProbabilities(segments, record.candidates);
    const oldest = performance.now() - 2 * this.#settings.windowMillis;
    const waits = (segment: Segment): boolean => {
      if (segment.candidate.heldIn || (pending && !segment.period.decided)) return true;
      if (winners.length === 0) return pending && segment.since > oldest;
      return limited && needsRoom(segment) && (held || record.late?.heldIn !== undefined);
    };
    const leaving = segments.filter((segment) => !waits(segment));
    this.#keep(record, segments.filter(waits));
    for (const segment of leaving) {
      if (winners.length === 0) this.#drop(segment, 'sampled_out');
      else if (limited && needsRoom(segment)) this.#drop(segment, 'window_budget');
      else this.#send(segment);
    }
  }

  #keep(record: TraceRecord, segments: Segment[]): void {
    record.segments = segments.length > 0 ? segments : undefined;
    if (record.segments) return;
    this.waiting.delete(record);
    if (!record.late?.heldIn) record.late = undefined;
  }

  #send(segment: Segment): void {
    this.#unbuffer(segment);
    if (segment.spans.length > 0) this.#outputs.send(segment);
  }

  #drop(segment: Segment, reason: DropReason): void {
    const { record, spans } = segment;
    this.#unbuffer(segment);
    this.#counts.spans.lose(reason, spans.length);
    record.partial = true;
    this.completer?.dropped(record);
    record.contextSpans = Math.max(0, record.contextSpans - spans.length);
  }

  #unbuffer({ spans, retained }: Segment): void {
    this.#counts.spansBuffered -= spans.length;
    this.#counts.bytesBuffered -= retained;
  }
}

function isEvicted(candidate: Candidate): boolean {
  return candidate.heldIn !== undefined && !ranksAfter(candidate.heldIn.threshold, candidate);
}

function needsRoom({ admitted, candidate }: Segment): boolean {
  return admitted === undefined && !candidate.heldIn;
}
