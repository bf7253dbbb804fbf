import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { ExportResultCode } from '@opentelemetry/core';
import type { Counters } from '../counters.ts';
import { backgroundTimer, untraced } from '../timers.ts';
import { attemptExport, type Exportable } from './attempt.ts';
import { Backlog, type Loss } from './backlog.ts';
import type { ExportFailure } from './failure.ts';
import type { Size } from './parcels.ts';
import { RetryPlan, type Attempt } from './retry-plan.ts';
import type { QueueLoss, QueueRules } from './rules.ts';
import { Waiters } from './waiters.ts';

/** Pauses before the retries at shutdown, which cannot wait out an outage. */
const SHUTDOWN_RETRY_MILLIS = [100, 400];
/** The longest pause that a receiver is granted. */
const MAX_DELAY_MILLIS = 300_000;

/** What a process that is ending needs of a queue. */
export interface EndingQueue<Payload> {
  takeUndelivered(): Payload[];
}

/** Sends items in bounded batches, one at a time and oldest first, and retries with backoff. */
export class ExportQueue<Owner, Item, Payload extends Exportable> {
  readonly #rules: QueueRules<Owner, Item, Payload>;
  readonly #backlog: Backlog<Owner, Item>;
  readonly #plan: RetryPlan<Owner, Item>;
  readonly #waiters: Waiters<Owner, Item>;
  #state: 'idle' | 'sending' | 'backing off' | 'asked to wait' | 'closed' = 'idle';
  #runs = 0;
  #attempt: Attempt<Owner, Item> | undefined;
  #lastError: Error | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** Set while suspects wait for their retry. That holds up nothing else. */
  #suspectsTimer: NodeJS.Timeout | undefined;

  constructor(rules: QueueRules<Owner, Item, Payload>, counters: Counters<QueueLoss>) {
    this.#rules = rules;
    this.#backlog = new Backlog(rules, counters);
    this.#plan = new RetryPlan(rules, this.#backlog);
    this.#waiters = new Waiters(this.#backlog.parcels);
  }

  get lastLoss(): Loss | undefined {
    return this.#backlog.lastLoss;
  }

  /** Queues items. They wait for `send` or `flush`. */
  push(owner: Owner, items: Item[], size: Size): void {
    if (items.length > 0) this.#backlog.push(owner, items, size);
  }

