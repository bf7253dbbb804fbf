import { checkCallback, fail } from '@otel-reservoir/common';
import type { Share, Stratify } from './types.ts';
import { joiner, text } from './names.ts';
import { resourceReader } from './resource-reader.ts';

/** One stratum per `service.name`, for a processor that several providers share. */
export function byService(): Stratify {
  const attributesOf = resourceReader();
  return ({ root }) => text(attributesOf(root.resource)['service.name']);
}

/** Splits each stratum of `base` in two, adding `error` or `ok` to its name. */
export function byError(base?: Stratify): Stratify {
  return split('byError', base, ({ hasError }) => (hasError ? 'error' : 'ok'));
}

/**
 * Splits each stratum of `base` by the root's duration: `[100, 500]` gives `<=100ms`, `<=500ms` and
 * `>500ms`. Like a histogram's bucket, a class includes its upper boundary.
 */
export function byLatency(boundariesMillis: readonly number[], base?: Stratify): Stratify {
  const rule = 'an array of finite numbers in rising order';
  const given: unknown = boundariesMillis;
  if (!Array.isArray(given) || given.length === 0) fail('byLatency boundariesMillis', rule, given);
  const classes = boundariesMillis.map((limit, index) => {
    const rising = Number.isFinite(limit) && limit > (boundariesMillis[index - 1] ?? -Infinity);
    return rising
      ? { limit, name: `<=${limit}ms` }
      : fail('byLatency boundariesMillis', rule, limit);
  });
  const slowest = `>${boundariesMillis.at(-1)}ms`;
  return split(
    'byLatency',
    base,
    ({ durationMillis }) => classes.find(({ limit }) => durationMillis <= limit)?.name ?? slowest,
  );
}

/**
 * Shares that follow the square root of the previous window's traffic. It lies between equal
 * shares, best for quiet strata, and a uniform sample, best for whole-service estimates.
 */
export function sqrtShare(): Share {
  return (_stratum, previousCount) => Math.sqrt(Math.max(1, previousCount));
}

function split(name: string, base: Stratify | undefined, part: Stratify): Stratify {
  if (!checkCallback(`${name} base`, base)) return part;
  const join = joiner();
  return (trace) => {
    const first = base!(trace);
    // Anything else is passed on, for the processor to report.
    return typeof first === 'string' ? join(first, part(trace)) : first;
  };
}
