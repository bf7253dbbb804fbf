import type { Attributes } from '@opentelemetry/api';
import type { Settings } from '../settings.ts';

const NONE: Attributes = Object.freeze({});

/** A copy of the attributes in `all` but not in `kept`, less those that must not go out. */
export function filteredAttributes(
  settings: Settings,
  all: Attributes,
  kept: Attributes,
): Attributes {
  if (all === kept) return NONE;
  const { maxExemplarAttributeLength: limit, exemplarAttributeFilter: allows } = settings;
  const filtered: [string, unknown][] = [];
  for (const key of Object.keys(all)) {
    const value = all[key];
    if (value === undefined || Object.hasOwn(kept, key) || !allows(key)) continue;
    filtered.push([
      key,
      Array.isArray(value)
        ? value.map((element) => shorten(element, limit))
        : shorten(value, limit),
    ]);
  }
  return filtered.length > 0 ? (Object.fromEntries(filtered) as Attributes) : NONE;
}

function shorten<T>(value: T, limit: number): T | string {
  if (typeof value !== 'string' || value.length <= limit) return value;
  const splitsPair = value.codePointAt(limit - 1)! > 0xffff;
  // Through a buffer, because a slice would keep the whole string alive.
  return Buffer.from(value.slice(0, splitsPair ? limit - 1 : limit)).toString();
}
