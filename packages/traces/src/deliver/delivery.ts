import { setImmediate } from 'node:timers/promises';
import type { Counts, DropReason } from '../counts.ts';
import type { ReadableSpan } from '../sdk-types.ts';
import type { Settings } from '../settings.ts';
import { backgroundTimer } from '../timers.ts';
import type { TraceRecord } from '../trace-record.ts';
import type { Warnings } from '../warnings.ts';
import { attemptExport, type ExportFailure } from './export-attempt.ts';
import { ExportQueue, type Parcel } from './export-queue.ts';

export interface DeliveryHooks {
  stamp(record: TraceRecord, spans: readonly ReadableSpan[]): ReadableSpan[];
  exported(record: TraceRecord, spans: readonly ReadableSpan[]): void;
  lost(record: TraceRecord): void;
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

const LOSS_MESSAGES = {
  queue_full:
    'the export queue is full, so the oldest traces are lost. Check the receiver, or raise maxQueueSize',
  rejected: 'traces are lost because the exporter refused them for good',
  too_large:
    'a span is lost because the receiver finds it too large. Lower OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT',
  retries_exhausted:
    'traces are lost after failed retries. Check the receiver, or raise maxRetryMillis',
  shutdown: 'traces are lost at shutdown. Check the receiver, or raise flushTimeoutMillis',
} satisfies Partial<Record<DropReason, string>>;

/** Sends kept spans in bounded batches, one at a time and oldest first, and retries with backoff. */
export class Delivery {
  /** The latest loss. It is a new object each time, so that a flush can tell if it had one. */
  lastLoss: { readonly message: string; readonly cause?: Error } | undefined;
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #hooks: DeliveryHooks;
  readonly #queue = new ExportQueue();
  #inFlight: Parcel[] = [];
  #waiters: Waiter[] = [];
  #state: 'idle' | 'sending' | 'backing off' | 'closed' = 'idle';
  #timer: NodeJS.Timeout | undefined;
  /** Lowered when the receiver finds a batch too large, until the queue is empty. */
  #batchSize: number;
  /** In a row. */
  #failures = 0;
  #throws = 0;

  constructor(settings: Settings, counts: Counts, warnings: Warnings, hooks: DeliveryHooks) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#hooks = hooks;
    this.#batchSize = settings.maxExportBatchSize;
  }

  /** Queues spans. Late ones leave by themselves; the others wait for `send` or `drain`. */
  enqueue(record: TraceRecord, spans: ReadableSpan[], late: boolean): void {
    const lost = record.lost ?? (this.#state === 'closed' ? 'shutdown' : undefined);
    if (lost) {
      this.#counts.spansDropped[lost] += spans.length;
      return;
    }
    this.#counts.spansQueued += spans.length;
    this.#queue.push(record, spans);
    this.#trim();
    if (late) this.send(this.#queue.size < this.#batchSize ? LINGER_MILLIS : 0);
  }

  /** Starts sending after a delay, unless that or a retry is already arranged. */
  send(delayMillis: number): void {
    if (this.#state !== 'idle' || !this.#queue.first) return;
    if (delayMillis === 0) this.#start();
    else this.#timer ??= backgroundTimer(delayMillis, () => this.#start());
  }

  /** Resolves when all that is queued now has left the queue, or with the error of a failed try. */
  settled(): Promise<Error | undefined> {
    if (this.#state === 'backing off' || this.#counts.spansQueued === 0)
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
    this.#lose([...this.#inFlight.splice(0), ...this.#queue.take(Infinity)], 'shutdown');
    this.#release();
  }

  #start(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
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
      const batch = (this.#inFlight = this.#takeBatch());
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

  #takeBatch(): Parcel[] {
    return this.#queue.take(this.#batchSize).filter((parcel) => {
      if (parcel.record.lost) this.#count(parcel, parcel.record.lost);
      return !parcel.record.lost;
    });
  }

  #acknowledged(batch: Parcel[]): void {
    this.#failures = this.#throws = 0;
    for (const { record, spans } of batch) {
      this.#counts.spansQueued -= spans.length;
      this.#counts.spansExported += spans.length;
      this.#hooks.exported(record, spans);
    }
  }

  #failed(batch: Parcel[], { kind, error }: ExportFailure): void {
    if (kind === 'rejected' || (kind === 'threw' && ++this.#throws >= MAX_THROWS)) {
      this.#throws = 0;
      this.#lose(batch, 'rejected', error);
    } else if (kind === 'too_large') {
      const size = batch.reduce((total, { spans }) => total + spans.length, 0);
      this.#batchSize = size > 1 ? Math.ceil(size / 2) : this.#settings.maxExportBatchSize;
      if (size > 1) this.#queue.putBack(batch);
      else this.#lose(batch, 'too_large', error);
    } else {
      this.#backOff(batch, error);
    }
    this.#trim();
  }

  #backOff(batch: Parcel[], error: Error): void {
    const now = performance.now();
    const expired = (parcel: Parcel): boolean =>
      now - (parcel.failedAt ??= now) >= this.#settings.maxRetryMillis;
    this.#lose(batch.filter(expired), 'retries_exhausted', error);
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
      this.#lose([parcel], 'queue_full');
    }
  }

  #lose(parcels: Parcel[], reason: keyof typeof LOSS_MESSAGES, cause?: Error): void {
    if (parcels.length === 0) return;
    for (const parcel of parcels) {
      this.#count(parcel, reason);
      // One oversized span need not take its trace with it.
      if (reason === 'too_large') continue;
      parcel.record.lost ??= reason;
      this.#hooks.lost(parcel.record);
    }
    const message = LOSS_MESSAGES[reason];
    if (cause) this.#warnings.error(reason, message, cause);
    else this.#warnings.warn(reason, message);
    this.lastLoss = { message, cause };
  }

  #count({ spans }: Parcel, reason: DropReason): void {
    this.#counts.spansQueued -= spans.length;
    this.#counts.spansDropped[reason] += spans.length;
  }

  /** Between batches: wakes those whose parcels have all left. */
  #release(): void {
    const next = this.#queue.first?.sequence ?? Infinity;
    while (this.#waiters[0] && this.#waiters[0].sequence < next) this.#waiters.shift()!.resolve();
  }
}
