import { mix, OVERFLOW_STRATUM } from '@otel-reservoir/algorithms/internal';

/** Where failures go once `maxStrata` is reached, so that healthy traffic cannot drown them. */
export const FAILURE_OVERFLOW_STRATUM = `${OVERFLOW_STRATUM} error`;
/** Its share is so large that it is served before all others, which keep their last places. */
export const PRIORITY_STRATUM = '(priority)';
export const EXTRA_STRATA: readonly string[] = [FAILURE_OVERFLOW_STRATUM, PRIORITY_STRATUM];

const MAX_CACHED = 2048;
const hashes = new Map<string, number>();

export function hashOfName(name: string): number {
  let hash = hashes.get(name);
  if (hash !== undefined) return hash;
  hash = 1;
  for (let i = 0; i < name.length; i++) hash = mix(hash + name.charCodeAt(i));
  if (hashes.size >= MAX_CACHED) hashes.clear();
  // The top bit is set, so that no signature is taken for that of an excluded part.
  hashes.set(name, (hash |= 1 << 31));
  return hash;
}
