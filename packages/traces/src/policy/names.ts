import type { Attributes } from '@opentelemetry/api';

/** Bounds of a cache. */
const MAX_CACHED_NAMES = 8192;
const MAX_CACHED_LENGTH = 256;

export function text(value: Attributes[string]): string {
  return typeof value === 'string' ? value : String(value ?? '');
}

export function join(first: string, second: string): string {
  return first && second ? `${first} ${second}` : first || second;
}

/** A name that was sliced from a request would keep all of it in memory. */
export function copyOf(name: string): string {
  return Buffer.from(name).toString();
}

/** Joins two names with a space. A string seen before is returned again, already hashed. */
export function joiner(): (first: string, second: string) => string {
  return cached(join);
}

/** Remembers what `make` gave for each pair of names. */
export function cached<T>(
  make: (first: string, second: string) => T,
): (first: string, second: string) => T {
  const cache = new Map<string, Map<string, T>>();
  let size = 0;
  return (first, second) => {
    const known = cache.get(first)?.get(second);
    if (known !== undefined) return known;
    const made = make(first, second);
    if (first.length + second.length > MAX_CACHED_LENGTH) return made;
    if (++size > MAX_CACHED_NAMES) {
      cache.clear();
      size = 1;
    }
    cache.set(first, (cache.get(first) ?? new Map<string, T>()).set(second, made));
    return made;
  };
}
