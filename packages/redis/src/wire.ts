// Members exchange summaries and verdicts as JSON. An infinite threshold or an absent count is
// null. Released members ignore new fields of an object, but refuse a longer array.
import { ranksAfter, type Rank } from '@otel-reservoir/algorithms/internal';
import { fail } from '@otel-reservoir/common';
import {
  MAX_STRATUM_LENGTH,
  type HeldKey,
  type StratumSummary,
  type Summary,
  type Verdict,
} from '@otel-reservoir/traces/internal';

type Fields = Record<string, unknown>;

/** No valid summary is larger, even with a stratum for every place and each name fully escaped. */
export function maxSummaryBytes(budget: number): number {
  return 100 + budget * (6 * MAX_STRATUM_LENGTH + 500);
}

export function writeSummary({ spent, strata }: Summary): string {
  return JSON.stringify({
    spent,
    strata: strata.map((stratum) => ({
      ...stratum,
      threshold: writeRank(stratum.threshold),
      held: stratum.held.map(({ key, tiebreak, traceId }) => [key, tiebreak, traceId]),
    })),
  });
}

/** Throws unless the text is a summary that a member with this budget could have written. */
export function readSummary(text: string, budget: number): Summary {
  if (text === '') throw new Error(`it is empty or over ${maxSummaryBytes(budget)} bytes`);
  const { spent, strata } = fields('summary', JSON.parse(text));
  const summary = {
    spent: number('spent', spent, 0, budget),
    strata: list('strata', strata, budget).map(readStratum),
  };
  if (!Number.isInteger(spent)) fail('spent', 'an integer', spent);
  number(
    'held keys',
    summary.strata.reduce((total, { held }) => total + held.length, 0),
    0,
    budget,
  );
  return summary;
}

export function writeVerdicts(verdicts: readonly Verdict[]): string {
  return JSON.stringify(
    verdicts.map(({ stratum, threshold, exactCount, count }) => [
      stratum,
      writeRank(threshold),
      exactCount,
      count,
    ]),
  );
}

export function readVerdicts(text: string, budget: number): Verdict[] {
  return list('verdicts', JSON.parse(text), budget).map((verdict) => {
    const [stratum, threshold, exactCount, count] = list('verdict', verdict, 4);
    return {
      stratum: string('stratum', stratum),
      threshold: readRank(threshold),
      exactCount: exactCount === null ? undefined : number('exact count', exactCount, 1),
      count: number('count', count, 0),
    };
  });
}

function readStratum(value: unknown): StratumSummary {
  const stratum = fields('stratum', value);
  const threshold = readRank(stratum.threshold);
  const seen = number('seen', stratum.seen, 1, Number.MAX_SAFE_INTEGER);
  const held = list('held', stratum.held, seen).map((entry): HeldKey => {
    const [key, tiebreak, traceId] = list('held key', entry, 3);
    const held = {
      key: number('key', key),
      tiebreak: number('tiebreak', tiebreak, -16, 16),
      traceId: string('trace ID', traceId),
    };
    return ranksAfter(threshold, held) ? held : fail('key', 'below its threshold', key);
  });
  if (threshold.key === Infinity)
    number('seen without a threshold', seen, held.length, held.length);
  return {
    name: string('name', stratum.name),
    share: number('share', stratum.share),
    weight: number('weight', stratum.weight),
    ceiling: number('ceiling', stratum.ceiling, Number.MIN_VALUE, 1),
    count: number('count', stratum.count, 1, 1e100),
    alike: stratum.alike === true,
    entered: stratum.entered !== false,
    seen,
    threshold,
    held,
  };
}

function writeRank({ key, tiebreak }: Rank): [number, number] | null {
  return key === Infinity ? null : [key, tiebreak];
}

function readRank(value: unknown): Rank {
  if (value === null) return { key: Infinity, tiebreak: Infinity };
  const [key, tiebreak] = list('threshold', value, 2);
  return { key: number('threshold', key), tiebreak: number('tiebreak', tiebreak, -16, 16) };
}

function fields(name: string, value: unknown): Fields {
  return typeof value === 'object' && value !== null
    ? (value as Fields)
    : fail(name, 'an object', value);
}

function list(name: string, value: unknown, maxLength: number): unknown[] {
  return Array.isArray(value) && value.length <= maxLength
    ? value
    : fail(name, `an array of at most ${maxLength}`, value);
}

function string(name: string, value: unknown): string {
  return typeof value === 'string' && value.length <= MAX_STRATUM_LENGTH
    ? value
    : fail(name, 'a short string', value);
}

function number(
  name: string,
  value: unknown,
  min: number = Number.MIN_VALUE,
  max: number = Number.MAX_VALUE,
): number {
  return typeof value === 'number' && value >= min && value <= max
    ? value
    : fail(name, `a number from ${min} to ${max}`, value);
}
