// Members exchange JSON, in which an infinite number is null. Each reader throws on a value that no
// member could have written.
import { fail } from '@otel-reservoir/common';
import {
  COSTS,
  MAX_STRATUM_LENGTH,
  type News,
  type Summary,
  type Verdict,
} from '@otel-reservoir/traces/internal';

type Reader<T> = (value: unknown, name: string) => T;

function number(min: number, max: number = Number.MAX_VALUE): Reader<number> {
  return (value, name) => {
    const read = value === null ? Infinity : value;
    return typeof read === 'number' && read >= min && read <= max
      ? read
      : fail(name, `a number from ${min} to ${max}`, value);
  };
}

function list<T>(item: Reader<T>): Reader<T[]> {
  return (value, name) =>
    Array.isArray(value) ? value.map((one) => item(one, name)) : fail(name, 'an array', value);
}

function object<T>(fields: { [Name in keyof T]: Reader<T[Name]> }): Reader<T> {
  const readers = Object.entries<Reader<unknown>>(fields);
  return (value, name) => {
    if (typeof value !== 'object' || value === null) fail(name, 'an object', value);
    const read: Record<string, unknown> = {};
    for (const [field, reader] of readers) read[field] = reader(Reflect.get(value, field), field);
    return read as T;
  };
}

const text: Reader<string> = (value, name) =>
  typeof value === 'string' && value.length <= 2 * MAX_STRATUM_LENGTH
    ? value
    : fail(name, 'a short string', value);
const flag: Reader<boolean> = (value) => value === true;
const amount = number(0);
const limit = number(0, Infinity);
const probability = number(Number.MIN_VALUE, 1);
const rank = object({ key: number(Number.MIN_VALUE, Infinity), tiebreak: number(-16, Infinity) });
const sized = { id: text, spans: amount, bytes: amount };
const winner = { id: text, probability, announcedAt: amount };

const summary: Reader<Summary> = object({
  budget: object({ traces: amount, spans: limit, bytes: limit }),
  spent: object({ traces: amount, spans: amount, bytes: amount }),
  envelopeBytes: amount,
  completes: flag,
  context: list(object(sized)),
  strata: list(
    object({
      ...{ name: text, isPool: flag, isShared: flag, hasCallers: flag },
      outcome: (value, name) => (value === undefined ? value : text(value, name)),
      ...{ share: amount, seen: amount, failures: amount, count: amount, places: limit },
      ...{ weight: amount, ceiling: number(0, 1), threshold: rank },
      held: list(
        object({
          ...{ ...sized, key: number(Number.MIN_VALUE), tiebreak: number(-16, 16) },
          ...{ weight: amount, ceiling: probability, announcedAt: amount },
        }),
      ),
    }),
  ),
});

const verdict: Reader<Verdict> = object({
  strata: list(
    object({ name: text, into: text, threshold: rank, exactCount: amount, count: amount }),
  ),
  cuts: list(
    object({
      id: text,
      cost: (value, name) => COSTS.find((cost) => cost === value) ?? fail(name, 'a cost', value),
      ratio: number(0, 1),
    }),
  ),
  winners: list(object(winner)),
});

const news: Reader<News> = object({
  pins: list(object({ millis: amount, ids: list(text) })),
  partial: list(text),
  winners: list(object({ ...winner, isEarly: flag })),
});

/** It allows a stratum with a long name for every trace that a member can hold. */
export function maxSummaryBytes(budget: number): number {
  return (4 * budget + 1000) * (6 * MAX_STRATUM_LENGTH + 1000);
}

export function readSummary(json: string): Summary {
  if (json === '') throw new Error('it is empty or too large');
  return summary(JSON.parse(json), 'summary');
}

export function readVerdict(json: string): Verdict {
  return verdict(JSON.parse(json), 'verdict');
}

/** A message has only the kinds of news that it has some of. */
export function readNews(json: string): News {
  return news({ pins: [], partial: [], winners: [], ...JSON.parse(json) }, 'news');
}
