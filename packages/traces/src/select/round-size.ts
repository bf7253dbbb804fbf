import { COSTS, type Budget, type Cost } from '../model/budget.ts';
import { sizeOf } from '../model/segment.ts';
import { envelopeBytes } from '../span/size.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import type { CostStratum } from './fit-cost.ts';
import type { Round } from './round.ts';

/** Whether `left` gives each stratum a place, and room for any one of its traces. */
export function hasRoom(round: Round, left: Budget): boolean {
  const fits = (cost: Cost): boolean =>
    left[cost] === Infinity || leastFor(round, cost) <= left[cost];
  return round.reservoir.strata.length <= left.traces && COSTS.every(fits);
}

/** The room that any one trace of each stratum needs. */
export function leastFor(round: Round, cost: Cost): number {
  const largest = ({ held }: CostStratum<TraceRecord>): number =>
    held.entries.reduce((most, { item }) => Math.max(most, sizeOf(item, cost)), 0);
  return round.holders.reduce((total, one) => total + largest(one), 0);
}

/** What a request costs beyond its spans: the resource and the scopes. */
export function envelopeOfAny(records: Iterable<TraceRecord>): number {
  for (const { segments } of records) if (segments) return envelopeBytes(segments[0]!.spans);
  return 0;
}

export function envelopeOf(round: Round): number {
  return envelopeOfAny(round.holders.flatMap(({ held }) => held.entries[0]?.item ?? []));
}
