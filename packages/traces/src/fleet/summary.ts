import type { SmallestKeys } from '@otel-reservoir/algorithms/internal';
import type { Size } from '../config/budget.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Closing } from '../window/windows.ts';
import type { Completion } from './completion.ts';
import type { CostSummary, HeldKeys, Odds, StratumSummary, Summary } from './protocol.ts';

// A summary's size is limited in proportion to `tracesPerWindow`. For each place it lists at most
// this many traces with late spans, and this many that others have announced.
const LATE_PER_PLACE = 4;
const ANNOUNCED_PER_PLACE = 26;

/** What a member tells the fleet of a window that has ended. */
export function summarize(
  closing: Closing<TraceRecord>,
  endTimeMillis: number,
  completion: Completion | undefined,
): Summary {
  const { round, account } = closing;
  // A round that has waited since an earlier window may have been made for a larger budget.
  round.shrink(account.budget.traces);
  const strata = round.strata.map((stratum): StratumSummary => {
    const { held, seen } = stratum;
    const oddsOf = ({ candidates }: TraceRecord, key: number): Odds | undefined => {
      const candidate = candidates.find((one) => one.heldIn === held && one.key === key);
      if (!completion || !candidate) return undefined;
      const announcedAt = completion.announcer.announcedAt(candidate, endTimeMillis);
      return { weight: candidate.weight, ceiling: candidate.prior!.ceiling, announcedAt };
    };
    return {
      ...stratum,
      ...keysOf(held, oddsOf),
      // Where nothing was turned away, readers expect a key for each, and a trace has only one.
      seen: held.threshold.key === Infinity ? held.entries.length : seen,
    };
  });
  const cost = account.limitsCost ? costOf(closing, completion) : undefined;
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

function costOf(
  { round, account: { budget, spent } }: Closing<TraceRecord>,
  completion: Completion | undefined,
): CostSummary {
  round.late.trim(LATE_PER_PLACE * budget.traces);
  const announced = completion?.listener.toPrice().slice(0, ANNOUNCED_PER_PLACE * budget.traces);
  const records = [...round.traces, ...(announced ?? [])];
  const sizes = new Map<string, Size>();
  for (const record of records)
    sizes.set(record.traceId, { spans: record.sizeIn('spans'), bytes: record.sizeIn('bytes') });
  const envelopeBytes = records[0]?.envelopeBytes() ?? 0;
  return { budget, spent, envelopeBytes, late: keysOf(round.late), sizes };
}
