export interface Size {
  /** What it takes in a request. */
  readonly bytes: number;
  /** What it takes in the queue. */
  readonly retained: number;
}

/** What the parcels of a batch share once it has failed. They are batched with no others. */
export interface Retry {
  tries: number;
  throws: number;
  /** Set if the batch fails while others pass. The lowest is tried first; below 0 it is untried. */
  rank?: number;
}

/** Items of one trace or one collection that were queued together, or some of them. */
export interface Parcel<Owner, Item> {
  readonly owner: Owner;
  items: Item[];
  size: Size;
  /** Shared by the pieces of a split parcel. `sent` counts those in flight or delivered. */
  readonly whole: { readonly sequence: number; sent: number };
  inFlight: boolean;
  retry: Retry | undefined;
  /** When it was first tried in vain, on the monotonic clock. */
  failedAt: number | undefined;
  previous: Parcel<Owner, Item> | undefined;
  next: Parcel<Owner, Item> | undefined;
}

export function countItems(parcels: readonly Parcel<unknown, unknown>[]): number {
  return parcels.reduce((total, { items }) => total + items.length, 0);
}

/** Parcels from oldest to newest. One stays in its place until it is delivered or lost. */
export class Parcels<Owner, Item> {
  first: Parcel<Owner, Item> | undefined;
  last: Parcel<Owner, Item> | undefined;
  /** That of the last parcel pushed. */
  sequence = 0;
  readonly total = { items: 0, bytes: 0, retained: 0 };
  readonly #measure: (owner: Owner, item: Item) => Size;

  constructor(measure: (owner: Owner, item: Item) => Size) {
    this.#measure = measure;
  }

  push(owner: Owner, items: Item[], size: Size, retry?: Retry): void {
    this.#link({
      owner,
      items,
      size,
      whole: { sequence: ++this.sequence, sent: 0 },
      inFlight: false,
      retry,
      failedAt: undefined,
      previous: this.last,
      next: undefined,
    });
  }

  remove(parcel: Parcel<Owner, Item>): void {
    const { previous, next } = parcel;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
    parcel.previous = parcel.next = undefined;
    this.#count(parcel, -1);
  }

  find(test: (parcel: Parcel<Owner, Item>) => boolean): Parcel<Owner, Item> | undefined {
    let parcel = this.first;
    while (parcel && !test(parcel)) parcel = parcel.next;
    return parcel;
  }

  filter(test: (parcel: Parcel<Owner, Item>) => boolean): Parcel<Owner, Item>[] {
    const found: Parcel<Owner, Item>[] = [];
    for (let parcel = this.first; parcel; parcel = parcel.next)
      if (test(parcel)) found.push(parcel);
    return found;
  }

  /** The batch that begins at `first`, with at least one item. Only `first` may be split for it. */
  batch(first: Parcel<Owner, Item>, maxItems: number, maxBytes: number): Parcel<Owner, Item>[] {
    const batch: Parcel<Owner, Item>[] = [];
    let [items, bytes] = [0, 0];
    for (let one: typeof this.first = first; one && one.retry === first.retry; one = one.next) {
      items += one.items.length;
      bytes += one.size.bytes;
      if (items > maxItems || bytes > maxBytes) break;
      batch.push(one);
    }
    if (batch.length > 0) return batch;
    this.#split(first, maxItems, maxBytes);
    return [first];
  }

  /** Leaves in `parcel` what fits, and puts the rest behind it. */
  #split(parcel: Parcel<Owner, Item>, maxItems: number, maxBytes: number): void {
    let [count, bytes, retained] = [0, 0, 0];
    for (const item of parcel.items) {
      const size = this.#measure(parcel.owner, item);
      if (count > 0 && (count >= maxItems || bytes + size.bytes > maxBytes)) break;
      count++;
      bytes += size.bytes;
      retained += size.retained;
    }
    if (count === parcel.items.length) return;
    const rest: Size = {
      bytes: Math.max(1, parcel.size.bytes - bytes),
      retained: Math.max(0, parcel.size.retained - retained),
    };
    this.#count(parcel, -1);
    this.#link({ ...parcel, items: parcel.items.slice(count), size: rest, previous: parcel });
    parcel.items = parcel.items.slice(0, count);
    parcel.size = { bytes, retained };
    this.#count(parcel, 1);
  }

  #link(parcel: Parcel<Owner, Item>): void {
    if (parcel.previous) parcel.previous.next = parcel;
    else this.first = parcel;
    if (parcel.next) parcel.next.previous = parcel;
    else this.last = parcel;
    this.#count(parcel, 1);
  }

  #count({ items, size }: Parcel<Owner, Item>, sign: 1 | -1): void {
    this.total.items += sign * items.length;
    this.total.bytes += sign * size.bytes;
    this.total.retained += sign * size.retained;
  }
}
