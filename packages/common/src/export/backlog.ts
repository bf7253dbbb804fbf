import type { Counters } from '../counters.ts';
import { LinkedList, type Linked } from '../linked-list.ts';
import type { Parcel, QueueLoss, QueueRules, Size } from './rules.ts';

/** A parcel in the queue. It keeps its place until it is delivered or lost. */
export interface Queued<Owner, Item> extends Parcel<Owner, Item>, Linked<Queued<Owner, Item>> {
  items: Item[];
  bytes: number;
  retained: number;
  /** The number of the push that it came from. */
  readonly sequence: number;
  /** The pieces of a split parcel share this count of those that are in flight or delivered. */
  pieces: { sent: number } | undefined;
  inFlight: boolean;
  failures: number;
  /** When it first failed, on the monotonic clock. */
  failedAt: number | undefined;
}

export type Batch<Owner, Item> = readonly Queued<Owner, Item>[];

/** Hears of items that were lost together, after they have been counted. */
type LossListener<Item> = (lost: Item[], why: QueueLoss, cause?: Error) => void;

export function countItems(parcels: readonly Parcel<unknown, unknown>[]): number {
  return parcels.reduce((total, { items }) => total + items.length, 0);
}

function itemsOf<Item>(parcels: readonly Parcel<unknown, Item>[]): Item[] {
  return parcels.flatMap(({ items }) => items);
}

/** Holds what is undelivered within its bounds, cuts batches from it, and counts how it leaves. */
export class Backlog<Owner, Item> {
  /** From oldest to newest. */
  readonly parcels = new LinkedList<Queued<Owner, Item>>();
  readonly total = { items: 0, bytes: 0, retained: 0 };
  /** The number of the latest push. */
  sequence = 0;
  readonly #rules: QueueRules<Owner, Item>;
  readonly #counters: Counters<QueueLoss>;
  readonly #onLoss: LossListener<Item>;
  #itemsInFlight = 0;

  constructor(
    rules: QueueRules<Owner, Item>,
    counters: Counters<QueueLoss>,
    onLoss: LossListener<Item>,
  ) {
    this.#rules = rules;
    this.#counters = counters;
    this.#onLoss = onLoss;
  }

  push(owner: Owner, items: Item[], { bytes, retained }: Size): Queued<Owner, Item> {
    const parcel = {
      owner,
      items,
      bytes,
      retained,
      sequence: ++this.sequence,
      pieces: undefined,
      inFlight: false,
      failures: 0,
      failedAt: undefined,
      previous: undefined,
      next: undefined,
    };
    this.parcels.add(parcel);
    this.#count(parcel, 1);
    return parcel;
  }

