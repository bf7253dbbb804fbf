import { setImmediate } from 'node:timers/promises';
import type { Warnings } from '@otel-reservoir/common';
import type { TraceRecord } from '../model/trace-record.ts';
import { TRACES_PER_TURN } from '../model/window-clock.ts';
import type { Settler } from './settler.ts';

/** Settles every waiting trace after a decision, over several turns if there are many. */
export class Sweeper {
  /** Present while some wait for a later turn of the event loop. */
  running: Promise<void> | undefined;
  readonly #settler: Settler;
  readonly #warnings: Warnings;
  /** The next is the last. */
  #left: TraceRecord[] = [];

  constructor(settler: Settler, warnings: Warnings) {
    this.#settler = settler;
    this.#warnings = warnings;
  }

  /** `now` is as for `Settler.settle`. */
  sweep(now = false): void {
    this.#left = [];
    for (const record of [...this.#settler.waiting]) this.#settler.settle(record, now);
  }

  /** Settles a few now and the rest over the next turns, then calls `done`. */
  sweepGradually(done: () => void): void {
    this.#left = [...this.#settler.waiting].reverse();
    if (this.#step()) return done();
    this.running ??= (async () => {
      do await setImmediate();
      while (!this.#step());
      this.running = undefined;
      done();
    })().catch((error) => this.#warnings.error('window', 'a window could not be closed', error));
  }

  /** Returns whether none is left. */
  #step(): boolean {
    for (let i = 0; i < TRACES_PER_TURN && this.#left.length > 0; i++)
      this.#settler.settle(this.#left.pop()!);
    return this.#left.length === 0;
  }
}
