import type { ExportResult } from '@opentelemetry/core';

export type Signal = 'traces' | 'metrics' | 'logs';

/** Why something that was queued did not arrive. */
export type QueueLoss = 'queue_full' | 'rejected' | 'too_large' | 'retries_exhausted' | 'shutdown';

export interface Exporter<Payload = unknown> {
  export(payload: Payload, done: (result: ExportResult) => void): unknown;
}

export interface Size {
  /** What it takes in a request. */
  readonly bytes: number;
  /** What it takes in the queue. */
  readonly retained: number;
}

/** Items of one owner that were queued together, or some of them. */
export interface Parcel<Owner, Item> {
  readonly owner: Owner;
  readonly items: Item[];
}

/**
 * What an `ExportQueue` needs to know of one signal. An owner is a trace or a collection. The queue
 * reads each member when it needs it, so a limit may change.
 */
export interface QueueRules<Owner, Item, Payload = unknown> {
  readonly signal: Signal;
  readonly settings: {
    readonly exporter: Exporter<Payload>;
    readonly exportTimeoutMillis: number;
    readonly maxRetryMillis: number;
  };
  /**
   * Whether each push follows on from the one before, as collections of metrics do. Then no batch
   * mixes two pushes, an outage leaves them in order, and a full queue keeps the newest.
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
  /** Neither this nor `onLost` is called for a batch of which the receiver has rejected a part. */
  onDelivered?(parcel: Parcel<Owner, Item>): void;
  onLost?(parcel: Parcel<Owner, Item>, reason: QueueLoss): void;
  onExport?(result: ExportResult): void;
}
