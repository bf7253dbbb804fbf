import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { ExportResultCode } from '@opentelemetry/core';
import { Counters } from '../counters.ts';
import { backgroundTimer, untraced } from '../timers.ts';
import { Warnings } from '../warnings.ts';
import { attemptExport, type Exportable } from './attempt.ts';
import { Backlog, countItems, type Batch } from './backlog.ts';
import { afterAll, membersOf } from './copies.ts';
import type { ExportFailure } from './failure.ts';
import { RetryPlan } from './retry-plan.ts';
import type { Exporter, QueueLoss, QueueRules, Signal, Size } from './rules.ts';
import { warnIfUnsupported } from './unsupported.ts';

/** Pauses before the retries at shutdown and at exit, which cannot wait out an outage. */
const LAST_PAUSES_MILLIS = [100, 400];
/** The longest pause that a receiver is granted, in normal running and at shutdown. */
const MAX_DELAY_MILLIS = 300_000;
const MAX_SHUTDOWN_DELAY_MILLIS = 2000;

export interface Loss {
  readonly message: string;
  readonly cause?: Error;
}

/** Blocks until each payload is delivered or has failed. */
export type SendNow<Payload> = (payloads: Payload[]) => (ExportFailure | undefined)[];

/** The items that did not arrive at exit, and the reason for the last of them. */
export interface LostAtExit {
  items: unknown[];
  cause?: Error;
  /** Whether only their number is known, because the receiver did not say which it rejected. */
  areUnnamed?: boolean;
}

/** What a process that is ending needs of a queue. */
export interface EndingQueue<Payload = unknown> {
  readonly signal: Signal;
  readonly exporter: Exporter<Payload>;
  /** The queues of the further exporters of a list. They get all that this one gets. */
  readonly copies: readonly EndingQueue<Payload>[];
  readonly isClosed: boolean;
  /**
   * Does what the last flush and `close` would, with the same callbacks, but blocks instead of using
   * the event loop. The batch in flight is sent again. No pause outlasts `deadline`, which is on the
   * monotonic clock. Nothing is printed.
   */
  drainNow(send: SendNow<Payload>, deadline: number): LostAtExit;
}

/** Sends items in bounded batches, one at a time. `RetryPlan` says which, and when to pause. */
export class ExportQueue<Owner, Item, Payload extends Exportable> implements EndingQueue<Payload> {
  /** The latest loss. It is a new object each time, so that a flush can tell if it had one. */
  lastLoss: Loss | undefined;
  readonly exporter: Exporter<Payload>;
  readonly copies: ExportQueue<Owner, Item, Payload>[];
  readonly #rules: QueueRules<Owner, Item, Payload>;
  readonly #backlog: Backlog<Owner, Item>;
  readonly #plan: RetryPlan<Owner, Item>;
  /** A failure to export is heard even where no `diag` logger is set. */
  readonly #warnings = new Warnings({ loud: true });
  #state: 'idle' | 'sending' | 'backing off' | 'asked to wait' | 'closed' = 'idle';
  #timer: NodeJS.Timeout | undefined;
  #runs = 0;
  #inFlight: Batch<Owner, Item> | undefined;
  #lastError: Error | undefined;
  /** When the pause that the receiver asked for ends. */
  #resumeAt = 0;
  /** How many of `LAST_PAUSES_MILLIS` have been used since the last success. */
  #lastPauses = 0;
  /** Each returns true once it has resolved its promise. */
  #waiters: (() => boolean)[] = [];
  /** Takes the place of the warnings once the process is exiting. */
  #lostAtExit: LostAtExit | undefined;

