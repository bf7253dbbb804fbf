import type { Attributes } from '@opentelemetry/api';
import type { Settings } from '../config/settings.ts';

const NO_ATTRIBUTES: Attributes = Object.freeze({});

/** Copies the attributes that are in `all` but not in `kept`, less those that must not go out. */
export function filteredAttributes(
  settings: Settings,
  all: Attributes,
  kept: Attributes,
): Attributes {
  const { maxExemplarAttributeLength: limit, exemplarAttributeFilter: allows, warnings } = settings;
  if (!allows || all === kept) return NO_ATTRIBUTES;
  const filtered: [string, unknown][] = [];
  for (const key of Object.keys(all)) {
    try {
      const copy =
        !Object.hasOwn(kept, key) && allows(key) ? boundedCopy(all[key], limit) : undefined;
      if (copy !== undefined) filtered.push([key, copy]);
    } catch (error) {
      warnings.error('filter', 'exemplarAttributeFilter threw, so an attribute is left out', error);
    }
  }
  return filtered.length > 0 ? (Object.fromEntries(filtered) as Attributes) : NO_ATTRIBUTES;
}

/** An object is left out: it may be of any size, change later, or hold keys that no filter saw. */
function boundedCopy(value: unknown, limit: number): unknown {
  if (!Array.isArray(value)) return isPlain(value) ? shorten(value, limit) : undefined;
  const elements: unknown[] = value.slice(0, limit);
  return elements.every((element) => isPlain(element ?? ''))
    ? elements.map((element) => shorten(element, limit))
    : undefined;
}

function isPlain(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

function shorten<T>(value: T, limit: number): T | string {
  if (typeof value !== 'string' || value.length <= limit) return value;
  const splitsPair = value.codePointAt(limit - 1)! > 0xffff;
  // The copy goes through a buffer, because a slice would keep the whole string alive.
  return Buffer.from(value.slice(0, splitsPair ? limit - 1 : limit)).toString();
}
