import {
  DataPointType,
  type ExponentialHistogram,
  type Histogram,
} from '@opentelemetry/sdk-metrics';
import { isMonotonic, type Stream } from '../capture/stream.ts';
import { bucketOf } from '../model/buckets.ts';
import { ExponentialBuckets } from './exponential-buckets.ts';

export type PointValue = number | Histogram | ExponentialHistogram;

/** What one series has recorded since the SDK last collected it. */
export class Totals {
  readonly startMillis: number = Date.now();
  readonly #stream: Stream;
  readonly #counts: number[] | undefined;
  readonly #exponential: ExponentialBuckets | undefined;
  #count = 0;
  #sum = 0;
  #min = Infinity;
  #max = -Infinity;
  #last = 0;

  constructor(stream: Stream) {
    this.#stream = stream;
    if (stream.pointType === DataPointType.HISTOGRAM)
      this.#counts = new Array<number>(stream.boundaries.length + 1).fill(0);
    else if (stream.pointType === DataPointType.EXPONENTIAL_HISTOGRAM)
      this.#exponential = new ExponentialBuckets(stream.maxBuckets);
  }

  add(value: number): void {
    this.#count++;
    this.#sum += value;
    this.#last = value;
    if (value < this.#min) this.#min = value;
    if (value > this.#max) this.#max = value;
    if (this.#counts) this.#counts[bucketOf(this.#stream.boundaries, value)]!++;
    this.#exponential?.add(value);
  }

  /** Returns the value of the next point. A cumulative one goes on from the `previous` point's. */
  toValue(previous: PointValue | undefined): PointValue {
    const { pointType, boundaries, instrumentType, hasMinMax } = this.#stream;
    if (this.#count === 0 && previous !== undefined) return previous;
    if (pointType === DataPointType.GAUGE) return this.#last;
    if (pointType === DataPointType.SUM) return this.#sum + ((previous as number | undefined) ?? 0);

    const before = previous as (Histogram & ExponentialHistogram) | undefined;
    const summary = {
      count: this.#count + (before?.count ?? 0),
      sum: isMonotonic(instrumentType) ? this.#sum + (before?.sum ?? 0) : undefined,
      min: hasMinMax ? Math.min(this.#min, before?.min ?? Infinity) : undefined,
      max: hasMinMax ? Math.max(this.#max, before?.max ?? -Infinity) : undefined,
    };
    if (this.#exponential) return { ...summary, ...this.#exponential.mergedWith(before) };
    const counts = this.#counts!.map((count, i) => count + (before?.buckets.counts[i] ?? 0));
    return { ...summary, buckets: { boundaries: [...boundaries], counts } };
  }
}
