import type { Attributes } from '@opentelemetry/api';

/** Returns the same key for all attributes that the SDK takes for one series. */
export function seriesKey(attributes: Attributes): string {
  return JSON.stringify(
    Object.keys(attributes)
      .sort()
      .map((key) => [key, attributes[key]]),
  );
}

/** A node of the trie. Nearly all nodes go on by one key, and most by one value, so those are inline. */
class Step<T> {
  found: T | undefined;
  #key: string | undefined;
  #value: unknown;
  #next: Step<T> | undefined;
  #otherValues: Map<unknown, Step<T>> | undefined;
  #otherKeys: Map<string, Step<T>> | undefined;

  follow(key: string, value: unknown): Step<T> | undefined {
    if (key !== this.#key) return this.#otherKeys?.get(key)?.follow(key, value);
    return this.#otherValues
      ? this.#otherValues.get(value)
      : value === this.#value
        ? this.#next
        : undefined;
  }

  branch(key: string, value: unknown): Step<T> {
    if (key !== (this.#key ??= key)) {
      const other = this.#otherKeys?.get(key) ?? new Step<T>();
      (this.#otherKeys ??= new Map()).set(key, other);
      return other.branch(key, value);
    }
    const step = new Step<T>();
    if (this.#next) (this.#otherValues ??= new Map([[this.#value, this.#next]])).set(value, step);
    else [this.#value, this.#next] = [value, step];
    return step;
  }
}

/**
 * Finds the entry of a set of attributes, among `limit` at most. Building `seriesKey` is most of
 * what the SDK spends on a measurement, so a trie of keys and values spares us doing it again.
 */
export class AttributeIndex<T> {
  readonly #entries = new Map<string, T>();
  readonly #limit: number;
  readonly #create: (key: string) => T;
  readonly #root = new Step<T>();
  /** One set of attributes has a path for each order of its keys, so paths have their own bound. */
  #pathsLeft: number;

  constructor(limit: number, create: (key: string) => T) {
    this.#limit = limit;
    this.#create = create;
    this.#pathsLeft = 2 * limit;
  }

  get size(): number {
    return this.#entries.size;
  }

  /** Adds an entry if need be. Returns undefined if the attributes are new and the index is full. */
  get(attributes: Attributes): T | undefined {
    let step: Step<T> | undefined = this.#root;
    for (const key in attributes) {
      // V8 removes this form of the check from a `for...in` loop, but not `Object.hasOwn`.
      if (!Object.prototype.hasOwnProperty.call(attributes, key)) continue;
      step = step.follow(key, attributes[key]);
      if (!step) break;
    }
    return step?.found ?? this.#getByKey(attributes);
  }

  #getByKey(attributes: Attributes): T | undefined {
    const key = seriesKey(attributes);
    let entry = this.#entries.get(key);
    if (entry === undefined) {
      if (this.#entries.size >= this.#limit) return undefined;
      this.#entries.set(key, (entry = this.#create(key)));
    }
    // An array is a different object each time, or the same one with different contents.
    const plain = Object.values(attributes).every((value) => typeof value !== 'object');
    if (plain && this.#pathsLeft-- > 0) {
      let step = this.#root;
      for (const [name, value] of Object.entries(attributes)) {
        step = step.follow(name, value) ?? step.branch(name, value);
      }
      step.found = entry;
    }
    return entry;
  }
}
