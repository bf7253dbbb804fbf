import { SpanKind, type Attributes } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import { checkCallback, fail } from '@otel-reservoir/common';
import type { Share, Stratify } from '../model/options.ts';

/** Bounds of a joiner's cache. */
const MAX_CACHED_NAMES = 8192;
const MAX_CACHED_LENGTH = 256;

/** One stratum per `service.name`, for a processor that several providers share. */
export function byService(): Stratify {
  const attributesOf = resourceReader();
  return ({ root }) => text(attributesOf(root.resource)['service.name']);
}

/**
 * One stratum per service, method and route template: `shop GET /items/:id`. A root that is not an
 * HTTP request goes by its span name. Requests that matched no route share `shop (unmatched)`; the
 * raw path is never used.
 */
export function byRoute(): Stratify {
  const service = byService();
  const [joinMethod, joinRoute] = [joiner(), joiner()];
  return (trace) => {
    const { attributes, kind, name } = trace.root;
    const route = attributes['http.route'];
    if (typeof route !== 'string' || route === '') {
      const unmatched = kind !== SpanKind.CLIENT && isHttp(attributes);
      return joinRoute(service(trace), unmatched ? '(unmatched)' : name);
    }
    const method = attributes['http.request.method'] ?? attributes['http.method'];
    return joinRoute(joinMethod(service(trace), text(method)), route);
  };
}

/**
 * One stratum per combination of these attributes, taken from the root span or else its resource:
 * `byAttributes('tenant.id', 'region')` gives `tenant.id="acme" region="eu"`.
 */
export function byAttributes(...keys: string[]): Stratify {
  if (keys.length === 0) fail('byAttributes keys', 'at least one attribute name', undefined);
  for (const key of keys) {
    if (typeof key !== 'string' || key === '') fail('byAttributes keys', 'attribute names', key);
  }
  const attributesOf = resourceReader();
  return ({ root }) =>
    keys
      .map(
        (key) =>
          `${key}=${JSON.stringify(root.attributes[key] ?? attributesOf(root.resource)[key]) ?? ''}`,
      )
      .join(' ');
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

function isHttp(attributes: Attributes): boolean {
  return (
    (attributes['http.request.method'] ??
      attributes['http.method'] ??
      attributes['url.path'] ??
      attributes['http.target']) !== undefined
  );
}

function text(value: Attributes[string]): string {
  return typeof value === 'string' ? value : String(value ?? '');
}

/** Joins two names with a space. A string seen before is returned again, already hashed. */
function joiner(): (first: string, second: string) => string {
  const cache = new Map<string, Map<string, string>>();
  let size = 0;
  return (first, second) => {
    const known = cache.get(first)?.get(second);
    if (known !== undefined) return known;
    const joined = first && second ? `${first} ${second}` : first || second;
    if (joined.length > MAX_CACHED_LENGTH) return joined;
    if (++size > MAX_CACHED_NAMES) {
      cache.clear();
      size = 1;
    }
    cache.set(first, (cache.get(first) ?? new Map<string, string>()).set(second, joined));
    return joined;
  };
}

/** Reads the attributes that are known. `resource.attributes` logs an error while some are not. */
function resourceReader(): (resource: Resource) => Attributes {
  const known = new WeakMap<Resource, Attributes>();
  return (resource) => {
    if (!resource.asyncAttributesPending) return resource.attributes;
    let attributes = known.get(resource);
    if (!attributes) {
      known.set(resource, (attributes = {}));
      for (const [key, value] of resource.getRawAttributes()) {
        if (!(value instanceof Promise)) attributes[key] ??= value;
      }
    }
    return attributes;
  };
}
