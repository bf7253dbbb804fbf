import type { Warnings } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import { Candidate, ELSEWHERE } from '../model/candidate.ts';
import type { Segment } from '../model/segment.ts';
import type { News, Winner } from '../model/trace-news.ts';
import { NONE, type TraceRecord } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { measureHeld } from '../settle/price.ts';
import { priorSampling } from '../tracestate/prior-sampling.ts';
import { complement, complementResidue } from '../tracestate/threshold.ts';
import type { Announcer } from './announcer.ts';
import { HeardTraces, type Heard } from './heard-traces.ts';
import { TICKS_PER_HOLD } from './held-parts.ts';

/** So many traces are remembered, and this many more for each place of the budget. */
const MAX_HEARD = 50_000;
const HEARD_PER_PLACE = 20;

/**
 * Applies what the fleet says to this member's traces.
 *
 * A winner elsewhere gives a segment its probability, and so its `th`, only if the segment was sure
 * to be here when the news came, whatever the trace's random number. Otherwise sums from `th` would
 * be biased: a segment that had won by itself would already have left, and one that had lost could
 * be gone. Such a segment is still exported, if it is at hand.
 */
export class Listener {
  readonly heard: HeardTraces;
  readonly #settings: Settings;
  readonly #table: TraceTable;
  readonly #announcer: Announcer;
  /** How long after it was judged a segment is sure to hear of an announcement, less a margin. */
  readonly #sureMillis: number;
  /** The last time at which parts may have been let go too soon. */
  #unreliableAt = -Infinity;
  /** The last time at which the fleet was told what the announced traces would cost. */
  #pricedAt = -Infinity;
  readonly #tickMillis: number;

  constructor(
    settings: Settings,
    warnings: Warnings,
    table: TraceTable,
    announcer: Announcer,
    holdMillis: number,
  ) {
    this.#settings = settings;
    this.#table = table;
    this.#announcer = announcer;
    this.#tickMillis = holdMillis / TICKS_PER_HOLD;
    this.#sureMillis = holdMillis - this.#tickMillis;
    this.heard = new HeardTraces(MAX_HEARD + HEARD_PER_PLACE * settings.tracesPerWindow, () => {
      this.unreliable();
      warnings.warn(
        'heard',
        'the fleet announces too many traces to remember, so stored ones may lack parts. Raise holdMillis',
      );
    });
  }

  unreliable(): void {
    this.#unreliableAt = performance.now();
  }

  /** The waiting traces that the fleet has announced, for a summary under a budget in spans or bytes. */
  toPrice(): TraceRecord[] {
    this.#pricedAt = performance.now();
    const records = [...this.heard.traceIds].flatMap((traceId) => this.#table.find(traceId) ?? []);
    for (const record of records) measureHeld(this.#settings, record);
    return records.filter(({ segments }) => segments);
  }

  /** Returns the waiting traces that are now known to be stored, each with its probability. */
  hear({ pins, partial, winners }: News): Map<TraceRecord, number> {
    for (const { millis, traceIds } of pins)
      for (const traceId of millis > 0 ? traceIds : NONE) this.#keep(traceId, millis);
    for (const traceId of partial) {
      const [heard, record] = [this.heard.get(traceId), this.#table.find(traceId)];
      if (heard) heard.partial = true;
      if (record) record.partial = true;
    }
    const stored = new Map<TraceRecord, number>();
    for (const winner of winners) {
      const record = this.#hearWinner(winner);
      if (record) stored.set(record, Math.max(winner.probability, stored.get(record) ?? 0));
    }
    return stored;
  }

  /** Tells a new segment what is already known of its trace. */
  judged(segment: Segment): void {
    const { record } = segment;
    const heard = this.heard.get(record.traceId);
    if (!heard) return;
    record.partial ||= heard.partial;
    if (heard.probability > 0) share(segment, heard.sharedProbability, this.#store(record, heard));
  }

  /** Tells the fleet, once, if spans of a trace that it has asked for are gone. */
  letGo(traceId: string): void {
    const heard = this.heard.get(traceId);
    if (!heard || heard.partial) return;
    heard.partial = true;
    this.#announcer.letGo(traceId);
  }

  #keep(traceId: string, millis: number): Heard {
    const isNew = !this.heard.get(traceId);
    const heard = this.heard.keep(traceId, millis);
    if (isNew && this.#table.hasLetGo(traceId)) this.letGo(traceId);
    return heard;
  }

  #hearWinner({ traceId, probability, announcedAt }: Winner): TraceRecord | undefined {
    const heard = this.#keep(traceId, this.#settings.lateSpanHorizonMillis);
    heard.probability = Math.max(heard.probability, probability);
    if (announcedAt !== undefined)
      heard.sharedProbability = Math.max(heard.sharedProbability, probability);
    const record = this.#table.find(traceId);
    if (!record?.segments) return undefined;
    const candidate = this.#store(record, heard);
    const announced = (announcedAt ?? Infinity) - Date.now() + performance.now();
    // What the summary may have missed is not paid for, and so is not sure to be exported.
    const unpaidUpTo =
      announced + 1.5 * this.#tickMillis > this.#pricedAt ? this.#pricedAt : -Infinity;
    const earliest = Math.max(this.#unreliableAt, unpaidUpTo, announced - this.#sureMillis);
    for (const segment of record.segments)
      if (!segment.period.decided && segment.since > earliest)
        share(segment, probability, candidate);
    return record;
  }

  /** Gives the trace a winning candidate that has no spans, and stands for its winners elsewhere. */
  #store(record: TraceRecord, { probability }: Heard): Candidate {
    let candidate = record.candidates.find(({ signature }) => signature === ELSEWHERE);
    if (!candidate) {
      candidate = new Candidate(ELSEWHERE, 1);
      candidate.prior = priorSampling(
        this.#settings,
        record.traceId,
        record.first.rootContext.traceState,
      );
      candidate.key = complement(candidate.prior.randomness);
      candidate.tiebreak = complementResidue(candidate.prior.randomness);
      // It comes after every segment, so that `shareProbabilities` passes over it.
      candidate.ordinal = Infinity;
      this.#table.date(candidate, performance.now());
    }
    candidate.win = { stratum: '', limit: probability, exactCount: undefined, period: Infinity };
    this.#table.rememberWinner(record, candidate);
    measureHeld(this.#settings, record);
    return candidate;
  }
}

/** A member with another `salt` has another random number, of which the probability says nothing. */
function share(segment: Segment, probability: number, { key }: Candidate): void {
  if (key <= probability)
    segment.sharedProbability = Math.max(segment.sharedProbability, probability);
}
