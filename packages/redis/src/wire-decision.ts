// A decision is stored as two JSON texts: the verdicts, which released members read too, and the rest.
import { fail } from '@otel-reservoir/common';
import {
  COSTS,
  FAILURE_OVERFLOW_STRATUM,
  type Cut,
  type Decision,
  type Verdict,
  type Winner,
} from '@otel-reservoir/traces/internal';
import { fields, list, number, optional, readRank, string, writeRank } from './wire-values.ts';

export function writeDecision({ verdicts, moved, fit, winners }: Decision): [string, string] {
  const rows = verdicts.map(({ stratum, threshold, exactCount, count }) => [
    stratum,
    writeRank(threshold),
    exactCount,
    count,
  ]);
  // Released members know only of moves to the failures' overflow stratum, and by another field.
  const moves = [...(moved ?? [])];
  const failing = moves.filter(([, into]) => into === FAILURE_OVERFLOW_STRATUM);
  const others = moves.filter(([, into]) => into !== FAILURE_OVERFLOW_STRATUM);
  const details = {
    failing: failing.length > 0 ? failing.map(([name]) => name) : undefined,
    moved: others.length > 0 ? others : undefined,
    fit: fit && {
      late: writeRank(fit.late),
      cuts: fit.cuts.map(({ traceId, cost, ratio }) => ({ traceId, cost, ratio })),
    },
    winners: winners && writeWinners(winners),
  };
  return [JSON.stringify(rows), JSON.stringify(details)];
}

/** `details` is `''` if a released member decided. */
export function readDecision(verdicts: string, details: string, budget: number): Decision {
  const { failing, moved, fit, winners } = fields('details', JSON.parse(details || '{}'));
  const moves = [
    ...list('failing', failing ?? []).map((name) => [name, FAILURE_OVERFLOW_STRATUM]),
    ...list('moved', moved ?? []).map((move) => list('move', move)),
  ];
  return {
    verdicts: list('verdicts', JSON.parse(verdicts), budget).map(readVerdict),
    moved: new Map(moves.map(([name, into]) => [string('stratum', name), string('stratum', into)])),
    fit: optional(fit, (value) => {
      const { late, cuts } = fields('fit', value);
      return { late: readRank(late), cuts: list('cuts', cuts).map(readCut) };
    }),
    winners: optional(winners, readWinners),
  };
}

export function writeWinners(winners: readonly Winner[]): unknown[] {
  return winners.map(({ traceId, probability, announcedAt }) => [
    traceId,
    probability,
    announcedAt,
  ]);
}

export function readWinners(value: unknown): Winner[] {
  return list('winners', value).map((winner) => {
    const [traceId, probability, announcedAt] = list('winner', winner);
    return {
      traceId: string('trace ID', traceId),
      probability: number('probability', probability, Number.MIN_VALUE, 1),
      announcedAt: optional(announcedAt, (time) => number('time', time, 0)),
    };
  });
}

function readVerdict(value: unknown): Verdict {
  const [stratum, threshold, exactCount, count] = list('verdict', value, 4);
  return {
    stratum: string('stratum', stratum),
    threshold: readRank(threshold),
    exactCount: exactCount === null ? undefined : number('exact count', exactCount, 1),
    count: number('count', count, 0),
  };
}

function readCut(value: unknown): Cut {
  const { traceId, cost, ratio } = fields('cut', value);
  return {
    traceId: string('trace ID', traceId),
    cost: COSTS.find((known) => known === cost) ?? fail('cost', 'spans or bytes', cost),
    ratio: number('ratio', ratio, 0, 1),
  };
}
