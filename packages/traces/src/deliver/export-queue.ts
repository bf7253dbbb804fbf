import type { ReadableSpan } from '../model/sdk-types.ts';
import type { Segment } from '../model/segment.ts';

/** Spans of one kept trace that were queued together. */
export interface Parcel {
  readonly record: Segment;
  spans: ReadableSpan[];
  /** Rises along the queue. The parts of a split parcel share theirs. */
  readonly sequence: number;
  /** When it was first tried in vain, on the monotonic clock. */
  failedAt?: number;
  /** Whether it is what remained when its first spans went into a batch. */
  remainder?: boolean;
  next?: Parcel;
}

/** Parcels from oldest to newest. */
export class ExportQueue {
  first: Parcel | undefined;
  /** In spans. */
  size = 0;
  lastSequence = 0;
  #last: Parcel | undefined;

  push(record: Segment, spans: ReadableSpan[]): void {
    const parcel: Parcel = { record, spans, sequence: ++this.lastSequence, next: undefined };
    if (this.#last) this.#last.next = parcel;
    else this.first = parcel;
    this.#last = parcel;
    this.size += spans.length;
  }

  /** Takes up to `maxSpans` from the front. Only a parcel that is larger than that is split. */
  take(maxSpans: number): Parcel[] {
    const { first } = this;
    if (first && first.spans.length > maxSpans) {
      const part: Parcel = { ...first, spans: first.spans.slice(0, maxSpans), next: undefined };
      first.spans = first.spans.slice(maxSpans);
      first.remainder = true;
      this.size -= maxSpans;
      return [part];
    }
    const batch: Parcel[] = [];
    while (this.first && this.first.spans.length <= maxSpans) {
      maxSpans -= this.first.spans.length;
      batch.push(this.#unlink(this.first, undefined));
    }
    return batch;
  }

  putBack(batch: readonly Parcel[]): void {
    for (const parcel of batch.toReversed()) {
      parcel.next = this.first;
      this.first = parcel;
      this.#last ??= parcel;
      this.size += parcel.spans.length;
    }
  }

  /** Takes the oldest parcel whose loss does not leave half a trace at the receiver. */
  takeExpendable(): Parcel | undefined {
    let previous: Parcel | undefined;
    let parcel = this.first;
    while (parcel?.remainder && !parcel.record.lost) [previous, parcel] = [parcel, parcel.next];
    return parcel && this.#unlink(parcel, previous);
  }

  #unlink(parcel: Parcel, previous: Parcel | undefined): Parcel {
    if (previous) previous.next = parcel.next;
    else this.first = parcel.next;
    if (this.#last === parcel) this.#last = previous;
    parcel.next = undefined;
    this.size -= parcel.spans.length;
    return parcel;
  }
}
