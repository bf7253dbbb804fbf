import { countItems, type Backlog, type Batch, type Queued } from './backlog.ts';
import type { ExportFailure } from './failure.ts';
import type { QueueRules } from './rules.ts';

const FIRST_BACKOFF_MILLIS = 500;
const MAX_BACKOFF_MILLIS = 15_000;
const MAX_THROWS = 3;
/** No receiver finds an item below this size too large. */
const SMALL_BYTES = 4096;
/** After this many small items in a row were each refused as too large, halving will not help. */
const MAX_SMALL_REFUSALS = 8;
/** A process that is exiting has little time, so it sends this many batches side by side. */
const BATCHES_AT_EXIT = 4;

/**
 * Chooses each batch, and what follows a failure. No error tells an outage from a batch that can
 * never succeed, so one rule serves both: what has failed least often goes first, and a retry is
 * half as large as the batch that has just failed. A bad item thus ends up alone and last.
 */
export class RetryPlan<Owner, Item> {
  /** Whether a batch has failed at its first try since the last success, as all do in an outage. */
  looksDown = false;
  readonly #rules: QueueRules<Owner, Item>;
  readonly #backlog: Backlog<Owner, Item>;
  #failuresInARow = 0;
  #smallRefusalsInARow = 0;
  #maxRetryItems = Infinity;
  /** Lowered when the receiver finds a batch too large, until the queue is empty. */
  #maxBytes = Infinity;
  /**
   * Receivers drop metrics that are older than others, so an ordered queue follows the rule only
   * once its newest item has arrived by itself, and its oldest batch has then failed again.
   */
  #order: 'kept' | 'newest is due' | 'newest arrived' | 'given up' = 'kept';

  constructor(rules: QueueRules<Owner, Item>, backlog: Backlog<Owner, Item>) {
    this.#rules = rules;
    this.#backlog = backlog;
  }

  /** Returns an empty batch if the queue is empty. */
  next(): Batch<Owner, Item> {
    const { first, last } = this.#backlog.parcels;
    if (!first || !last) {
      [this.#maxBytes, this.#smallRefusalsInARow, this.#order] = [Infinity, 0, 'kept'];
      return [];
    }
    if (this.#order === 'newest is due') return this.#backlog.cut(last, 1, Infinity);
    const inOrder = this.#rules.ordered && this.#order !== 'given up';
    return this.#batchFrom(inOrder ? first : this.#backlog.leastFailed()!);
  }

  /** Among batches that have failed equally often the newest go first, in case time runs out. */
  nextAtExit(): Batch<Owner, Item>[] {
    if (this.#rules.ordered) return [this.next()];
    const batches: Batch<Owner, Item>[] = [];
    for (let first = this.#backlog.parcels.first; first; first = batches.at(-1)!.at(-1)!.next)
      batches.push(this.#batchFrom(first));
    batches.reverse().sort((a, b) => a[0]!.failures - b[0]!.failures);
    return batches.slice(0, BATCHES_AT_EXIT);
  }

  succeeded(): void {
    this.looksDown = false;
    this.#failuresInARow = this.#smallRefusalsInARow = 0;
    this.#maxRetryItems = Infinity;
    if (this.#order === 'newest is due') this.#order = 'newest arrived';
    else if (this.#order === 'newest arrived') this.#order = 'kept';
  }

  /** Gives up what cannot be retried, and returns how long to wait before the next batch. */
  failed(batch: Batch<Owner, Item>, failure: ExportFailure): number {
    const { kind, error, rejectedItems = Infinity } = failure;
    const [backlog, items, { failures }] = [this.#backlog, countItems(batch), batch[0]!];
    const { maxRetryMillis } = this.#rules.settings;
    const keepsThrowing = kind === 'threw' && items === 1 && failures + 1 >= MAX_THROWS;
    if (kind === 'too_large' || kind === 'rejected' || keepsThrowing) {
      // No pause follows a refusal, so the rest must not go item by item.
      this.#maxRetryItems = Infinity;
      if (this.#order === 'newest is due') this.#order = 'kept';
      if (kind === 'too_large') this.#refusedAsTooLarge(batch, error);
      else if (rejectedItems < items) backlog.loseSome(batch, rejectedItems, error);
      else backlog.lose(batch, 'rejected', error);
      return 0;
    }

    const now = performance.now();
    for (const parcel of batch) {
      parcel.failures++;
      parcel.failedAt ??= now;
    }
    const othersWait = batch.at(-1)!.next !== undefined;
    const hasExpired = ({ inFlight, failedAt }: Queued<Owner, Item>): boolean =>
      !inFlight && failedAt !== undefined && now - failedAt >= maxRetryMillis;
    backlog.lose(backlog.parcels.toArray().filter(hasExpired), 'retries_exhausted', error);
    if (maxRetryMillis === 0) return 0;

    this.looksDown ||= failures === 0;
    this.#failuresInARow++;
    this.#maxRetryItems = Math.ceil(items / 2);
    if (this.#rules.ordered) this.#doubtOrder(othersWait && kind !== 'unreachable');
    return this.#order === 'newest is due' ? 0 : backoff(this.#failuresInARow);
  }

  #doubtOrder(mayBeBlocked: boolean): void {
    if (this.#order === 'newest arrived') this.#order = 'given up';
    else if (this.#order === 'newest is due') this.#order = 'kept';
    else if (this.#order === 'kept' && mayBeBlocked && this.#failuresInARow > 1)
      this.#order = 'newest is due';
  }

  #batchFrom(first: Queued<Owner, Item>): Batch<Owner, Item> {
    const rules = this.#rules;
    const maxItems = Math.min(rules.maxBatchItems, first.failures ? this.#maxRetryItems : Infinity);
    return this.#backlog.cut(first, maxItems, Math.min(rules.maxBatchBytes(first), this.#maxBytes));
  }

  #refusedAsTooLarge(batch: Batch<Owner, Item>, error: Error): void {
    const bytes = batch.reduce((total, parcel) => total + parcel.bytes, 0);
    if (this.#smallRefusalsInARow >= MAX_SMALL_REFUSALS) {
      this.#backlog.lose(batch, 'rejected', error);
    } else if (countItems(batch) > 1) {
      this.#maxBytes = Math.min(this.#maxBytes, bytes / 2);
    } else {
      this.#maxBytes = Infinity;
      if (bytes < SMALL_BYTES) this.#smallRefusalsInARow++;
      this.#backlog.lose(batch, 'too_large', error);
    }
  }
}

function backoff(failures: number): number {
  const longest = Math.min(FIRST_BACKOFF_MILLIS * 2 ** (failures - 1), MAX_BACKOFF_MILLIS);
  return longest * (0.5 + Math.random() / 2);
}
