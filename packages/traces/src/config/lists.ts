/** Stands in for an empty list. Lists that start with it are replaced, never pushed to. */
export const NONE: readonly never[] = [];

export function sum<T>(items: readonly T[], amount: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += amount(item);
  return total;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

const EMPTY: unknown[] = [undefined].slice(1);

/**
 * A new `[]`, for a list that lives as long as a request. V8 watches what becomes of a literal's first
 * few hundred objects. The first requests are all held, so it would make every later list in its old
 * space, where a dead one keeps its spans alive until a full collection.
 */
export function emptyList<T>(): T[] {
  return EMPTY.slice() as T[];
}