  constructor(rules: QueueRules<Owner, Item, Payload>, counters: Counters<QueueLoss>) {
    this.#rules = rules;
    this.#backlog = new Backlog(rules, counters, (items, reason, cause) =>
      this.#report(items, reason, { message: counters.messages[reason]!, cause }),
    );
    this.#plan = new RetryPlan(rules, this.#backlog);
    const [first, ...others] = membersOf(rules.settings.exporter);
    this.exporter = first!;
    const deaf = { givenUp: undefined, onDelivered: undefined, onLost: undefined };
    this.copies = others.map((exporter) => {
      const settings = { ...rules.settings, exporter };
      const own = { ...rules, ...deaf, onExport: undefined, settings };
      return new ExportQueue(own, new Counters(counters.messages));
    });
  }

  get signal(): Signal {
    return this.#rules.signal;
  }

  get isClosed(): boolean {
    return this.#state === 'closed';
  }

  /** Queues items. They wait for `send` or `flush`. */
  push(owner: Owner, items: Item[], size: Size): void {
    if (items.length === 0) return;
    for (const copy of this.copies) copy.push(owner, items, size);
    const pushed = [this.#backlog.push(owner, items, size)];
    if (this.#state === 'closed') this.#backlog.lose(pushed, 'shutdown');
    else if (this.#backlog.worthSending(pushed).length > 0) this.#backlog.trim();
  }

  /** To be called when `overflows` may have become true of what is already queued. */
  trim(): void {
    for (const copy of this.copies) copy.trim();
    if (this.#backlog.parcels.first) this.#backlog.trim();
  }

  /** Starts sending after a delay, unless that is already arranged or the queue is backing off. */
  send(delayMillis = 0): void {
    for (const copy of this.copies) copy.send(delayMillis);
    if (this.#state !== 'idle' || !this.#backlog.parcels.first) return;
    if (delayMillis === 0) this.#start();
    else this.#timer ??= backgroundTimer(delayMillis, () => this.#start());
  }

  /** Resolves when all that is queued now has left the queue or has failed, or must wait for a retry. */
  settled(): Promise<void> {
    const { sequence } = this.#backlog;
    return this.#until(() => {
      const next = this.#backlog.leastFailed();
      if (!next || next.failures > 0 || next.sequence > sequence) return true;
      return this.#state !== 'sending' && this.#state !== 'idle';
    });
  }

  /**
   * Sends now, and rejects if that fails. Only the `last` flush is tried again, and cuts short a long
   * pause that the receiver asked for. `Lifecycle` reports what was lost meanwhile.
   */
  flush(last = false): Promise<void> {
    return afterAll([this, ...this.copies].map((queue) => queue.#flush(last)));
  }

  async #flush(last: boolean): Promise<void> {
    const { parcels, sequence } = this.#backlog;
    const isSent = (): boolean => !parcels.first || parcels.first.sequence > sequence;
    const mayStart = ['idle', 'backing off', ...(last ? ['asked to wait'] : [])];
    for (;;) {
      if (mayStart.includes(this.#state)) this.#start();
      await this.#until(() => isSent() || this.#state !== 'sending');
      if (isSent()) return;
      const pause = last ? this.#nextLastPause(MAX_SHUTDOWN_DELAY_MILLIS) : undefined;
      if (pause === undefined) throw this.#lastError!;
      await sleep(pause);
    }
  }

  drainNow(send: SendNow<Payload>, deadline: number): LostAtExit {
    const backlog = this.#backlog;
    const lost: LostAtExit = (this.#lostAtExit = { items: [] });
    this.#abandonAttempt();
    this.#lastPauses = 0;
    while (backlog.parcels.first) {
      const chosen = this.#plan.nextAtExit().map((batch) => backlog.worthSending(batch));
      const batches = chosen.filter(({ length }) => length > 0);
      for (const batch of batches) backlog.setInFlight(batch, true);
      const failures = send(batches.map((batch) => this.#rules.build(batch)));
      const pauses = batches.map((batch, index) => this.#conclude(batch, failures[index]));
      if (!pauses.some(Boolean) || !backlog.parcels.first) continue;
      const millisLeft = deadline - performance.now();
      const pause = this.#nextLastPause(millisLeft);
      if (pause === undefined || pause >= millisLeft) break;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
    this.#close();
    return lost;
  }

  /** Gives up whatever is undelivered, and all that comes later. */
  close(): void {
    for (const queue of [this, ...this.copies]) queue.#close();
  }

  #close(): void {
    this.#state = 'closed';
    clearTimeout(this.#timer);
    this.#abandonAttempt();
    this.#backlog.lose(this.#backlog.parcels.toArray(), 'shutdown');
    this.#wakeWaiters();
  }

  #start(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#state = 'sending';
    const run = ++this.#runs;
    const report = (error: unknown): void => this.#warnings.error('bug', 'delivery failed', error);
    // Never inside the `span.end()` or the boundary that brought us here.
    untraced(() => queueMicrotask(() => void this.#run(run).catch(report)));
  }

  async #run(run: number): Promise<void> {
    const [rules, { parcels, total }] = [this.#rules, this.#backlog];
    // With several batches to serialize, the application gets a turn before each.
    const several =
      parcels.first &&
      (total.items > rules.maxBatchItems || total.bytes > rules.maxBatchBytes(parcels.first));
    // A flush may start another run between a failure and the end of this one.
    while (this.#state === 'sending' && run === this.#runs) {
      if (several && parcels.first) await setImmediate();
      const batch = this.#backlog.worthSending(this.#plan.next());
      if (batch.length > 0) await this.#attempt(batch);
      else if (!parcels.first && this.#state === 'sending') this.#state = 'idle';
      this.#wakeWaiters();
    }
  }

  async #attempt(batch: Batch<Owner, Item>): Promise<void> {
    const build = (): Payload => this.#rules.build(batch);
    this.#backlog.setInFlight((this.#inFlight = batch), true);
    const timeoutMillis = this.#rules.settings.exportTimeoutMillis;
    const failure = await attemptExport(this.exporter, build, timeoutMillis);
    if (this.#inFlight !== batch) return;
    this.#inFlight = undefined;
    const pause = this.#conclude(batch, failure);
    if (pause === 0 || this.#state !== 'sending') return;
    // While only retries fail, new items need not wait for the pause.
    const backingOff = this.#plan.looksDown ? 'backing off' : 'idle';
    this.#state = failure?.delayMillis ? 'asked to wait' : backingOff;
    this.#timer = backgroundTimer(pause, () => this.#start());
  }

  #abandonAttempt(): void {
    if (this.#inFlight) this.#backlog.setInFlight(this.#inFlight, false);
    this.#inFlight = undefined;
  }

  /** Acts on the outcome of one export, and returns how long to wait before the next. */
  #conclude(batch: Batch<Owner, Item>, failure: ExportFailure | undefined): number {
    this.#backlog.setInFlight(batch, false);
    if (!failure) {
      this.#lastPauses = 0;
      this.#plan.succeeded();
      this.#backlog.deliver(batch);
      this.#rules.onExport?.({ code: ExportResultCode.SUCCESS });
      return 0;
    }
    const { kind, error, delayMillis = 0 } = failure;
    const { lastLoss } = this;
    const asked = Math.min(delayMillis, MAX_DELAY_MILLIS);
    this.#lastError = error;
    if (this.#lostAtExit && failure.rejectedItems! < countItems(batch))
      this.#lostAtExit.areUnnamed = true;
    this.#resumeAt = Math.max(this.#resumeAt, performance.now() + asked);
    const backoff = this.#plan.failed(batch, failure);
    if (kind !== 'too_large' && lastLoss === this.lastLoss && !this.#lostAtExit) {
      const message = `an export of ${this.signal} failed and will be tried again`;
      this.#warnings.error('retry', message, error);
    }
    this.#backlog.trim();
    this.#rules.onExport?.({ code: ExportResultCode.FAILED, error });
    return Math.max(asked, backoff);
  }

  #report(items: Item[], reason: QueueLoss, loss: Loss): void {
    const { message, cause } = (this.lastLoss = loss);
    if (warnIfUnsupported(this.signal, this.exporter, cause)) return;
    if (this.#lostAtExit) {
      for (const item of items) this.#lostAtExit.items.push(item);
      this.#lostAtExit.cause = cause ?? this.#lastError ?? new Error(message);
    } else if (cause) this.#warnings.error(reason, message, cause);
    else this.#warnings.warn(reason, message);
  }

  /** The pause before the next try at shutdown or exit, or undefined if it is time to give up. */
  #nextLastPause(maxMillis: number): number | undefined {
    const own = LAST_PAUSES_MILLIS[this.#lastPauses++];
    const asked = Math.ceil(this.#resumeAt - performance.now());
    return own !== undefined && asked < maxMillis ? Math.max(own, asked) : own;
  }

  #until(isOver: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.#waiters.push(() => isOver() && (resolve(), true));
      this.#wakeWaiters();
    });
  }

  #wakeWaiters(): void {
    this.#waiters = this.#waiters.filter((wake) => !wake());
  }
}
