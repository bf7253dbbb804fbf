import { setImmediate } from 'node:timers/promises';
import type { Keyed } from '@otel-reservoir/algorithms/internal';
import type { Decision, TraceRecord } from '../model/trace-record.ts';
import { TRACES_PER_TURN } from '../model/window-clock.ts';
import type { Verdict } from '../model/fleet.ts';
import { decisionFor } from './verdict.ts';

type Keep = (record: TraceRecord, decision: Decision, now: number) => void;

/** Traces that have won and are yet to be told, so that a large window need not stall the process. */
export class Winners {
  /** Present while some wait for a later turn of the event loop. */
  releasing: Promise<void> | undefined;
  readonly #keep: Keep;
  #strata: { readonly entries: readonly Keyed<TraceRecord>[]; readonly verdict: Verdict }[] = [];
  // The next to be released.
  #stratum = 0;
  #entry = 0;

  constructor(keep: Keep) {
    this.#keep = keep;
  }

  add(entries: readonly Keyed<TraceRecord>[], verdict: Verdict): void {
    this.#strata.push({ entries, verdict });
  }

  /** Returns whether none is left. */
  release(most: number = Infinity): boolean {
    const now = performance.now();
    for (; this.#stratum < this.#strata.length; this.#stratum++, this.#entry = 0) {
      const { entries, verdict } = this.#strata[this.#stratum]!;
      while (this.#entry < entries.length) {
        if (most-- === 0) return false;
        const { item } = entries[this.#entry++]!;
        this.#keep(item, decisionFor(item.odds!, verdict), now);
      }
    }
    this.#strata = [];
    this.#stratum = 0;
    return true;
  }

  /** Releases a few now and the rest over the next turns, then calls `done`. */
  releaseGradually(done: () => void, failed: (error: unknown) => void): void {
    if (this.release(TRACES_PER_TURN)) return done();
    this.releasing ??= (async () => {
      do await setImmediate();
      while (!this.release(TRACES_PER_TURN));
      this.releasing = undefined;
      done();
    })().catch(failed);
  }
}
