import type { Backlog } from './backlog.ts';
import type { ExportFailure } from './failure.ts';
import { countItems, type Parcel } from './parcels.ts';
import type { QueueRules } from './rules.ts';

const FIRST_BACKOFF_MILLIS = 500;
const MAX_BACKOFF_MILLIS = 15_000;
const MAX_THROWS = 3;
/** After this many failures in a row, halving a batch is not what will help. */
const MAX_FRUITLESS = 8;
/** No receiver finds an item below this size too large. */
const SMALL_BYTES = 4096;
/** Steps of this size spread successive probes evenly over the queue. */
const GOLDEN_STEP = 0.382;

export interface Attempt<Owner, Item> {
  readonly batch: Parcel<Owner, Item>[];
  readonly role: 'oldest' | 'probe' | 'suspect';
}

export function isSuspect({ retry }: Parcel<unknown, unknown>): boolean {
  return retry?.rank !== undefined;
}

/**
 * Chooses each batch, and what follows a failure. No error's wording tells an outage from a batch
 * that can never succeed, so a batch that keeps failing is followed by a probe of one item. If the
 * probe passes and the batch fails again, it is a suspect: it goes after all others, and is halved
 * at each failure so that its sound items arrive. A wrong suspicion loses nothing.
 */
export class RetryPlan<Owner, Item> {
  readonly #rules: QueueRules<Owner, Item>;
  readonly #backlog: Backlog<Owner, Item>;
  /** Failures in a row, by the role of the batch. */
  readonly #failures = { oldest: 0, suspect: 0 };
  #probe: 'due' | 'passed' | undefined;
  /** That of the newest parcel when a probe was last chosen, unless an export has passed since. */
  #probedSequence = 0;
  /** Where that probe came from: 0 is the back of the queue, and 1 its front. */
  #probeDepth = 0;
  /** Lowered when the receiver finds a batch too large, until the queue is empty. */
  #maxBytes = Infinity;
  /** Small items that were each refused as too large, since the last success. */
  #smallRefusals = 0;

  constructor(rules: QueueRules<Owner, Item>, backlog: Backlog<Owner, Item>) {
    this.#rules = rules;
    this.#backlog = backlog;
  }

