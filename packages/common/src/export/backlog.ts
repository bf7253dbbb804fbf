import type { Counters } from '../counters.ts';
import { Warnings } from '../warnings.ts';
import { countItems, Parcels, type Parcel, type Size } from './parcels.ts';
import type { QueueLoss, QueueRules } from './rules.ts';

export interface Loss {
  readonly message: string;
  readonly cause?: Error;
}

/** Holds what is undelivered within its bounds, and counts and reports how each parcel leaves. */
export class Backlog<Owner, Item> {
  readonly parcels: Parcels<Owner, Item>;
  /** A failure to export is heard even where no `diag` logger is set. */
  readonly warnings = new Warnings({ loud: true });
  /** The latest loss. It is a new object each time, so that a flush can tell if it had one. */
  lastLoss: Loss | undefined;
  readonly #rules: QueueRules<Owner, Item>;
  readonly #counters: Counters<QueueLoss>;
  #itemsInFlight = 0;
  #closed = false;

  constructor(rules: QueueRules<Owner, Item>, counters: Counters<QueueLoss>) {
    this.#rules = rules;
    this.#counters = counters;
    this.parcels = new Parcels((owner, item) => rules.measure(owner, item));
  }

  push(owner: Owner, items: Item[], size: Size): void {
    const { ordered } = this.#rules;
    this.#counters.held += items.length;
    this.parcels.push(owner, items, size, ordered ? { tries: 0, throws: 0 } : undefined);
    if (this.#closed) this.close();
    else if (this.worthSending([this.parcels.last!]).length > 0) this.trim();
  }

  /** Drops the oldest until the rest fits, but leaves no half of a trace at the receiver. */
  trim(): void {
    const [rules, { total, sequence }] = [this.#rules, this.parcels];
    const expendable = ({ owner, whole, inFlight, retry }: Parcel<Owner, Item>): boolean => {
      if (inFlight || (rules.ordered && whole.sequence === sequence)) return false;
      return whole.sent === 0 || retry?.rank !== undefined || !!rules.givenUp?.(owner);
    };
    while (rules.overflows(total.items - this.#itemsInFlight, total.retained)) {
      const oldest = this.parcels.find(expendable);
      if (!oldest) return;
      this.lose([oldest], 'queue_full');
    }
  }

  /** Those of the parcels whose owner is not given up. The others are lost with it. */
  worthSending(parcels: readonly Parcel<Owner, Item>[]): Parcel<Owner, Item>[] {
    return parcels.filter((parcel) => {
      const reason = this.#rules.givenUp?.(parcel.owner);
      if (reason) this.#counters.lost[reason] += this.#remove(parcel);
      return !reason;
    });
  }

  setInFlight(batch: readonly Parcel<Owner, Item>[], inFlight: boolean): void {
    this.#itemsInFlight = inFlight ? countItems(batch) : 0;
    for (const parcel of batch) {
      parcel.inFlight = inFlight;
      parcel.whole.sent += inFlight ? 1 : -1;
    }
  }

  /** Counts the batch as exported. Only `acknowledged` ones are announced. */
  pass(batch: readonly Parcel<Owner, Item>[], acknowledged: boolean): void {
    for (const parcel of batch) {
      parcel.whole.sent++;
      this.#counters.passed += this.#remove(parcel);
    }
    if (acknowledged) for (const parcel of batch) this.#rules.onDelivered?.(parcel);
  }

  lose(parcels: readonly Parcel<Owner, Item>[], reason: QueueLoss, cause?: Error): void {
    if (parcels.length === 0) return;
    for (const parcel of parcels) this.#counters.lost[reason] += this.#remove(parcel);
    for (const parcel of parcels) this.#rules.onLost?.(parcel, reason);
    const message = this.#counters.messages[reason]!;
    this.lastLoss = { message, cause };
    if (cause) this.warnings.error(reason, message, cause);
    else this.warnings.warn(reason, message);
  }

  /** Gives up all that it holds, and all that comes later. */
  close(): void {
    this.#closed = true;
    this.lose(
      this.parcels.filter(() => true),
      'shutdown',
    );
  }

  /** Returns the number of its items. */
  #remove(parcel: Parcel<Owner, Item>): number {
    this.parcels.remove(parcel);
    this.#counters.held -= parcel.items.length;
    return parcel.items.length;
  }
}
