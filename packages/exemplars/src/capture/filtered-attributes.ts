import type { Attributes } from '@opentelemetry/api';
import type { Settings } from '../config/settings.ts';

export const NO_ATTRIBUTES: Attributes = Object.freeze({});

/** Copies the attributes that are in `all` but not in `kept`, less those that must not go out. */
export function filteredAttributes(
  settings: Settings,
  all: Attributes,
  kept: Attributes,
): Attributes {
  const { maxExemplarAttributeLength: limit, exemplarAttributeFilter: allows } = settings;
  const filtered: [string, unknown][] = [];
  for (const key of Object.keys(all)) {
    if (Object.hasOwn(kept, key) || !allows(key)) continue;
    const copy = boundedCopy(all[key], limit);
    if (copy !== undefined) filtered.push([key, copy]);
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
