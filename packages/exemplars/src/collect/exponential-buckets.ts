import type { ExponentialHistogram } from '@opentelemetry/sdk-metrics';

type Buckets = Pick<ExponentialHistogram, 'scale' | 'zeroCount' | 'positive' | 'negative'>;

const MAX_SCALE = 20;

/** The buckets of an exponential histogram. The scale falls until `maxSize` of them hold all values. */
export class ExponentialBuckets {
  readonly #maxSize: number;
  readonly #sides = { positive: new Map<number, number>(), negative: new Map<number, number>() };
  #scale = MAX_SCALE;
  #zeroCount = 0;

  constructor(maxSize: number) {
    this.#maxSize = maxSize;
  }

  add(value: number): void {
    if (value === 0) return void this.#zeroCount++;
    const index = Math.ceil(Math.log2(Math.abs(value)) * 2 ** this.#scale) - 1;
    const side = this.#sides[value > 0 ? 'positive' : 'negative'];
    if (increase(side, index, 1)) this.#fit();
  }

  /** Takes in the buckets of an earlier point, and returns them all. */
  mergedWith(earlier: Buckets | undefined): Buckets {
    if (earlier) {
      while (this.#scale > earlier.scale) this.#halve();
      for (const sign of ['positive', 'negative'] as const) {
        const { offset, bucketCounts } = earlier[sign];
        for (const [i, count] of bucketCounts.entries()) {
          const index = (offset + i) >> (earlier.scale - this.#scale);
          if (count > 0) increase(this.#sides[sign], index, count);
        }
      }
      this.#zeroCount += earlier.zeroCount;
      this.#fit();
    }
    const { positive, negative } = this.#sides;
    const [scale, zeroCount] = [this.#scale, this.#zeroCount];
    return { scale, zeroCount, positive: toRange(positive), negative: toRange(negative) };
  }

  #fit(): void {
    while (Object.values(this.#sides).some((side) => widthOf(side) > this.#maxSize)) this.#halve();
  }

  #halve(): void {
    this.#scale--;
    for (const side of Object.values(this.#sides)) {
      const entries = [...side];
      side.clear();
      for (const [index, count] of entries) increase(side, index >> 1, count);
    }
  }
}

/** Returns whether the bucket is new. */
function increase(side: Map<number, number>, index: number, count: number): boolean {
  const before = side.get(index);
  side.set(index, (before ?? 0) + count);
  return before === undefined;
}

function widthOf(side: Map<number, number>): number {
  return side.size > 0 ? Math.max(...side.keys()) - Math.min(...side.keys()) + 1 : 0;
}

function toRange(side: Map<number, number>): Buckets['positive'] {
  const offset = side.size > 0 ? Math.min(...side.keys()) : 0;
  const bucketCounts = Array.from({ length: widthOf(side) }, (_, i) => side.get(offset + i) ?? 0);
  return { offset, bucketCounts };
}
