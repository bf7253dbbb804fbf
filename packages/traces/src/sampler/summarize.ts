import { LATE } from '../budget/classes.ts';
import type { HeldKey, Sized, StratumSummary, Summary } from '../budget/summary.ts';
import type { Cost } from '../config/budget.ts';
import { NONE } from '../config/lists.ts';
import type { Settings } from '../config/settings.ts';
import { envelopeBytes } from '../span/size.ts';
import type { Claim } from '../trace/claim.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Segment } from '../trace/segment.ts';
import type { Account } from './account.ts';
import { paidBy, type Held } from './contest.ts';
import { sizeOf } from './price.ts';

/** What a member that completes traces adds to its summary. */
export interface Announced {
  /** The waiting traces that the fleet has announced. They matter under a budget in spans or bytes. */
  readonly traces: readonly TraceRecord[];
  /** As in `Winner`. */
  announcedAt(claim: Claim): number;
}

/** All that a decision needs to know of these strata. */
export function summarize(
  settings: Settings,
  { budget, spent }: Account,
  strata: readonly Held[],
  announced: Announced | undefined,
): Summary {
  const sized = (id: string, segments: () => readonly Segment[]): Sized => {
    const size = (cost: Cost): number =>
      budget[cost] < Infinity ? sizeOf(settings, segments(), cost) : 0;
    return { id, spans: size('spans'), bytes: size('bytes') };
  };
  const summaryOf = (stratum: Held): StratumSummary => {
    const { name, outcome, isPool, share, seen, failures, count, weight, ceiling } = stratum;
    const { places, isShared, hasCallers, held } = stratum;
    const keys = held.entries.map(({ item: trace, key, tiebreak }): HeldKey => {
      const { id, spans, bytes } = sized(trace.id, () => paidBy(stratum, trace));
      const claim =
        announced && name !== LATE
          ? trace.claims.find((one) => one.stratum?.current === stratum && one.key === key)
          : undefined;
      const [weight, ceiling] = [claim?.weight ?? 1, claim?.prior.ceiling ?? 1];
      const announcedAt = claim ? announced!.announcedAt(claim) : 0;
      return { id, key, tiebreak, spans, bytes, weight, ceiling, announcedAt };
    });
    return {
      ...{ name, outcome, isPool, share, seen, failures, count, weight, ceiling, places },
      ...{ isShared, hasCallers, threshold: held.threshold, held: keys },
    };
  };
  const context = announced?.traces ?? NONE;
  return {
    budget,
    spent: { ...spent },
    envelopeBytes: envelopeOf(strata, context),
    strata: strata.map(summaryOf),
    completes: announced !== undefined,
    context: context.map(({ id, waiting }) => sized(id, () => waiting ?? NONE)),
  };
}

/** What a request to the exporter takes beyond the spans, going by the first trace that is at hand. */
export function envelopeOf(strata: readonly Held[], others: readonly TraceRecord[] = NONE): number {
  const trace = strata.find(({ held }) => held.entries[0])?.held.entries[0]!.item ?? others[0];
  return envelopeBytes(trace?.waiting?.[0]?.spans ?? NONE);
}
