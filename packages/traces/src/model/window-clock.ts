import { backgroundTimer } from '@otel-reservoir/common';

/** A window's end deals with this many in one turn of the event loop: less work than one batch. */
export const TRACES_PER_TURN = 500;

/**
 * Ends windows on multiples of their length on the wall clock.
 *
 * The wall clock only says where a window should end. Its length is then measured by the monotonic
 * clock, and boundaries fall due at least nine tenths of a window apart. So a stepped clock is
 * followed by stretching one window, to twice its length at most, and never by adding one.
 * Boundaries that pass while the process is blocked or frozen count as one.
 */
export class WindowClock {
  /** How many windows have ended. */
  ended = 0;
  readonly #windowMillis: number;
  readonly #onBoundary: (endTimeMillis: number) => void;
  #endTimeMillis = 0;
  /** When the window ends on the monotonic clock. */
  #due = Infinity;
  #started = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(windowMillis: number, onBoundary: (endTimeMillis: number) => void) {
    this.#windowMillis = windowMillis;
    this.#onBoundary = onBoundary;
  }

  /** Where the current window ends on the wall clock. */
  get endTimeMillis(): number {
    return this.#endTimeMillis;
  }

  /** Starts the clock, ends a window whose timer is overdue, and returns the monotonic time. */
  poll(): number {
    const now = performance.now();
    if (now >= this.#due) this.#advance();
    else if (!this.#started) this.#open(-Infinity);
    return now;
  }

  stop(): void {
    this.#started = true;
    this.#due = Infinity;
    clearTimeout(this.#timer);
  }

  #advance(): void {
    const endTimeMillis = this.#endTimeMillis;
    const lateness = Math.max(0, performance.now() - this.#due);
    // The allowance covers timers that fire early and clocks that are slewed.
    const allowance = Math.min(this.#windowMillis / 10, 1000);
    clearTimeout(this.#timer);
    this.#open(this.#windowMillis - allowance - lateness);
    this.ended++;
    this.#onBoundary(endTimeMillis);
  }

  #open(shortestMillis: number): void {
    const wall = Date.now();
    const earliestEnd = wall + Math.max(shortestMillis, 1);
    this.#endTimeMillis = Math.ceil(earliestEnd / this.#windowMillis) * this.#windowMillis;
    const millis = this.#endTimeMillis - wall;
    this.#started = true;
    this.#due = performance.now() + millis;
    this.#timer = backgroundTimer(millis, () => this.#advance());
  }
}
