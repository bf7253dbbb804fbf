import { setImmediate } from 'node:timers/promises';
import { install } from '@sinonjs/fake-timers';

const STEP_MILLIS = 50;
/** This is the boundary of any usual window, and far ahead of Redis's own clock. */
export const EPOCH = Date.UTC(2100, 0, 1);

/**
 * A simulated clock that moves in steps. All timers run, and time stands still while work is under
 * way: an immediate, or a call that was given to `track`.
 */
export class Timeline {
  /** The simulated time since the start. */
  now = 0;
  readonly #clock = install({
    now: EPOCH,
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'],
  });
  readonly #calls = new Set<Promise<unknown>>();
  readonly #events = new Map<number, (() => void)[]>();

  /** Runs `event` in the step that has this time, or in the next if that has passed. */
  at(millis: number, event: () => void): void {
    const step = Math.floor(Math.max(millis, this.now) / STEP_MILLIS);
    if (!this.#events.has(step)) this.#events.set(step, []);
    this.#events.get(step)!.push(event);
  }

  track<T>(call: Promise<T>): Promise<T> {
    this.#calls.add(call);
    return call.finally(() => this.#calls.delete(call));
  }

  async runUntil(millis: number): Promise<void> {
    await this.#finishWork();
    while (this.now < millis) {
      const step = this.now / STEP_MILLIS;
      const events = this.#events.get(step) ?? [];
      for (const event of events) event();
      this.#events.delete(step);
      if (events.length > 0) await this.#finishWork();
      this.now += STEP_MILLIS;
      this.#clock.tick(STEP_MILLIS);
      await this.#finishWork();
    }
  }

  /** Lets time pass until `work` is done, for ten minutes at most. */
  async runThrough(work: Promise<unknown>): Promise<void> {
    let done = false;
    void Promise.allSettled([work]).then(() => (done = true));
    const deadline = this.now + 600_000;
    while (!done && this.now < deadline) await this.runUntil(this.now + STEP_MILLIS);
    if (!done) throw new Error('the work was not done after ten simulated minutes');
    await work;
  }

  restoreClock(): void {
    this.#clock.uninstall();
  }

  async #finishWork(): Promise<void> {
    do {
      await Promise.allSettled(this.#calls);
      await setImmediate();
    } while (this.#calls.size > 0 || process.getActiveResourcesInfo().includes('Immediate'));
  }
}
