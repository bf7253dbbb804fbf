// These read the values within a message. Each throws on one that no member could have written.
import type { Rank } from '@otel-reservoir/algorithms/internal';
import { fail } from '@otel-reservoir/common';
import { MAX_STRATUM_LENGTH } from '@otel-reservoir/traces/internal';

export function writeRank({ key, tiebreak }: Rank): [number, number] | null {
  return key === Infinity ? null : [key, tiebreak];
}

export function readRank(value: unknown): Rank {
  if (value === null) return { key: Infinity, tiebreak: Infinity };
  const [key, tiebreak] = list('threshold', value, 2);
  return { key: number('threshold', key), tiebreak: number('tiebreak', tiebreak, -16, 16) };
}

export function fields(name: string, value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null
    ? (value as Record<string, unknown>)
    : fail(name, 'an object', value);
}

export function list(name: string, value: unknown, maxLength: number = Infinity): unknown[] {
  return Array.isArray(value) && value.length <= maxLength
    ? value
    : fail(name, `an array of at most ${maxLength}`, value);
}

export function string(name: string, value: unknown): string {
  return typeof value === 'string' && value.length <= MAX_STRATUM_LENGTH
    ? value
    : fail(name, 'a short string', value);
}

export function number(
  name: string,
  value: unknown,
  min: number = Number.MIN_VALUE,
  max: number = Number.MAX_VALUE,
): number {
  return typeof value === 'number' && value >= min && value <= max
    ? value
    : fail(name, `a number from ${min} to ${max}`, value);
}

export function optional<T>(value: unknown, read: (value: unknown) => T): T | undefined {
  return value === undefined || value === null ? undefined : read(value);
}