  next(withSuspects: boolean): Attempt<Owner, Item> | undefined {
    const { parcels } = this.#backlog;
    const oldest = parcels.find((parcel) => !isSuspect(parcel));
    if (oldest && this.#probe === 'due') {
      this.#probe = undefined;
      return { batch: parcels.batch(this.#chooseProbe(oldest), 1, Infinity), role: 'probe' };
    }
    const first = oldest ?? (withSuspects ? this.#nextSuspect() : undefined);
    if (first) return { batch: this.batchFrom(first), role: oldest ? 'oldest' : 'suspect' };
    [this.#maxBytes, this.#smallRefusals, this.#probe] = [Infinity, 0, undefined];
    return undefined;
  }

  batchFrom(first: Parcel<Owner, Item>): Parcel<Owner, Item>[] {
    const maxBytes = Math.min(this.#maxBytes, this.#rules.maxBatchBytes(first));
    return this.#backlog.parcels.batch(first, this.#rules.maxBatchItems, maxBytes);
  }

  succeeded({ role }: Attempt<Owner, Item>): void {
    this.#failures[role === 'suspect' ? role : 'oldest'] = this.#smallRefusals = 0;
    this.#probe = role === 'probe' ? 'passed' : undefined;
    this.#probedSequence = 0;
  }

  /** Returns how long to wait before the next batch, or the next suspect if this was one. */
  failed({ batch, role }: Attempt<Owner, Item>, { kind, error }: ExportFailure): number {
    const othersPass = this.#probe === 'passed';
    this.#probe = undefined;
    if (kind === 'too_large') return this.#refused(batch, error);
    if (kind === 'rejected') return this.#lose(batch, 'rejected', error);
    if (role === 'probe') return backoff(this.#failures.oldest);

    const now = performance.now();
    const retry = batch[0]!.retry ?? { tries: 0, throws: 0 };
    const suspect = role === 'suspect' || (othersPass && retry.tries > 0);
    retry.tries++;
    for (const parcel of batch) [parcel.retry, parcel.failedAt] = [retry, parcel.failedAt ?? now];
    if (suspect && countItems(batch) > 1) this.#halve(batch);
    else if (kind === 'threw' && ++retry.throws >= MAX_THROWS)
      return this.#lose(batch, 'rejected', error);
    else if (suspect) for (const parcel of batch) parcel.retry = { ...retry, rank: retry.tries };

    const { maxRetryMillis } = this.#rules.settings;
    const { parcels } = this.#backlog;
    const expired = parcels.filter(({ failedAt }) => now - (failedAt ?? NaN) >= maxRetryMillis);
    this.#lose(expired, 'retries_exhausted', error);
    if (maxRetryMillis === 0 || (suspect && role === 'oldest')) return 0;

    const failures = ++this.#failures[role];
    if (role === 'suspect') {
      const untried = (this.#nextSuspect()?.retry?.rank ?? 0) < 0;
      return untried && failures < MAX_FRUITLESS ? 0 : backoff(failures);
    }
    // A probe that passes puts one item out of order, which is not worth risking for no connection.
    if (kind === 'unreachable' && this.#rules.ordered) return backoff(failures);
    const news = parcels.sequence > this.#probedSequence;
    const due = failures >= 2 && (news || failures < 4 || failures % 4 === 0);
    if (!due || parcels.total.items - countItems(parcels.filter(isSuspect)) < 2)
      return backoff(failures);
    this.#probe = 'due';
    return 0;
  }

  /** The newest parcel if it is new, or else another. It is outside the failing batch if it can be. */
  #chooseProbe(oldest: Parcel<Owner, Item>): Parcel<Owner, Item> {
    const { parcels } = this.#backlog;
    this.#probeDepth =
      parcels.sequence > this.#probedSequence ? 0 : (this.#probeDepth + GOLDEN_STEP) % 1;
    this.#probedSequence = parcels.sequence;
    const all = parcels.filter((parcel) => !isSuspect(parcel));
    const others = all.filter(({ retry }) => retry !== oldest.retry);
    const choice = others.length > 0 ? others : all;
    return choice.at(-1 - Math.floor(this.#probeDepth * choice.length))!;
  }

  #nextSuspect(): Parcel<Owner, Item> | undefined {
    const suspects = this.#backlog.parcels.filter(isSuspect);
    return suspects.reduce((a, b) => (b.retry!.rank! < a!.retry!.rank! ? b : a), suspects[0]);
  }

  #halve(batch: Parcel<Owner, Item>[]): void {
    const items = countItems(batch);
    const end = batch.at(-1)!.next;
    const front = this.#backlog.parcels.batch(batch[0]!, Math.ceil(items / 2), Infinity);
    const back: Parcel<Owner, Item>[] = [];
    for (let parcel = front.at(-1)!.next; parcel !== end; parcel = parcel!.next) back.push(parcel!);
    for (const half of [front, back]) {
      const retry = { tries: 0, throws: 0, rank: -countItems(half) };
      for (const parcel of half) parcel.retry = retry;
    }
  }

  #refused(batch: Parcel<Owner, Item>[], error: Error): 0 {
    if (this.#smallRefusals >= MAX_FRUITLESS) return this.#lose(batch, 'rejected', error);
    const bytes = batch.reduce((total, { size }) => total + size.bytes, 0);
    const single = countItems(batch) === 1;
    this.#maxBytes = single ? Infinity : Math.min(bytes, this.#maxBytes) / 2;
    if (single && bytes < SMALL_BYTES) this.#smallRefusals++;
    return this.#lose(single ? batch : [], 'too_large', error);
  }

  #lose(...loss: Parameters<Backlog<Owner, Item>['lose']>): 0 {
    this.#backlog.lose(...loss);
    return 0;
  }
}

function backoff(failures: number): number {
  const longest = Math.min(FIRST_BACKOFF_MILLIS * 2 ** (failures - 1), MAX_BACKOFF_MILLIS);
  return longest * (0.5 + Math.random() / 2);
}
