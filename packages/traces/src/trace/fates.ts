import type { QueueLoss } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { hasPolicy } from '../config/settings.ts';
import type { Counts, DropReason } from '../observe/counts.ts';
import type { Fate, FollowerSource, TraceFollower } from '../observe/link.ts';
import type { Observers } from '../observe/observers.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Keys } from '../tracestate/keys.ts';
import type { Account } from '../window/account.ts';
import { Candidate, ELSEWHERE, EXCLUDED, type Win } from '../window/candidate.ts';
import type { Period } from '../window/windows.ts';
import { ageOf, type Entry, type NewEntry } from './entry.ts';
import { NONE, type Part, type TraceRecord, type TraceState } from './record.ts';
import { Segment, shareProbabilities } from './segment.ts';
import type { TraceTable } from './table.ts';

/**
 * How long a trace's spans may wait for news that could still change their fate or their `th`:
 * - `lazy`: until the next close, so that each part of a trace that goes on does not scan all others.
 * - `due`: until the close that ends their period has been decided.
 * - `now`: not at all. Only those that hold a place stay.
 */
export type Urgency = 'lazy' | 'due' | 'now';

/**
 * The only writer of a trace's fate and marks. It holds spans from when they are offered until that
 * fate is known. A trace is stored if any of its candidates wins, and the spans of those that lost
 * go with it as context.
 *
 *     open ──▶ competing ──▶ stored ──▶ lost
 *       │        ▲   │         ▲
 *       └────────┼───▼         │  (won in another member of the fleet)
 *                └─ beaten ────┘
 */
export class Fates {
  /** The records that have segments. */
  readonly waiting = new Set<TraceRecord>();
  readonly #config: Configuration;
  readonly #counts: Counts;
  readonly #observers: Observers;
  readonly #table: TraceTable;
  /** Whether a trace may also be stored because it wins in another member of a fleet. */
  readonly #winsElsewhere: boolean;

  readonly keys: Keys;

  constructor(
    keys: Keys,
    config: Configuration,
    counts: Counts,
    observers: Observers,
    table: TraceTable,
    winsElsewhere: boolean,
  ) {
    this.keys = keys;
    this.#config = config;
    this.#counts = counts;
    this.#observers = observers;
    this.#table = table;
    this.#winsElsewhere = winsElsewhere;
  }

  // A part is offered.

  /** Gives the part's new candidate its place in the trace's history, before the window sees it. */
  enter({ record, candidate: earlier, open, quietSince }: Part, entry: NewEntry): void {
    const { candidate, outgrown } = entry;
    // Work that goes on for ever must not ride on an old win as context.
    if (outgrown?.win) record.candidates = record.candidates.filter((one) => one !== outgrown);
    if (earlier?.signature === EXCLUDED) record.partial = true;
    candidate.ordinal = ++record.competitions;
    this.#table.date(candidate, open.count > 0 ? performance.now() : quietSince);
  }

