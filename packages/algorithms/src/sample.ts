import { checkCallback, checkInteger, checkObject, fail } from '@otel-reservoir/common/check';
import { AExpJ } from './a-expj.ts';
import { AlgorithmL } from './algorithm-l.ts';
import type { ReservoirOptions } from './reservoir.ts';

export interface SampleOptions<T> extends ReservoirOptions {
  /**
   * An item's weight. With it, the sample is successive weighted draws (`AExpJ`), and every item is
   * read. Default: a uniform sample (`AlgorithmL`).
   */
  readonly weight?: ((item: T) => number) | undefined;
}

/**
 * Samples `size` items without replacement, or all of them if there are fewer. Of an array, a typed
 * array or a plain array-like, an unweighted sample reads only the items it returns.
 */
export function sample<T>(source: Iterable<T> | ArrayLike<T>, options: SampleOptions<T>): T[] {
  const { add, reservoir } = open(options);
  if (isIndexable(source)) {
    const length = checkInteger('source.length', source.length, 0);
    if (!options.weight) return sampleIndexes(length, options).map((index) => source[index]!);
    for (let index = 0; index < length; index++) add(source[index]!);
  } else {
    if (!hasMethod(source, Symbol.iterator)) {
      fail('source', 'an iterable or an array-like (sampleAsync takes async ones)', source);
    }
    for (const item of source) add(item);
  }
  return reservoir.sample();
}

/** Works like `sample`, for a source such as a stream or a cursor, which it reads to the end. */
export async function sampleAsync<T>(
  source: AsyncIterable<T> | Iterable<T | PromiseLike<T>>,
  options: SampleOptions<T>,
): Promise<T[]> {
  const { add, reservoir } = open(options);
  if (!hasMethod(source, Symbol.asyncIterator) && !hasMethod(source, Symbol.iterator)) {
    fail('source', 'an async iterable or an iterable', source);
  }
  for await (const item of source) add(item);
  return reservoir.sample();
}

interface Run<T> {
  readonly reservoir: AlgorithmL<T> | AExpJ<T>;
  readonly add: (item: T) => boolean;
}

function open<T>(options: SampleOptions<T>): Run<T> {
  const weight = checkCallback('weight', checkObject('options', options).weight);
  const reservoir = weight ? new AExpJ<T>(options) : new AlgorithmL<T>(options);
  if (!weight) return { reservoir, add: (item) => reservoir.add(item) };
  return {
    reservoir,
    add(item) {
      // A callback that returns nothing must not be taken for the default weight.
      const found = weight(item);
      return reservoir.add(item, found ?? fail('the result of weight()', 'a number', found));
    },
  };
}

function sampleIndexes(length: number, options: ReservoirOptions): number[] {
  const reservoir = new AlgorithmL<number>(options);
  while (reservoir.seen + reservoir.skippable < length) {
    reservoir.skip(reservoir.skippable);
    reservoir.add(reservoir.seen);
  }
  return reservoir.sample();
}

/** Other iterables may have a `length` without being indexable, as linked lists do. */
function isIndexable<T>(source: Iterable<T> | ArrayLike<T>): source is ArrayLike<T> {
  if (Array.isArray(source) || ArrayBuffer.isView(source)) return true;
  if (typeof source !== 'object' || source === null) return false;
  return 'length' in source && !hasMethod(source, Symbol.iterator);
}

function hasMethod(value: unknown, name: symbol): boolean {
  return typeof (value as Record<symbol, unknown> | null | undefined)?.[name] === 'function';
}
