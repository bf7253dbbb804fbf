// What a verdict does to this process's strata and segments.
import { LATE } from '../budget/classes.ts';
import type { Verdict } from '../budget/summary.ts';
import { groupBy, NONE, sum } from '../config/lists.ts';
import type { Settings } from '../config/settings.ts';
import type { Counts } from '../observe/counts.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Period, Segment } from '../trace/segment.ts';
import type { Account } from './account.ts';
import { paidBy, type Held } from './contest.ts';
import { cutTrace } from './cut.ts';
import { sizeOf } from './price.ts';

/** Gives each stratum its threshold and its result, and enters them in the account. */
export function applyVerdict(
  strata: readonly Held[],
  verdict: Verdict,
  account: Account,
  period: Period,
): void {
  const byName = new Map(verdict.strata.map((one) => [one.name, one]));
  for (const stratum of strata) {
    const { into: name, threshold, exactCount } = byName.get(stratum.name)!;
    stratum.held.lowerThreshold(threshold);
    stratum.result = { name, exactCount, period: period.index };
  }
  for (const [name, same] of groupBy(strata, ({ result }) => result!.name)) {
    const kept = same.flatMap(({ held }) => held.entries.map(({ item }) => item));
    account.addRow(name, {
      seen: sum(same, ({ seen }) => seen),
      kept: same.length > 1 ? new Set(kept).size : kept.length,
      failures: sum(same, ({ failures }) => failures),
      learned: name === same[0]!.name ? same[0]!.learned : undefined,
    });
  }
  for (const { name, count } of verdict.strata)
    account.counts.set(name, (account.counts.get(name) ?? 0) + count);
}

/**
 * Under a budget in spans or bytes, lets through the segments that the verdict has paid for, and cuts
 * those that are too big. `context` has the traces that were paid for by winners in other members.
 */
export function pay(
  settings: Settings,
  counts: Counts,
  { strata, period }: { readonly strata: readonly Held[]; readonly period: Period },
  { cuts }: Verdict,
  context: ReadonlyMap<TraceRecord, number>,
): void {
  const paid = new Set<Segment>();
  const payFor = (segments: readonly Segment[], limitOf: (segment: Segment) => number): void => {
    for (const segment of segments) {
      if (segment.period.index > period.index) continue;
      // One that holds a place in a stratum that is decided later has to be paid for then.
      if (segment.claim.isHeld) segment.late = undefined;
      else paid.add(segment);
      if (paid.has(segment)) segment.paidUpTo = Math.max(segment.paidUpTo, limitOf(segment));
    }
  };
  for (const stratum of strata) {
    for (const { item: trace } of stratum.held.entries) {
      if (stratum.name === LATE) payFor(paidBy(stratum, trace), ({ late }) => late!.limit);
      for (const claim of trace.claims.filter(
        (one) => one.stratum?.current === stratum && one.isAlive,
      ))
        payFor(trace.waiting?.filter((one) => one.isCoveredBy(claim)) ?? NONE, () => claim.limit);
    }
  }
  for (const [{ waiting }, probability] of context) payFor(waiting ?? NONE, () => probability);

  const byTrace = groupBy(cuts.length > 0 ? paid : NONE, ({ request }) => request.trace.id);
  const limits = cuts.map(({ id, cost, ratio }) => {
    const segments = byTrace.get(id) ?? NONE;
    // The small addition undoes the rounding of `ratio`.
    return { segments, cost, limit: Math.floor(ratio * sizeOf(settings, segments, cost) + 1e-9) };
  });
  for (const { segments, cost, limit } of limits)
    if (sizeOf(settings, segments, cost) > limit) cutTrace(settings, counts, segments, cost, limit);
}
