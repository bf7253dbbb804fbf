import { setImmediate } from 'node:timers/promises';
import {
  attemptExport,
  backgroundTimer,
  type ExportFailure,
  type Warnings,
} from '@otel-reservoir/common';
import type { Counts } from '../model/counts.ts';
import type { ReadableSpan } from '../model/sdk-types.ts';
import type { Settings } from '../config/settings.ts';
import type { Segment } from '../model/segment.ts';
import { ExportQueue, type Parcel } from './export-queue.ts';
import { Outcomes, type Loss, type OutcomeHooks } from './outcomes.ts';

export interface DeliveryHooks extends OutcomeHooks {
  stamp(record: Segment, spans: readonly ReadableSpan[]): ReadableSpan[];
}

interface Waiter {
  readonly sequence: number;
  readonly resolve: (failure?: Error) => void;
}

const FIRST_BACKOFF_MILLIS = 500;
const MAX_BACKOFF_MILLIS = 15_000;
/** Late spans wait this long for company. */
const LINGER_MILLIS = 1000;
/** An exporter that keeps throwing on a batch must not hold up the batches behind it. */
const MAX_THROWS = 3;

/** Sends kept spans in bounded batches, one at a time and oldest first, and retries with backoff. */
export class Delivery {
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #hooks: DeliveryHooks;
  readonly #outcomes: Outcomes;
  readonly #queue = new ExportQueue();
  #inFlight: Parcel[] = [];
  #waiters: Waiter[] = [];
  #state: 'idle' | 'sending' | 'backing off' | 'closed' = 'idle';
  #timer: NodeJS.Timeout | undefined;
  /** Lowered when the receiver finds a batch too large, until the queue is empty. */
  #batchSize: number;
  /** Since sending last began. Only a batch of these cuts a delay short. */
  #lateSpans = 0;
  /** In a row. */
  #failures = 0;
  #throws = 0;

  constructor(settings: Settings, counts: Counts, warnings: Warnings, hooks: DeliveryHooks) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#hooks = hooks;
    this.#outcomes = new Outcomes(counts, warnings, hooks);
    this.#batchSize = settings.maxExportBatchSize;
  }

  get lastLoss(): Loss | undefined {
    return this.#outcomes.lastLoss;
  }

  /** Queues spans. Late ones leave by themselves; the others wait for `send` or `drain`. */
  enqueue(record: Segment, spans: ReadableSpan[], late: boolean): void {
    const lost = record.lost ?? (this.#state === 'closed' ? 'shutdown' : undefined);
    if (lost) {
      this.#counts.spans.lost[lost] += spans.length;
      return;
    }
    this.#counts.spans.held += spans.length;
    this.#queue.push(record, spans);
    this.#trim();
    if (late) this.send((this.#lateSpans += spans.length) < this.#batchSize ? LINGER_MILLIS : 0);
  }

  /** Starts sending after a delay, unless that or a retry is already arranged. */
  send(delayMillis: number): void {
    if (this.#state !== 'idle' || !this.#queue.first) return;
    if (delayMillis === 0) this.#start();
    else this.#timer ??= backgroundTimer(delayMillis, () => this.#start());
  }

  /** Resolves when all that is queued now has left the queue, or with the error of a failed try. */
  settled(): Promise<Error | undefined> {
    if (this.#state === 'backing off' || this.#counts.spans.held === 0)
      return Promise.resolve(undefined);
    return new Promise((resolve) =>
      this.#waiters.push({ sequence: this.#queue.lastSequence, resolve }),
    );
  }

  /** `settled`, without waiting for a delay or a retry. */
  drain(): Promise<Error | undefined> {
    if (this.#state === 'idle' || this.#state === 'backing off') this.#start();
    return this.settled();
  }

  /** Gives up whatever is undelivered. */
  close(): void {
    this.#state = 'closed';
    clearTimeout(this.#timer);
    this.#outcomes.lost([...this.#inFlight.splice(0), ...this.#queue.take(Infinity)], 'shutdown');
    this.#release();
  }

  #start(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#lateSpans = 0;
    this.#state = 'sending';
    // Never inside the `span.end()` or the boundary that brought us here.
    queueMicrotask(() => {
      this.#run().catch((error: unknown) => this.#warnings.error('bug', 'delivery failed', error));
    });
  }

  async #run(): Promise<void> {
    const { exporter, exportTimeoutMillis, maxExportBatchSize } = this.#settings;
    // With several batches to serialize, the application gets a turn before each.
    const several = this.#queue.size > this.#batchSize;
    while (this.#queue.first && this.#state === 'sending') {
      if (several) await setImmediate();
      const batch = (this.#inFlight = this.#outcomes.withoutLost(
        this.#queue.take(this.#batchSize),
      ));
      if (batch.length > 0) {
        const build = (): ReadableSpan[] =>
          batch.flatMap(({ record, spans }) => this.#hooks.stamp(record, spans));
        const failure = await attemptExport(exporter, build, exportTimeoutMillis);
        if (this.#state !== 'sending') return;
        this.#inFlight = [];
        if (failure) this.#failed(batch, failure);
        else this.#acknowledged(batch);
      }
      this.#release();
    }
    if (this.#state !== 'sending') return;
    this.#state = 'idle';
    this.#batchSize = maxExportBatchSize;
  }

  #acknowledged(batch: Parcel[]): void {
    this.#failures = this.#throws = 0;
    this.#outcomes.exported(batch);
  }

  #failed(batch: Parcel[], { kind, error }: ExportFailure): void {
    if (kind === 'rejected' || (kind === 'threw' && ++this.#throws >= MAX_THROWS)) {
      this.#throws = 0;
      this.#outcomes.lost(batch, 'rejected', error);
    } else if (kind === 'too_large') {
      const size = batch.reduce((total, { spans }) => total + spans.length, 0);
      this.#batchSize = size > 1 ? Math.ceil(size / 2) : this.#settings.maxExportBatchSize;
      if (size > 1) this.#queue.putBack(batch);
      else this.#outcomes.lost(batch, 'too_large', error);
    } else {
      this.#backOff(batch, error);
    }
    this.#trim();
  }

  #backOff(batch: Parcel[], error: Error): void {
    const now = performance.now();
    const expired = (parcel: Parcel): boolean =>
      now - (parcel.failedAt ??= now) >= this.#settings.maxRetryMillis;
    this.#outcomes.lost(batch.filter(expired), 'retries_exhausted', error);
    this.#queue.putBack(batch.filter((parcel) => !expired(parcel)));
    if (this.#settings.maxRetryMillis === 0) return;

    this.#warnings.error('retry', 'an export failed and will be tried again', error);
    const longest = Math.min(FIRST_BACKOFF_MILLIS * 2 ** this.#failures++, MAX_BACKOFF_MILLIS);
    this.#state = 'backing off';
    this.#timer = backgroundTimer(longest * (0.5 + Math.random() / 2), () => this.#start());
    for (const { resolve } of this.#waiters.splice(0)) resolve(error);
  }

  #trim(): void {
    while (this.#queue.size > this.#settings.maxQueueSize) {
      const parcel = this.#queue.takeExpendable();
      if (!parcel) return;
      this.#outcomes.lost([parcel], 'queue_full');
    }
  }

  /** Between batches: wakes those whose parcels have all left. */
  #release(): void {
    const next = this.#queue.first?.sequence ?? Infinity;
    while (this.#waiters[0] && this.#waiters[0].sequence < next) this.#waiters.shift()!.resolve();
  }
}
