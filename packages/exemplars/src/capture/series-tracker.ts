import type { Attributes } from '@opentelemetry/api';
import type { Collections } from '../model/collections.ts';
import { AttributeIndex, seriesKey } from './attribute-index.ts';

export const OVERFLOW_ATTRIBUTES: Attributes = { 'otel.metric.overflow': true };
export const OVERFLOW_KEY: string = seriesKey(OVERFLOW_ATTRIBUTES);

interface Series {
  readonly key: string;
  /** The SDK is known to have a place for it until the next collection. */
  confirmed: boolean;
}

/**
 * Tells which data point the SDK counts each measurement of one metric in.
 *
 * Between two collections, the SDK gives a point each to the first `cardinalityLimit - 1` series,
 * and counts the rest in the overflow point. So the tracker must see every measurement, sampled or
 * not. One made during a collection may fall on either side of it. The tracker then knows only an
 * upper bound on the places taken, and gives no answer where the exact number would matter.
 */
export class SeriesTracker {
  /** The epoch of the latest measurement that was made during a collection. */
  lastRaceEpoch = -1;
  readonly #places: number;
  readonly #collections: Collections;
  #round: number;
  /** The series seen since this round of collections began. */
  #index: AttributeIndex<Series>;
  /** The places that were taken when it began. */
  #takenBefore = 0;
  /** No measurement was made during it, so the index holds just the series that the SDK does. */
  #exact = true;
  #overflowed = false;

  constructor(cardinalityLimit: number, collections: Collections) {
    this.#places = cardinalityLimit - 1;
    this.#collections = collections;
    this.#round = collections.round;
    this.#index = this.#newIndex();
  }

  /** Notes a measurement, and returns the `seriesKey` of its point, or undefined if in doubt. */
  locate(attributes: Attributes, epoch: number): string | undefined {
    if (this.#round !== this.#collections.round) this.#restart();
    const series = this.#index.get(attributes);
    if (!series) this.#overflowed = true;

    if (this.#collections.running > 0) {
      this.#exact = false;
      this.lastRaceEpoch = epoch;
      const fits = !this.#overflowed && this.#takenBefore + this.#index.size <= this.#places;
      return fits ? series?.key : undefined;
    }
    if (!series) return this.#exact ? OVERFLOW_KEY : undefined;
    series.confirmed ||= !this.#overflowed;
    return series.confirmed ? series.key : undefined;
  }

  #restart(): void {
    const { round } = this.#collections;
    this.#takenBefore = round === this.#round + 1 ? this.#index.size : 0;
    this.#round = round;
    this.#index = this.#newIndex();
    this.#exact = true;
    this.#overflowed = false;
  }

  #newIndex(): AttributeIndex<Series> {
    return new AttributeIndex<Series>(this.#places, (key) => ({ key, confirmed: false }));
  }
}
