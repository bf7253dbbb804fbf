import type { TraceRecord } from '../trace/record.ts';
import { TICKS_PER_HOLD } from './announcer.ts';

/**
 * Keeps beaten traces, in case another member wants them. Time is counted in exchanges of news, so
 * that a member that was blocked hears what it missed before it lets go.
 */
export class HeldParts {
  /** The tick at which each is let go, the earliest first. */
  readonly #until = new Map<TraceRecord, number>();
  readonly #isPinned: (record: TraceRecord) => boolean;
  #tick = 0;

  /** `isPinned` says whether a member has announced the trace. */
  constructor(isPinned: (record: TraceRecord) => boolean) {
    this.#isPinned = isPinned;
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

  /** Yields those whose time is up, to be settled. One that a member has announced starts its time again. */
  *advance(ticks: number): Generator<TraceRecord> {
    this.#tick += ticks;
    for (const [record, until] of this.#until) {
      if (until > this.#tick) return;
      const isPinned = record.segments && this.#isPinned(record);
      if (!isPinned) yield record;
      this.#until.delete(record);
      if (isPinned) this.holds(record);
    }
  }

  /** Yields traces to be let go early, for as long as the caller takes them. Announced ones come last. */
  *spare(): Generator<TraceRecord> {
    for (const sparesPinned of [true, false]) {
      for (const record of this.#until.keys()) {
        if (record.candidates.length > 0 || (sparesPinned && this.#isPinned(record))) continue;
        yield record;
        this.#until.delete(record);
      }
    }
  }

  clear(): void {
    this.#until.clear();
  }
}
