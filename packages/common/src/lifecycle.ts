import type { Loss } from './export/queue.ts';
import type { Signal } from './export/rules.ts';
import { withoutSecretFields } from './secrets.ts';
import { withDeadline } from './timers.ts';
import { toError } from './warnings.ts';

/** The application did not ask for a `sparing` flush, nor for a `paced` one, which may come again and again. */
export type FlushReason = 'flush' | 'sparing' | 'paced' | 'shutdown';

interface Queue {
  readonly lastLoss: Loss | undefined;
  readonly copies: readonly Queue[];
  close(): void;
}

export interface LifecycleSteps {
  readonly signal: Signal;
  readonly settings: {
    readonly exporter: { forceFlush?(): Promise<void>; shutdown(): Promise<void> };
    readonly flushTimeoutMillis: number;
  };
  /** What users call `flushTimeoutMillis`, if they set it under another name. */
  readonly timeoutName?: string;
  /** A loss in any of these during a flush makes it reject. The shutdown closes them. */
  readonly queues: readonly Queue[];
  /** Queues what should leave and flushes the queues. It is called in the caller's own turn. */
  send(reason: FlushReason): Promise<void>;
  /** Lets go of all that is still held. It is called once, after the queues have closed. */
  release?(): void;
}

/**
 * The flushes and the shutdown of a processor or reader. Each settles within its timeout, and rejects
 * if something was lost meanwhile. The shutdown runs once, and every later call shares its result.
 */
export class Lifecycle {
  readonly #steps: LifecycleSteps;
  readonly #inProgress = new Set<{ readonly timeoutMillis: number }>();
  #postponements = 0;
  #shutdown: Promise<void> | undefined;
  #closed: Promise<void> | undefined;

  constructor(steps: LifecycleSteps) {
    this.#steps = steps;
  }

  /** The shutdown, from the moment at which it is called for. */
  get stopping(): Promise<void> | undefined {
    return this.#shutdown;
  }

  /** How long `send` may wait for others: half of the shortest timeout in progress, or `Infinity`. */
  get spareMillis(): number {
    return Math.min(...[...this.#inProgress].map(({ timeoutMillis }) => timeoutMillis / 2));
  }

  /** The caller's `timeoutMillis` applies if it is below `flushTimeoutMillis`. */
  forceFlush(timeoutMillis?: number): Promise<void> {
    if (this.#postponements > 0) return this.#shutdown ?? Promise.resolve();
    return this.#flush('flush', timeoutMillis);
  }

  flushSparingly(reason: 'sparing' | 'paced' = 'sparing'): Promise<void> {
    return this.#flush(reason);
  }

  /** Makes `forceFlush` do nothing until the function that this returns is called. */
  postponeFlushes(): () => void {
    this.#postponements++;
    return () => void this.#postponements--;
  }

  shutdown(timeoutMillis?: number): Promise<void> {
    if (this.#shutdown) return this.#shutdown;
    // The promise is in place first, because `send` may run a callback that calls this again.
    let follow!: (work: Promise<void>) => void;
    this.#shutdown = new Promise((resolve) => (follow = resolve));
    const work = (): Promise<void> => this.#send('shutdown').finally(() => this.#close());
    // After a timeout the exporter is still told, but no longer waited for.
    const closeAnyway = (): void => void this.#close().catch(() => undefined);
    follow(this.#withinTimeout('shutdown', work, timeoutMillis).finally(closeAnyway));
    return this.#shutdown;
  }

  #flush(reason: FlushReason, timeoutMillis?: number): Promise<void> {
    const work = async (): Promise<void> => {
      await this.#send(reason);
      if (!this.#closed) await this.#steps.settings.exporter.forceFlush?.();
    };
    return this.#shutdown ?? this.#withinTimeout('forceFlush', work, timeoutMillis);
  }

  async #send(reason: FlushReason): Promise<void> {
    const queues = this.#steps.queues.flatMap((queue) => [queue, ...queue.copies]);
    const earlier = queues.map(({ lastLoss }) => lastLoss);
    await this.#steps.send(reason);
    const loss = queues.find(({ lastLoss }, index) => lastLoss !== earlier[index])?.lastLoss;
    if (loss) throw loss.cause ?? new Error(`otel-reservoir: ${loss.message}`);
  }

  #close(): Promise<void> {
    const close = async (): Promise<void> => {
      for (const queue of this.#steps.queues) queue.close();
      this.#steps.release?.();
      await this.#steps.settings.exporter.shutdown();
    };
    return (this.#closed ??= close());
  }

  async #withinTimeout(name: string, work: () => Promise<void>, given = Infinity): Promise<void> {
    const { signal, settings, timeoutName = 'flushTimeoutMillis' } = this.#steps;
    const own = settings.flushTimeoutMillis;
    const [limit, timeoutMillis] = given < own ? ['timeoutMillis', given] : [timeoutName, own];
    const message = `otel-reservoir: ${name} of ${signal} took longer than ${limit} (${timeoutMillis})`;
    const call = { timeoutMillis };
    this.#inProgress.add(call);
    try {
      await withDeadline(work(), timeoutMillis, message);
    } catch (error) {
      throw withoutSecretFields(toError(error));
    } finally {
      this.#inProgress.delete(call);
    }
  }
}