  /** To be called when `overflows` may have become true of what is already queued. */
  trim(): void {
    if (this.#backlog.parcels.first) this.#backlog.trim();
  }

  /** Starts sending after a delay, unless that or a retry is already arranged. */
  send(delayMillis = 0): void {
    if (this.#state !== 'idle' || !this.#backlog.parcels.first) return;
    if (delayMillis === 0) this.#start();
    else this.#timer ??= backgroundTimer(delayMillis, () => this.#start());
  }

  /** Resolves when all that is queued now has left the queue or has failed. */
  async settled(): Promise<void> {
    await this.#wait(false);
  }

  /**
   * Sends now, and rejects if that fails or if anything has been lost since `earlierLoss`. Only the
   * `last` flush is tried again, and cuts short a pause that the receiver asked for.
   */
  async flush(earlierLoss: Loss | undefined, last = false): Promise<void> {
    const drain = (): Promise<Error | undefined> => {
      this.#wakeSuspects();
      const mayStart = ['idle', 'backing off', ...(last ? ['asked to wait'] : [])];
      if (mayStart.includes(this.#state)) this.#start();
      return this.#wait(true);
    };
    let failure = await drain();
    for (const millis of last ? SHUTDOWN_RETRY_MILLIS : [])
      if (failure) failure = await sleep(millis).then(drain);
    if (failure) throw failure;
    const loss = this.lastLoss;
    if (loss && loss !== earlierLoss)
      throw loss.cause ?? new Error(`otel-reservoir: ${loss.message}`);
  }

  /** Hands over all that is undelivered, even the batch in flight, and counts it as exported. */
  takeUndelivered(): Payload[] {
    const backlog = this.#backlog;
    this.#endAttempt();
    const payloads: Payload[] = [];
    while (backlog.parcels.first) {
      const batch = backlog.worthSending(this.#plan.batchFrom(backlog.parcels.first));
      backlog.pass(batch, false);
      if (batch.length > 0) payloads.push(this.#rules.build(batch));
    }
    this.#release();
    return payloads;
  }

  /** Gives up whatever is undelivered. */
  close(): void {
    this.#state = 'closed';
    clearTimeout(this.#timer);
    this.#wakeSuspects();
    this.#endAttempt();
    this.#backlog.close();
    this.#release();
  }

  #start(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#state = 'sending';
    const run = ++this.#runs;
    const report = (error: unknown): void =>
      this.#backlog.warnings.error('bug', 'delivery failed', error);
    // Never inside the `span.end()` or the boundary that brought us here.
    untraced(() => queueMicrotask(() => void this.#run(run).catch(report)));
  }

  async #run(run: number): Promise<void> {
    const [rules, backlog] = [this.#rules, this.#backlog];
    const { first, total } = backlog.parcels;
    // With several batches to serialize, the application gets a turn before each.
    const several =
      first && (total.items > rules.maxBatchItems || total.bytes > rules.maxBatchBytes(first));
    // A flush may start another run between a failure and the end of this one.
    while (this.#state === 'sending' && run === this.#runs) {
      if (several && backlog.parcels.first) await setImmediate();
      const next = this.#plan.next(!this.#suspectsTimer);
      if (next) await this.#try({ role: next.role, batch: backlog.worthSending(next.batch) });
      else if (this.#state === 'sending') this.#state = 'idle';
      this.#release();
    }
  }

  async #try(attempt: Attempt<Owner, Item>): Promise<void> {
    if (attempt.batch.length === 0) return;
    const [rules, backlog] = [this.#rules, this.#backlog];
    const { exporter, exportTimeoutMillis } = rules.settings;
    backlog.setInFlight((this.#attempt = attempt).batch, true);
    const build = (): Payload => rules.build(attempt.batch);
    const failure = await attemptExport(rules.signal, exporter, build, exportTimeoutMillis);
    // The batch may have been taken or given up meanwhile.
    if (this.#attempt !== attempt) return;
    this.#endAttempt();
    if (failure) return this.#failed(attempt, failure);
    this.#plan.succeeded(attempt);
    backlog.pass(attempt.batch, true);
    rules.onExport?.({ code: ExportResultCode.SUCCESS });
  }

  #failed(attempt: Attempt<Owner, Item>, failure: ExportFailure): void {
    const { kind, error, delayMillis = 0 } = failure;
    const { lastLoss } = this;
    const backoff = this.#plan.failed(attempt, failure);
    const asked = Math.min(delayMillis, MAX_DELAY_MILLIS);
    this.#lastError = error;
    if (backoff > 0 && attempt.role === 'suspect') {
      this.#suspectsTimer = backgroundTimer(backoff, () => {
        this.#wakeSuspects();
        this.send();
      });
    }
    const pause = Math.max(asked, attempt.role === 'suspect' ? 0 : backoff);
    if (pause > 0 && this.#state === 'sending') {
      this.#state = asked > 0 ? 'asked to wait' : 'backing off';
      this.#timer = backgroundTimer(pause, () => this.#start());
    }
    if (kind !== 'too_large' && lastLoss === this.lastLoss) {
      const message = `an export of ${this.#rules.signal} failed and will be tried again`;
      this.#backlog.warnings.error('retry', message, error);
    }
    this.#backlog.trim();
    this.#rules.onExport?.({ code: ExportResultCode.FAILED, error });
  }

  #endAttempt(): void {
    if (this.#attempt) this.#backlog.setInFlight(this.#attempt.batch, false);
    this.#attempt = undefined;
  }

  #wakeSuspects(): void {
    clearTimeout(this.#suspectsTimer);
    this.#suspectsTimer = undefined;
  }

  #wait(withSuspects: boolean): Promise<Error | undefined> {
    const waiting = this.#waiters.add(withSuspects);
    this.#release();
    return waiting;
  }

  #release(): void {
    const stalled = this.#state === 'idle' ? 'suspects' : 'all';
    this.#waiters.release(this.#state === 'sending' ? undefined : stalled, this.#lastError);
  }
}
