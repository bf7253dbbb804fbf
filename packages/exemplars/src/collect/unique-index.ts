/** A map in which a key that occurs twice finds nothing, as either guess could be wrong. */
export function uniqueIndex<T>(
  entries: Iterable<readonly [string, T]>,
): Map<string, T | undefined> {
  const index = new Map<string, T | undefined>();
  for (const [key, value] of entries) index.set(key, index.has(key) ? undefined : value);
  return index;
}
