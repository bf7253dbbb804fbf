import type { ExportResult } from '@opentelemetry/core';
import type { Exporter } from './attempt.ts';
import type { Parcel, Size } from './parcels.ts';
import type { Signal } from './retry-delay.ts';

/** Why something that was queued did not arrive. */
export type QueueLoss = 'queue_full' | 'rejected' | 'too_large' | 'retries_exhausted' | 'shutdown';

/** What an `ExportQueue` needs to know of one signal. An owner is a trace or a collection. */
export interface QueueRules<Owner, Item, Payload = unknown> {
  readonly signal: Signal;
  readonly settings: {
    readonly exporter: Exporter<Payload>;
    readonly exportTimeoutMillis: number;
    readonly maxRetryMillis: number;
  };
  /**
   * Whether each push follows on from the one before, as collections of metrics do. Then no batch
   * mixes two pushes, and a full queue keeps the newest.
   */
  readonly ordered: boolean;
  readonly maxBatchItems: number;
  /** The room for items in a request that begins with this parcel. */
  maxBatchBytes(first: Parcel<Owner, Item>): number;
  measure(owner: Owner, item: Item): Size;
  build(batch: readonly Parcel<Owner, Item>[]): Payload;
  /** Whether the queue is too full with this many items waiting, and this much retained in all. */
  overflows(waitingItems: number, retained: number): boolean;
  /** Why the owner's further items are not worth sending, if that is so. */
  givenUp?(owner: Owner): QueueLoss | undefined;
  onDelivered?(parcel: Parcel<Owner, Item>): void;
  onLost?(parcel: Parcel<Owner, Item>, reason: QueueLoss): void;
  onExport?(result: ExportResult): void;
}
