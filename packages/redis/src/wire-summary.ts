// Members exchange summaries as JSON. An infinite or absent number is null. Released members
// ignore new fields of an object, but refuse a longer array.
import { ranksAfter } from '@otel-reservoir/algorithms/internal';
import { fail } from '@otel-reservoir/common';
import {
  MAX_STRATUM_LENGTH,
  type CostSummary,
  type HeldKey,
  type HeldKeys,
  type Odds,
  type Size,
  type StratumSummary,
  type Summary,
} from '@otel-reservoir/traces/internal';
import { fields, list, number, optional, readRank, string, writeRank } from './wire-values.ts';

/** Released members refuse a larger summary. It allows a stratum with a long name for every place. */
export function maxSummaryBytes(budget: number): number {
  return 100 + budget * (6 * MAX_STRATUM_LENGTH + 500);
}

export function writeSummary({ spent, strata, cost, completes }: Summary): string {
  return JSON.stringify({
    spent,
    strata: strata.map((stratum) => ({
      name: stratum.name,
      share: stratum.share,
      seen: stratum.seen,
      weight: stratum.weight,
      ceiling: stratum.ceiling,
      count: stratum.count,
      failures: stratum.failures,
      outcome: stratum.outcome,
      alike: stratum.isSimple,
      entered: stratum.hasCallers,
      ...writeKeys(stratum),
      odds: completes ? stratum.held.map(({ odds }) => odds && writeOdds(odds)) : undefined,
    })),
    cost: cost && {
      budget: writeBudget(cost.budget),
      spent: writeBudget(cost.spent),
      envelopeBytes: cost.envelopeBytes,
      late: writeKeys(cost.late),
      sizes: [...cost.sizes].map(([traceId, { spans, bytes }]) => [traceId, spans, bytes]),
    },
    completes,
  });
}

/** Throws unless the text is a summary that a member with this budget could have written. */
export function readSummary(text: string, budget: number): Summary {
  if (text === '') throw new Error(`it is empty or over ${maxSummaryBytes(budget)} bytes`);
  const { spent, strata, cost, completes } = fields('summary', JSON.parse(text));
  const summary = {
    spent: number('spent', spent, 0, budget),
    strata: list('strata', strata, budget).map(readStratum),
    cost: optional(cost, readCost),
    completes: completes === true,
  };
  if (!Number.isInteger(spent)) fail('spent', 'an integer', spent);
  const keys = summary.strata.reduce((total, { held }) => total + held.length, 0);
  number('held keys', keys, 0, budget);
  return summary;
}

function writeBudget({ spans, bytes }: Size): object {
  return { spans, bytes };
}

function writeKeys({ threshold, held }: HeldKeys): object {
  return {
    threshold: writeRank(threshold),
    held: held.map(({ key, tiebreak, traceId }) => [key, tiebreak, traceId]),
  };
}

function readKeys(from: Record<string, unknown>, most?: number): HeldKeys {
  const threshold = readRank(from.threshold);
  const odds = list('odds', from.odds ?? []);
  const held = list('held', from.held, most).map((entry, index): HeldKey => {
    const [key, tiebreak, traceId] = list('held key', entry, 3);
    const held = {
      key: number('key', key),
      tiebreak: number('tiebreak', tiebreak, -16, 16),
      traceId: string('trace ID', traceId),
      odds: optional(odds[index], readOdds),
    };
    return ranksAfter(threshold, held) ? held : fail('key', 'below its threshold', key);
  });
  return { threshold, held };
}

function writeOdds({ weight, ceiling, announcedAt }: Odds): unknown[] {
  return [weight, ceiling, announcedAt];
}

function readOdds(value: unknown): Odds {
  const [weight, ceiling, announcedAt] = list('odds', value);
  return {
    weight: number('weight', weight),
    ceiling: number('ceiling', ceiling, Number.MIN_VALUE, 1),
    announcedAt: optional(announcedAt, (time) => number('time', time, 0)),
  };
}

function readStratum(value: unknown): StratumSummary {
  const stratum = fields('stratum', value);
  const seen = number('seen', stratum.seen, 1, Number.MAX_SAFE_INTEGER);
  const { threshold, held } = readKeys(stratum, seen);
  if (threshold.key === Infinity)
    number('seen without a threshold', seen, held.length, held.length);
  return {
    name: string('name', stratum.name),
    share: number('share', stratum.share),
    weight: number('weight', stratum.weight),
    ceiling: number('ceiling', stratum.ceiling, Number.MIN_VALUE, 1),
    count: number('count', stratum.count, 1, 1e100),
    failures: optional(stratum.failures, (failures) => number('failures', failures, 0)),
    outcome: optional(stratum.outcome, (outcome) => string('outcome', outcome)),
    isSimple: stratum.alike === true,
    hasCallers: stratum.entered !== false,
    seen,
    threshold,
    held,
  };
}

function readCost(value: unknown): CostSummary {
  const cost = fields('cost', value);
  const [budget, spent] = [fields('budget', cost.budget), fields('spent', cost.spent)];
  const limit = (amount: unknown): number => number('budget', amount ?? Infinity, 1, Infinity);
  const sizes = list('sizes', cost.sizes).map((entry) => {
    const [traceId, spans, bytes] = list('size', entry);
    return [string('trace ID', traceId), readSize(spans, bytes)] as const;
  });
  return {
    budget: { spans: limit(budget.spans), bytes: limit(budget.bytes) },
    spent: readSize(spent.spans, spent.bytes),
    envelopeBytes: number('envelope', cost.envelopeBytes, 0),
    late: readKeys(fields('late', cost.late)),
    sizes: new Map(sizes),
  };
}

function readSize(spans: unknown, bytes: unknown): Size {
  return { spans: number('spans', spans, 0), bytes: number('bytes', bytes, 0) };
}
