import { backgroundTimer } from '@otel-reservoir/common';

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
  readonly #onBoundary: () => void;
  #endTimeMillis = 0;
  /** Where the timer is set for. It differs from the former only while a window is being closed. */
  #nextEndMillis = 0;
  /** When the window ends on the monotonic clock. */
  #due = Infinity;
  #state: 'new' | 'running' | 'stopped' = 'new';
  #timer: NodeJS.Timeout | undefined;

  constructor(windowMillis: number, onBoundary: () => void) {
    this.#windowMillis = windowMillis;
    this.#onBoundary = onBoundary;
  }

  /** Where the current window ends on the wall clock. */
  get endTimeMillis(): number {
    return this.#endTimeMillis;
  }

  /** The part of the current window that has passed. */
  get elapsed(): number {
    return Math.max(0, 1 - (this.#due - performance.now()) / this.#windowMillis);
  }

  get isStopped(): boolean {
    return this.#state === 'stopped';
  }

  /** Starts the clock, ends a window whose timer is overdue, and returns the monotonic time. */
  poll(): number {
    const now = performance.now();
    if (now >= this.#due) this.#advance();
    else if (this.#state === 'new') this.#endTimeMillis = this.#schedule(-Infinity);
    return now;
  }

  /** `onBoundary` calls this once it has put into the ending window all that belongs there. */
  nextWindow(): void {
    this.#endTimeMillis = this.#nextEndMillis;
  }

  /** It first ends a window that is overdue. */
  stop(): void {
    this.poll();
    this.#state = 'stopped';
    this.#due = Infinity;
    clearTimeout(this.#timer);
  }

  #advance(): void {
    const lateness = Math.max(0, performance.now() - this.#due);
    // The allowance covers timers that fire early and clocks that are slewed.
    const allowance = Math.min(this.#windowMillis / 10, 1000);
    clearTimeout(this.#timer);
    this.#nextEndMillis = this.#schedule(this.#windowMillis - allowance - lateness);
    this.ended++;
    this.#onBoundary();
  }

  /** Sets the timer, and returns the wall-clock time that it is set for. */
  #schedule(shortestMillis: number): number {
    const wall = Date.now();
    const earliestEnd = wall + Math.max(shortestMillis, 1);
    const end = Math.ceil(earliestEnd / this.#windowMillis) * this.#windowMillis;
    const millis = end - wall;
    this.#state = 'running';
    this.#due = performance.now() + millis;
    this.#timer = backgroundTimer(millis, () => this.#advance());
    return end;
  }
}