  /** Takes over the part's ended spans. Returns them as a segment, unless nothing could save them. */
  hold(part: Part, entry: Entry, period: Period): Segment | undefined {
    const { record } = part;
    const { candidate } = entry;
    const isAlive = candidate.heldIn !== undefined || candidate.win !== undefined;
    const hasJustFinished = part.offeredEarly && part.open.count === 0;
    if (!entry.competes && hasJustFinished) this.#table.date(candidate, part.quietSince);
    if (entry.competes && isAlive) record.candidates = [...record.candidates, candidate];
    else if (entry.competes || hasJustFinished) this.#remember(record, candidate);

    const spans = isAlive && !entry.competes ? this.#withinLimit(part, candidate) : part.spans;
    part.candidate = candidate;
    part.offeredEarly = part.open.count > 0;
    candidate.spans += spans.length;
    candidate.truncated ||= part.isCut;
    if (spans.length === 0) return undefined;
    if (!isAlive && (candidate.signature === EXCLUDED || !this.#hasRoomForContext(part))) {
      record.partial ||= candidate.signature !== EXCLUDED;
      this.#counts.spans.lost[record.loss ?? 'sampled_out'] += spans.length;
      return undefined;
    }
    if (!isAlive) record.contextSpans += spans.length;
    const segment = new Segment(part, spans, entry, period);
    if (record.segments) record.segments.push(segment);
    else record.segments = [segment];
    this.waiting.add(record);
    this.#counts.buffer(spans.length, segment.retained);
    return segment;
  }

  // A decision is made.

  win(record: TraceRecord, candidate: Candidate, win: Win): void {
    candidate.heldIn = undefined;
    candidate.win = win;
    // A new winner is worth sending even if earlier spans of its trace were lost.
    record.partial ||= record.loss !== undefined;
    record.loss = undefined;
    this.#remember(record, candidate);
  }

  /** Stores a trace for its winners in other members. Returns the candidate, without spans, that stands for them. */
  winElsewhere(record: TraceRecord, probability: number): Candidate {
    let candidate = record.candidates.find(({ signature }) => signature === ELSEWHERE);
    if (!candidate) {
      candidate = new Candidate(ELSEWHERE, 1);
      candidate.prior = this.keys.of(record.first.rootContext, false);
      candidate.key = candidate.prior.u;
      candidate.tiebreak = candidate.prior.tiebreak;
      // It comes after every segment, so that `shareProbabilities` passes over it.
      candidate.ordinal = Infinity;
      this.#table.date(candidate, performance.now());
    }
    candidate.win = {
      stratum: '',
      threshold: probability,
      exactCount: undefined,
      period: Infinity,
    };
    this.#remember(record, candidate);
    return candidate;
  }

  /** Notes a stored trace's claim to room for its further spans, or that the claim has been met. */
  claimRoom(record: TraceRecord, claim: Candidate | undefined): void {
    record.late = claim;
  }

  /** Charges the window for the spans that a decision lets through, if their random number is below `limit`. */
  pay({ segments }: TraceRecord, account: Account, period: Period, limit: number): void {
    for (const segment of segments ?? NONE) {
      const waits = segment.candidate.heldIn !== undefined || segment.period.index > period.index;
      if (waits || segment.paidUpTo !== undefined) continue;
      segment.paidUpTo = account.limitsCost ? limit : Infinity;
      account.charge(segment);
    }
  }

  /** Gives up the places that the trace holds. */
  withdraw(record: TraceRecord): TraceState {
    for (const candidate of record.candidates) candidate.heldIn = undefined;
    record.candidates = record.candidates.filter(({ win }) => win);
    return this.review(record);
  }

  /** Stored spans of the trace could not be delivered. */
  lose(record: TraceRecord, reason: QueueLoss): void {
    record.loss ??= reason;
    this.#tellGone(record);
    this.review(record);
    this.release(record);
  }

  markPartial(record: TraceRecord): void {
    record.partial = true;
  }

  // The trace is settled.

  /** Takes note of the places that the trace has lost, and brings its fate up to date. */
  review(record: TraceRecord): TraceState {
    if (record.late?.isEvicted) record.late.heldIn = undefined;
    if (record.candidates.length > 0 && record.candidates.some(isEvicted)) {
      for (const loser of record.candidates.filter(isEvicted)) {
        loser.heldIn = undefined;
        this.#table.note(record, loser);
      }
      record.candidates = record.candidates.filter(({ heldIn, win }) => heldIn ?? win);
    }
    return (record.fate = stateOf(record));
  }

  /**
   * The winner in whose name a stored trace should now claim room, if it has unpaid spans. It must
   * not wait to see whether a held one loses: `th` would then be biased.
   */
  needsRoom(record: TraceRecord): Candidate | undefined {
    if (record.late || !record.segments?.some(({ paidUpTo }) => paidUpTo === undefined))
      return undefined;
    const winners = [...record.candidates, record.segments.at(-1)!.candidate].filter(isWinner);
    return winners.reduce((a, b) => (b.probability > a!.probability ? b : a), winners[0]);
  }

  /**
   * Drops the spans of a reviewed trace that have no chance left, and returns those to be sent. With
   * `limitsCost`, only spans that a window has paid for may be sent.
   */
  settle(record: TraceRecord, urgency: Urgency, limitsCost: boolean): readonly Segment[] {
    const { segments, candidates, fate } = record;
    if (!segments) return NONE;
    const isStored = fate === 'stored' || fate === 'lost';
    const holdsPlace = candidates.some(({ heldIn }) => heldIn);
    // Another member's winner may still raise the probability of a stored trace.
    const mayChange =
      urgency !== 'now' &&
      (holdsPlace || record.activeParts > 0 || (isStored && this.#winsElsewhere));
    if (mayChange && (urgency === 'lazy' || !segments[0]!.period.decided)) return NONE;

    if (isStored || mayChange || holdsPlace) shareProbabilities(segments, candidates);
    const oldest = mayChange
      ? performance.now() - 2 * this.#config.settings.windowMillis
      : Infinity;
    const stepOf = (segment: Segment): 'wait' | 'send' | DropReason => {
      if (segment.candidate.heldIn || (mayChange && !segment.period.decided)) return 'wait';
      if (!isStored) return segment.since > oldest ? 'wait' : (record.loss ?? 'sampled_out');
      if (!limitsCost || segment.paidUpTo !== undefined) return 'send';
      return holdsPlace || record.late?.heldIn ? 'wait' : 'window_budget';
    };
    const staying: Segment[] = [];
    const leaving: Segment[] = [];
    for (const segment of segments) {
      const step = stepOf(segment);
      if (step === 'wait') staying.push(segment);
      else if (step !== 'send') this.#drop(segment, step);
      else {
        this.#counts.buffer(-segment.spans.length, -segment.retained);
        leaving.push(segment);
      }
    }
    this.#setSegments(record, staying);
    // The mark has to leave with the first spans, and the rest may find no room.
    if (limitsCost && leaving.length > 0 && (staying.length > 0 || record.activeParts > 0))
      record.partial = true;
    return leaving;
  }

  dropAll(record: TraceRecord, reason: DropReason): void {
    for (const segment of record.segments ?? NONE) this.#drop(segment, reason);
    this.#setSegments(record, []);
  }

  // The trace is let go.

  /** Lets the record go if nothing is left in it. A lost trace needs only notes, as a beaten one does. */
  release(record: TraceRecord): void {
    if (record.activeParts > 0 || record.segments) return;
    if (
      record.fate === 'lost' &&
      record.candidates.length > 0 &&
      record.candidates.every(isWinner)
    ) {
      for (const winner of record.candidates) this.#table.note(record, winner);
      return this.#forgetWinners(record);
    }
    if (record.candidates.length === 0 && this.#table.delete(record)) this.#tellGone(record);
  }

  /**
   * Forgets up to this many stored traces that are past the horizon, and returns whether more may be.
   * A part with open spans goes on following its own candidate.
   */
  forgetExpired(most: number): boolean {
    const table = this.#table;
    for (let record; (record = table.stored.first); this.#forgetWinners(record)) {
      if (record.candidates.some((one) => one.win && !table.isExpired(one))) break;
      if (most-- === 0) return true;
    }
    return false;
  }

  forgetAll(): void {
    for (const record of this.#table.stored.toArray()) this.#forgetWinners(record);
  }

  // Exemplars and logs ask.

  fateOf(traceId: string): Fate {
    const record = this.#table.find(traceId);
    if (!record) return this.#table.historyOf(traceId) ? 'dropped' : 'unknown';
    return record.loss ? 'dropped' : record.fate === 'stored' ? 'stored' : 'held';
  }

  follow<F extends TraceFollower>(traceId: string, source: FollowerSource<F>): F | undefined {
    const record = this.#table.find(traceId);
    if (!record || record.loss) return undefined;
    for (let one = record.follower; one; one = one.nextFollower)
      if (one.source === source) return one as F;
    return (record.follower = source.createFollower(record.follower));
  }

  /** The part's spans that the candidate has room for. The part's root keeps a place. */
  #withinLimit(part: Part, candidate: Candidate): readonly ReadableSpan[] {
    const { maxSpansPerTrace, maxTraceAgeMillis } = this.#config.settings;
    const { spans, root } = part;
    const room = maxSpansPerTrace - candidate.spans - (part.rootEnded ? 0 : 1);
    if (spans.length < room) return spans;
    if (spans.length === room && ageOf(part, candidate) >= maxTraceAgeMillis) return spans;
    // The earlier spans of a stored trace have left, so the last that fit must carry the mark.
    if (candidate.win || spans.length > room) candidate.truncated = true;
    const rootFirst = root && spans.indexOf(root) >= room ? [root, ...spans] : spans;
    const kept = rootFirst.slice(0, Math.max(0, room));
    this.#counts.spans.lose('span_limit', spans.length - kept.length);
    return kept;
  }

  #hasRoomForContext({ record, open, spans }: Part): boolean {
    const { settings } = this.#config;
    const mayCompeteAgain = record.activeParts > 1 || (open.count > 0 && hasPolicy(settings));
    if (record.candidates.length === 0 && !mayCompeteAgain && !this.#winsElsewhere) return false;
    return record.contextSpans + spans.length <= settings.maxSpansPerTrace;
  }

  #remember(record: TraceRecord, candidate: Candidate): void {
    const table = this.#table;
    if (!candidate.win) return candidate.heldIn ? undefined : table.note(record, candidate);
    if (record.candidates.length !== 1 || record.candidates[0] !== candidate) {
      const others = record.candidates.filter((one) => one !== candidate && !table.isExpired(one));
      record.candidates = [...others, candidate];
    }
    record.fate = stateOf(record);
    if (table.stored.has(record)) table.stored.remove(record);
    table.stored.add(record);
    if (table.stored.size > this.#config.settings.maxRememberedTraces)
      this.#forgetWinners(table.stored.first!);
  }

  #forgetWinners(record: TraceRecord): void {
    if (this.#table.stored.has(record)) this.#table.stored.remove(record);
    record.candidates = record.candidates.filter(({ win }) => !win);
    record.fate = stateOf(record);
    this.release(record);
  }

  #setSegments(record: TraceRecord, segments: Segment[]): void {
    record.segments = segments.length > 0 ? segments : undefined;
    if (record.segments) return;
    this.waiting.delete(record);
    if (!record.late?.heldIn) record.late = undefined;
  }

  #drop({ record, spans, retained }: Segment, reason: DropReason): void {
    this.#counts.buffer(-spans.length, -retained);
    this.#counts.spans.lose(reason, spans.length);
    record.partial = true;
    record.contextSpans = Math.max(0, record.contextSpans - spans.length);
  }

  #tellGone(record: TraceRecord): void {
    const { follower } = record;
    record.follower = undefined;
    if (follower) this.#observers.gone(follower);
  }
}

function stateOf({ candidates, segments, loss, competitions }: TraceRecord): TraceState {
  // A part with open spans still follows a winner that the table has forgotten.
  if (candidates.some(isWinner) || segments?.at(-1)!.candidate.win) return loss ? 'lost' : 'stored';
  if (candidates.length > 0) return 'competing';
  return competitions > 0 ? 'beaten' : 'open';
}

function isWinner({ win }: Candidate): boolean {
  return win !== undefined;
}

function isEvicted(candidate: Candidate): boolean {
  return candidate.isEvicted;
}
