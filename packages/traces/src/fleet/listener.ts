import type { Warnings } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { price } from '../export/price.ts';
import type { Fates } from '../trace/fates.ts';
import { NONE, type TraceRecord } from '../trace/record.ts';
import type { Segment } from '../trace/segment.ts';
import type { TraceTable } from '../trace/table.ts';
import type { Candidate } from '../window/candidate.ts';
import { TICKS_PER_HOLD, type Announcer } from './announcer.ts';
import type { News, Winner } from './protocol.ts';

/** So many traces are remembered, and this many more for each place of the budget. */
const MAX_HEARD = 50_000;
const HEARD_PER_PLACE = 20;

/** What the fleet has said of one trace. Times are on the monotonic clock. */
interface Heard {
  readonly since: number;
  /** When it is forgotten. */
  until: number;
  /** Whether some member has let spans of it go. */
  partial: boolean;
  /** The highest probability among its winners, or 0 while it has none. */
  probability: number;
  /** The same, among the winners that the fleet was sure to hear of. */
  sharedProbability: number;
}

/**
 * Remembers what the fleet says, and applies it to this member's traces.
 *
 * A winner elsewhere gives a segment its probability, and so its `th`, only if the segment was sure
 * to be here when the news came, whatever the trace's random number. Otherwise sums from `th` would
 * be biased: a segment that had won by itself would already have left, and one that had lost could
 * be gone. Such a segment is still exported, if it is at hand.
 */
export class Listener {
  readonly #heard = new Map<string, Heard>();
  readonly #config: Configuration;
  readonly #warnings: Warnings;
  readonly #table: TraceTable;
  readonly #fates: Fates;
  readonly #announcer: Announcer;
  readonly #tickMillis: number;
  /** The last time at which parts may have been let go too soon. */
  #unreliableAt = -Infinity;
  /** The last time at which the fleet was told what the announced traces would cost. */
  #pricedAt = -Infinity;

  constructor(
    { config, warnings, table, fates }: ListenerParts,
    announcer: Announcer,
    holdMillis: number,
  ) {
    this.#config = config;
    this.#warnings = warnings;
    this.#table = table;
    this.#fates = fates;
    this.#announcer = announcer;
    this.#tickMillis = holdMillis / TICKS_PER_HOLD;
  }

  /** When this member learned that the trace may be stored, if it still has to reckon with that. */
  heardAt(traceId: string): number | undefined {
    return this.#heard.get(traceId)?.since;
  }

  unreliable(): void {
    this.#unreliableAt = performance.now();
  }

  /** The waiting traces that the fleet has announced, for a summary under a budget in spans or bytes. */
  toPrice(): TraceRecord[] {
    this.#pricedAt = performance.now();
    const records = [...this.#heard.keys()].flatMap((traceId) => this.#table.find(traceId) ?? []);
    for (const record of records) price(this.#config.settings, record);
    return records.filter(({ segments }) => segments);
  }

  /** Returns the waiting traces that are now known to be stored, each with its probability. */
  hear({ pins, partial, winners }: News): Map<TraceRecord, number> {
    for (const { millis, traceIds } of pins)
      for (const traceId of millis > 0 ? traceIds : NONE) this.#keep(traceId, millis);
    for (const traceId of partial) {
      const [heard, record] = [this.#heard.get(traceId), this.#table.find(traceId)];
      if (heard) heard.partial = true;
      if (record) this.#fates.markPartial(record);
    }
    const stored = new Map<TraceRecord, number>();
    for (const winner of winners) {
      const record = this.#hearWinner(winner);
      if (record) stored.set(record, Math.max(winner.probability, stored.get(record) ?? 0));
    }
    return stored;
  }

  /** Tells a new segment what is already known of its trace. */
  inform(segment: Segment): void {
    const { record } = segment;
    const heard = this.#heard.get(record.traceId);
    if (!heard) return;
    if (heard.partial) this.#fates.markPartial(record);
    if (heard.probability > 0) share(segment, heard.sharedProbability, this.#store(record, heard));
  }

  /** Tells the fleet, once, if spans of a trace that it has asked for are gone. */
  letGo(traceId: string): void {
    const heard = this.#heard.get(traceId);
    if (!heard || heard.partial) return;
    heard.partial = true;
    this.#announcer.letGo(traceId);
  }

  expire(): void {
    const now = performance.now();
    for (const [traceId, { until }] of this.#heard) if (until <= now) this.#heard.delete(traceId);
  }

  /** Remembers the trace for at least this long. */
  #keep(traceId: string, millis: number): Heard {
    const now = performance.now();
    let heard = this.#heard.get(traceId);
    if (!heard) {
      heard = { since: now, until: now, partial: false, probability: 0, sharedProbability: 0 };
      this.#heard.set(traceId, heard);
      this.#bound();
      if ((this.#table.find(traceId) ?? this.#table.historyOf(traceId))?.partial)
        this.letGo(traceId);
    }
    heard.until = Math.max(heard.until, now + millis);
    return heard;
  }

  /** It frees a tenth, because finding the first entry of a map is slow after many deletions. */
  #bound(): void {
    const capacity = MAX_HEARD + HEARD_PER_PLACE * this.#config.settings.tracesPerWindow;
    if (this.#heard.size <= capacity) return;
    for (const traceId of this.#heard.keys()) {
      if (this.#heard.size <= 0.9 * capacity) break;
      this.#heard.delete(traceId);
    }
    this.unreliable();
    this.#warnings.warn(
      'heard',
      'the fleet announces too many traces to remember, so stored ones may lack parts. Raise holdMillis',
    );
  }

  #hearWinner({ traceId, probability, announcedAt }: Winner): TraceRecord | undefined {
    const heard = this.#keep(traceId, this.#config.settings.lateSpanHorizonMillis);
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
    // A segment is held for all ticks, and so is sure to hear of an announcement within all but one.
    const heldSince = announced - (TICKS_PER_HOLD - 1) * this.#tickMillis;
    const earliest = Math.max(this.#unreliableAt, unpaidUpTo, heldSince);
    for (const segment of record.segments)
      if (!segment.period.decided && segment.since > earliest)
        share(segment, probability, candidate);
    return record;
  }

  #store(record: TraceRecord, { probability }: Heard): Candidate {
    const candidate = this.#fates.winElsewhere(record, probability);
    price(this.#config.settings, record);
    return candidate;
  }
}

export interface ListenerParts {
  readonly config: Configuration;
  readonly warnings: Warnings;
  readonly table: TraceTable;
  readonly fates: Fates;
}

/** A member with another `salt` has another random number, of which the probability says nothing. */
function share(segment: Segment, probability: number, { key }: Candidate): void {
  if (key <= probability)
    segment.sharedProbability = Math.max(segment.sharedProbability, probability);
}