  /** Drops the oldest until the rest fits, but leaves no half of a trace at the receiver. */
  trim(): void {
    const [rules, total] = [this.#rules, this.total];
    const mustStay = ({ owner, sequence, pieces, inFlight }: Queued<Owner, Item>): boolean =>
      inFlight ||
      (rules.ordered && sequence === this.sequence) ||
      (Boolean(pieces?.sent) && !rules.givenUp?.(owner));
    while (rules.overflows(total.items - this.#itemsInFlight, total.retained)) {
      let oldest = this.parcels.first;
      while (oldest && mustStay(oldest)) oldest = oldest.next;
      if (!oldest) return;
      this.lose([oldest], 'queue_full');
    }
  }

  /** The oldest of the parcels that have failed least often. */
  leastFailed(): Queued<Owner, Item> | undefined {
    let least = this.parcels.first;
    for (let one = least; one && least!.failures > 0; one = one.next)
      if (one.failures < least!.failures) least = one;
    return least;
  }

  /**
   * The batch that begins at `first`, with at least one item. Its parcels have all failed equally
   * often. Only `first` may be split for it.
   */
  cut(first: Queued<Owner, Item>, maxItems: number, maxBytes: number): Batch<Owner, Item> {
    const batch: Queued<Owner, Item>[] = [];
    let [items, bytes] = [0, 0];
    for (let one: typeof first.next = first; one?.failures === first.failures; one = one.next) {
      items += one.items.length;
      bytes += one.bytes;
      if (items > maxItems || bytes > maxBytes) break;
      if (this.#rules.ordered && one.sequence !== first.sequence) break;
      batch.push(one);
    }
    if (batch.length > 0) return batch;
    this.#split(first, maxItems, maxBytes);
    return [first];
  }

  /** Those of the parcels whose owner is not given up. The others are lost with it. */
  worthSending(parcels: Batch<Owner, Item>): Batch<Owner, Item> {
    return parcels.filter((parcel) => {
      const reason = this.#rules.givenUp?.(parcel.owner);
      if (reason) this.#counters.lost[reason] += this.#remove(parcel);
      return !reason;
    });
  }

  setInFlight(batch: Batch<Owner, Item>, inFlight: boolean): void {
    const sign = inFlight ? 1 : -1;
    this.#itemsInFlight += sign * countItems(batch);
    for (const parcel of batch) {
      parcel.inFlight = inFlight;
      if (parcel.pieces) parcel.pieces.sent += sign;
    }
  }

  deliver(batch: Batch<Owner, Item>): void {
    for (const parcel of batch) {
      if (parcel.pieces) parcel.pieces.sent++;
      this.#counters.passed += this.#remove(parcel);
    }
    for (const parcel of batch) this.#rules.onDelivered?.(parcel);
  }

  lose(parcels: Batch<Owner, Item>, reason: QueueLoss, cause?: Error): void {
    if (parcels.length === 0) return;
    for (const parcel of parcels) this.#counters.lost[reason] += this.#remove(parcel);
    for (const parcel of parcels) this.#rules.onLost?.(parcel, reason);
    this.#onLoss(itemsOf(parcels), reason, cause);
  }

  /**
   * The receiver has stored all but `count` of the items, and has not said which. So no owner hears
   * of a delivery, lest something point at an item that is not there, and none hears of a loss.
   */
  loseSome(batch: Batch<Owner, Item>, count: number, cause: Error): void {
    for (const parcel of batch) this.#counters.passed += this.#remove(parcel);
    this.#counters.passed -= count;
    this.#counters.lost.rejected += count;
    this.#onLoss(itemsOf(batch).slice(0, count), 'rejected', cause);
  }

  /** Leaves in `parcel` what fits, and puts the rest behind it. */
  #split(parcel: Queued<Owner, Item>, maxItems: number, maxBytes: number): void {
    let [count, bytes, retained] = [0, 0, 0];
    for (const item of parcel.items) {
      const size = this.#rules.measure(parcel.owner, item);
      if (count > 0 && (count >= maxItems || bytes + size.bytes > maxBytes)) break;
      count++;
      bytes += size.bytes;
      retained += size.retained;
    }
    if (count === parcel.items.length) return;
    parcel.pieces ??= { sent: 0 };
    const rest = {
      ...parcel,
      items: parcel.items.slice(count),
      bytes: Math.max(1, parcel.bytes - bytes),
      retained: Math.max(0, parcel.retained - retained),
    };
    this.#count(parcel, -1);
    Object.assign(parcel, { items: parcel.items.slice(0, count), bytes, retained });
    this.parcels.add(rest, parcel);
    this.#count(parcel, 1);
    this.#count(rest, 1);
  }

  /** Returns the number of its items. */
  #remove(parcel: Queued<Owner, Item>): number {
    this.parcels.remove(parcel);
    this.#count(parcel, -1);
    return parcel.items.length;
  }

  #count({ items, bytes, retained }: Queued<Owner, Item>, sign: 1 | -1): void {
    this.#counters.held += sign * items.length;
    this.total.items += sign * items.length;
    this.total.bytes += sign * bytes;
    this.total.retained += sign * retained;
  }
}
