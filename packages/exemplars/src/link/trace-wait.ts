import { setImmediate } from 'node:timers/promises';
import { backgroundTimer, type Warnings } from '@otel-reservoir/common';
import type { Traits } from '../model/traits.ts';
import type { Settings } from '../config/settings.ts';

/** Holds a collection back, for a bounded time, until the traces on their way have arrived. */
export class TraceWait {
  readonly #settings: Settings;
  readonly #warnings: Warnings;
  /** Those in progress, each with the longest wait that it can afford. */
  readonly #flushes = new Set<{ readonly millis: number; readonly last: boolean }>();
  /** Each ends one wait. Oldest first. */
  readonly #waits = new Set<() => void>();

  constructor(settings: Settings, warnings: Warnings) {
    this.#settings = settings;
    this.#warnings = warnings;
  }

  /** Makes the collections of every reader wait while `work` runs, for half its timeout at most. */
  async during(work: () => Promise<void>, timeoutMillis: number, last: boolean): Promise<void> {
    const flush = { millis: timeoutMillis / 2, last };
    this.#flushes.add(flush);
    try {
      await work();
    } finally {
      this.#flushes.delete(flush);
    }
  }

  /** Outside a flush only a window reader waits: the others keep their own pace. Never rejects. */
  async forCollection({ spareMillis }: Traits): Promise<void> {
    const { link, traces, maxTraceWaitMillis } = this.#settings;
    const flushes = [...this.#flushes];
    if (!link || !(spareMillis || flushes.length > 0)) return;
    const millis = Math.min(
      maxTraceWaitMillis,
      spareMillis?.() ?? Infinity,
      ...flushes.map((flush) => flush.millis),
    );
    if (millis === 0) return;

    // A flush or shutdown of the tracer provider that was called for together with ours goes first.
    await setImmediate();
    // No later collection could take the traces that are still held, so they are decided now.
    const arrived = flushes.some(({ last }) => last) ? traces!.forceFlush() : link.settled();
    await new Promise<void>((resolve) => {
      const timer = backgroundTimer(millis, () => {
        this.#warnings.warn(
          'maxTraceWaitMillis',
          `traces took over ${millis} ms to export, so metrics go without their exemplars. Check the trace receiver, or raise maxTraceWaitMillis`,
        );
        // A reader exports in order, so an earlier collection would hold this one up.
        for (const end of this.#waits) {
          end();
          if (end === finish) break;
        }
      });
      const finish = (): void => {
        clearTimeout(timer);
        this.#waits.delete(finish);
        resolve();
      };
      this.#waits.add(finish);
      arrived.then(finish, finish);
    });
  }
}
