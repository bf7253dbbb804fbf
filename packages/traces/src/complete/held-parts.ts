import type { TraceRecord } from '../model/trace-record.ts';
import type { Settler } from '../settle/settler.ts';
import type { HeardTraces } from './heard-traces.ts';

/** A member exchanges news this many times in `holdMillis`. */
export const TICKS_PER_HOLD = 8;

/**
 * Keeps traces whose parts have all lost, in case another member wants them. Time is counted in
 * exchanges of news, so that a member that was blocked hears what it missed before it lets go.
 */
export class HeldParts {
  readonly #settler: Settler;
  readonly #heard: HeardTraces;
  /** The tick at which each is let go, the earliest first. */
  readonly #until = new Map<TraceRecord, number>();
  #tick = 0;

  constructor(settler: Settler, heard: HeardTraces) {
    this.#settler = settler;
    this.#heard = heard;
  }

  get size(): number {
    return this.#until.size;
  }

  /** Whether the trace is to be kept. The first call starts its time. */
  holds(record: TraceRecord): boolean {
    const until = this.#until.get(record);
    if (until === undefined) this.#until.set(record, this.#tick + TICKS_PER_HOLD + 1);
    return until === undefined || until > this.#tick;
  }

  restart(record: TraceRecord): void {
    this.#until.delete(record);
  }

  /** Lets go of those whose time is up. One that a member has announced starts its time again. */
  advance(ticks: number): void {
    this.#tick += ticks;
    for (const [record, until] of this.#until) {
      if (until > this.#tick) return;
      const pinned = record.segments && this.#heard.get(record.traceId);
      if (!pinned) this.#settler.settle(record);
      this.#until.delete(record);
      if (pinned) this.holds(record);
    }
  }

  /** Lets go early while `excess` is above 0, of announced traces last. Returns whether it let any go. */
  giveWay(excess: () => number): boolean {
    const before = excess();
    for (const sparesPinned of [true, false]) {
      for (const record of this.#until.keys()) {
        if (excess() <= 0) break;
        if (record.candidates.length > 0 || (sparesPinned && this.#heard.get(record.traceId)))
          continue;
        this.#until.delete(record);
        this.#settler.abandon(record, 'hold_limit');
      }
    }
    return excess() < before;
  }

  clear(): void {
    this.#until.clear();
  }
}
