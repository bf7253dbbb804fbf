import type { SmallestKeys } from '@otel-reservoir/algorithms/internal';
import type { Completion } from '../complete/completion.ts';
import { limitsCost, type Size } from '../model/budget.ts';
import type { CostSummary, HeldKeys, Odds, Summary } from '../model/fleet.ts';
import { sizeOf } from '../model/segment.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import type { Closing } from './decider.ts';
import { envelopeOfAny } from './round-size.ts';

// A summary's size is limited in proportion to `tracesPerWindow`. For each place it lists at most
// this many traces with late spans, and this many that others have announced.
const LATE_PER_PLACE = 4;
const ANNOUNCED_PER_PLACE = 26;

/** What a member tells the fleet of a window that has ended. */
export function summarize(
  closing: Closing,
  endTimeMillis: number,
  completion: Completion | undefined,
): Summary {
  const { round, account } = closing;
  const oddsIn = (
    held: SmallestKeys<TraceRecord>,
    record: TraceRecord,
    key: number,
  ): Odds | undefined => {
    const candidate =
      completion && record.candidates.find((one) => one.heldIn === held && one.key === key);
    if (!candidate) return undefined;
    const announcedAt = completion.announcer.announcedAt(candidate, endTimeMillis);
    return { weight: candidate.weight, ceiling: candidate.prior!.ceiling, announcedAt };
  };
  // A round that has waited since an earlier window may have been made for a larger budget.
  round.reservoir.shrink(account.budget.traces);
  const strata = round.reservoir.strata.map((stratum) => {
    const { name, share, seen, held } = stratum;
    return {
      ...round.totalsOf(stratum),
      ...keysOf(held, (record, key) => oddsIn(held, record, key)),
      name,
      share,
      // Where nothing was turned away, readers expect a key for each, and a trace has only one.
      seen: held.threshold.key === Infinity ? held.entries.length : seen,
    };
  });
  const cost = limitsCost(account.budget) ? costOf(closing, completion) : undefined;
  return { spent: account.spent.traces, strata, cost, completes: completion && true };
}

function keysOf(
  { threshold, entries }: SmallestKeys<TraceRecord>,
  oddsOf?: (record: TraceRecord, key: number) => Odds | undefined,
): HeldKeys {
  const held = entries.map(({ key, tiebreak, item }) => ({
    key,
    tiebreak,
    traceId: item.traceId,
    odds: oddsOf?.(item, key),
  }));
  return { threshold, held };
}

function costOf({ round, account }: Closing, completion: Completion | undefined): CostSummary {
  const { budget, spent } = account;
  round.late.held.trim(LATE_PER_PLACE * budget.traces);
  const announced =
    completion?.listener.toPrice().slice(0, ANNOUNCED_PER_PLACE * budget.traces) ?? [];
  const held = round.holders.flatMap(({ held }) => held.entries.map(({ item }) => item));
  const records = [...held, ...announced];
  const sizes = new Map<string, Size>();
  for (const record of records)
    sizes.set(record.traceId, { spans: sizeOf(record, 'spans'), bytes: sizeOf(record, 'bytes') });
  return {
    budget,
    spent,
    envelopeBytes: envelopeOfAny(records),
    late: keysOf(round.late.held),
    sizes,
  };
}
