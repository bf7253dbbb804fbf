import type { Warnings } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { NONE } from '../config/lists.ts';
import type { TraceNews, TraceRecord } from '../trace/record.ts';
import type { TraceTable } from '../trace/table.ts';
import { TICKS_PER_HOLD, type Announcer } from './announcer.ts';
import type { News } from './protocol.ts';

/** So many traces are remembered, and this many more for each place of the budget. */
const MAX_HEARD = 50_000;
const HEARD_PER_PLACE = 20;

/** What the fleet has said of one trace. Times are on the monotonic clock. */
interface Heard extends TraceNews {
  readonly since: number;
  /** When it is forgotten. */
  until: number;
  isEarly: boolean;
}

/**
 * Remembers what the fleet says, and tells this member's traces.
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
  readonly #announcer: Announcer;
  readonly #tickMillis: number;
  /** The last time at which spans may have been let go too soon. */
  #unreliableAt = -Infinity;
  /** The last time at which the fleet was told what the announced traces would cost. */
  #pricedAt = -Infinity;

  constructor(
    config: Configuration,
    warnings: Warnings,
    table: TraceTable,
    announcer: Announcer,
    holdMillis: number,
  ) {
    this.#config = config;
    this.#warnings = warnings;
    this.#table = table;
    this.#announcer = announcer;
    this.#tickMillis = holdMillis / TICKS_PER_HOLD;
  }

  /** When this member learned that the trace may be stored, if it still has to reckon with that. */
  heardAt(id: string): number | undefined {
    return this.#heard.get(id)?.since;
  }

  unreliable(): void {
    this.#unreliableAt = performance.now();
  }

  /** The waiting traces that the fleet has announced, for a summary under a budget in spans or bytes. */
  toPrice(): TraceRecord[] {
    this.#pricedAt = performance.now();
    return [...this.#heard.keys()]
      .flatMap((id) => this.#table.find(id) ?? [])
      .filter(({ waiting }) => waiting);
  }

  /** Returns the waiting traces that are now known to be stored, each with its probability. */
  hear({ pins, partial, winners }: News): Map<TraceRecord, number> {
    for (const { millis, ids } of pins)
      for (const id of millis > 0 ? ids : NONE) this.#keep(id, millis);
    for (const id of partial) this.#keep(id, TICKS_PER_HOLD * this.#tickMillis, true);
    const stored = new Map<TraceRecord, number>();
    for (const winner of winners) {
      const trace = this.#hearWinner(winner);
      if (trace) stored.set(trace, Math.max(winner.probability, stored.get(trace) ?? 0));
    }
    return stored;
  }

  /** Tells a trace what is already known of it. */
  inform(trace: TraceRecord): void {
    const heard = this.#heard.get(trace.id);
    trace.news = heard ?? trace.news;
    if (heard?.isEarly) trace.isEarly = true;
  }

  /** Tells the fleet, once, that a trace that it has asked for lacks spans, or may. */
  letGo(id: string): void {
    const heard = this.#heard.get(id);
    if (!heard || heard.lacksSpans) return;
    heard.lacksSpans = true;
    this.#announcer.letGo(id);
  }

  expire(): void {
    const now = performance.now();
    for (const [id, { until }] of this.#heard) if (until <= now) this.#heard.delete(id);
  }

  /** Remembers the trace for at least this long. */
  #keep(id: string, millis: number, lacksSpans = false): Heard {
    const now = performance.now();
    let heard = this.#heard.get(id);
    if (!heard) {
      heard = {
        since: now,
        until: now,
        lacksSpans,
        isEarly: false,
        probability: 0,
        sharedProbability: 0,
      };
      this.#heard.set(id, heard);
      this.#bound();
      const trace = this.#table.find(id);
      if (trace) trace.news = heard;
      if (this.#table.lacksSpans(id)) this.letGo(id);
    }
    heard.lacksSpans ||= lacksSpans;
    heard.until = Math.max(heard.until, now + millis);
    return heard;
  }

  /** It frees a tenth, because finding the first entry of a map is slow after many deletions. */
  #bound(): void {
    const capacity = MAX_HEARD + HEARD_PER_PLACE * this.#config.settings.tracesPerWindow;
    if (this.#heard.size <= capacity) return;
    for (const id of this.#heard.keys()) {
      if (this.#heard.size <= 0.9 * capacity) break;
      this.#heard.delete(id);
    }
    this.unreliable();
    this.#warnings.warn(
      'heard',
      'the fleet announces too many traces to remember, so stored ones may lack parts. Raise holdMillis',
    );
  }

  #hearWinner({
    id,
    probability,
    announcedAt,
    isEarly,
  }: News['winners'][number]): TraceRecord | undefined {
    const heard = this.#keep(id, this.#config.settings.lateSpanHorizonMillis);
    heard.probability = Math.max(heard.probability, probability);
    if (announcedAt > 0) heard.sharedProbability = Math.max(heard.sharedProbability, probability);
    if (isEarly) heard.isEarly = true;
    const trace = this.#table.find(id);
    if (!trace?.waiting) return undefined;
    this.inform(trace);
    const announced = (announcedAt || Infinity) - Date.now() + performance.now();
    // What the summary may have missed is not paid for, and so is not sure to be exported.
    const unpaidUpTo =
      announced + 1.5 * this.#tickMillis > this.#pricedAt ? this.#pricedAt : -Infinity;
    // A segment is held for all ticks, and so is sure to hear of an announcement within all but one.
    const heldSince = announced - (TICKS_PER_HOLD - 1) * this.#tickMillis;
    const earliest = Math.max(this.#unreliableAt, unpaidUpTo, heldSince);
    for (const segment of trace.waiting)
      if (!segment.period.isDecided && segment.since > earliest) segment.share(probability);
    return trace;
  }
}
