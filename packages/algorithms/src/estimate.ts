import { checkCallback } from '@otel-reservoir/common/check';

export interface Weighted<T> {
  readonly item: T;
  readonly weight: number;
}

/** A sampled item. Summing `value / probability` over these estimates any total without bias. */
export interface Entry<T> extends Weighted<T> {
  /** The item's chance of being in the sample, in (0, 1]. */
  readonly probability: number;
}

/** Picks the subset of the stream that an estimate is about. */
export type Where<T> = (item: T) => boolean;

export function select<T>(entries: Entry<T>[], where: Where<T> | undefined): Entry<T>[] {
  checkCallback('where', where);
  return where ? entries.filter((entry) => where(entry.item)) : entries;
}

/** Returns the Horvitz-Thompson estimate of a subset's weight. */
export function estimateSum<T>(entries: Entry<T>[], where: Where<T> | undefined): number {
  return select(entries, where).reduce((sum, entry) => sum + entry.weight / entry.probability, 0);
}
