import type { TraceRecord } from '../trace/record.ts';
import { TICKS_PER_HOLD } from './announcer.ts';

/**
 * Keeps traces that have lost here, in case another member wants them. Time is counted in exchanges of
 * news, so that a member that was blocked hears what it missed before it lets go.
 */
export class HeldParts {
  /** They are in the order of their `heldUntil`. */
  readonly #traces = new Set<TraceRecord>();
  readonly #isPinned: (trace: TraceRecord) => boolean;
  #tick = 0;

  /** `isPinned` says whether a member has announced the trace. */
  constructor(isPinned: (trace: TraceRecord) => boolean) {
    this.#isPinned = isPinned;
  }

  /** The traces that have spans here. */
  get traces(): TraceRecord[] {
    return [...this.#traces].filter(({ waiting }) => waiting);
  }

  /** Starts the trace's time, or starts it again. */
  hold(trace: TraceRecord): void {
    if (trace.heldUntil > 0) this.#traces.delete(trace);
    trace.heldUntil = this.#tick + TICKS_PER_HOLD + 1;
    this.#traces.add(trace);
  }

  /** Yields those whose time is up. One that a member has announced starts its time again. */
  *advance(ticks: number): Generator<TraceRecord> {
    this.#tick += ticks;
    for (const trace of this.#traces) {
      if (trace.heldUntil > this.#tick) return;
      if (trace.waiting && this.#isPinned(trace)) this.hold(trace);
      else if (this.#traces.delete(trace)) yield trace;
    }
  }

  /** Yields traces to be let go early, for as long as the caller takes them. Announced ones come last. */
  *spare(): Generator<TraceRecord> {
    for (const sparesPinned of [true, false]) {
      for (const trace of this.#traces) {
        const isStored = trace.claims.some(({ isAlive }) => isAlive) || trace.news?.probability;
        if (!trace.waiting || isStored || (sparesPinned && this.#isPinned(trace))) continue;
        yield trace;
        this.#traces.delete(trace);
      }
    }
  }
}
