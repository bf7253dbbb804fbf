import type { Attributes } from '@opentelemetry/api';

/** Bounds of a cache. */
const MAX_CACHED_NAMES = 8192;
const MAX_CACHED_LENGTH = 256;

/** Bounds of a limiter. The first leaves room for routes among the default 80 strata. */
const NEW_NAMES_PER_MINUTE = 50;
const MAX_KNOWN_NAMES = 1000;
const MAX_NAME_LENGTH = 128;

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

/**
 * For names that callers choose. It lets names in use through, but only so many new ones a minute,
 * so that generated names cannot take every stratum. The rest become `(other)`.
 */
export function limiter(): (name: string) => string {
  let [recent, older] = [new Map<string, string>(), new Map<string, string>()];
  let [minute, admitted] = [0, 0];
  return (name) => {
    const known = recent.get(name);
    if (known !== undefined) return known;
    if (!older.has(name)) {
      const now = Math.floor(Date.now() / 60_000);
      if (now !== minute) [minute, admitted] = [now, 0];
      if (name.length > MAX_NAME_LENGTH || ++admitted > NEW_NAMES_PER_MINUTE) return '(other)';
    }
    if (recent.size >= MAX_KNOWN_NAMES) [recent, older] = [new Map<string, string>(), recent];
    const copy = copyOf(name);
    recent.set(copy, copy);
    return copy;
  };
}
