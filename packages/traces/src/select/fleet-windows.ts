import { OVERFLOW_STRATUM } from '@otel-reservoir/algorithms/internal';
import type { Completion } from '../complete/completion.ts';
import { mapBudget, type Budget } from '../model/budget.ts';
import { awaitsVerdict, type Decision, type Summary, type Verdict } from '../model/fleet.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import type { Closing, Decider } from './decider.ts';
import type { FleetSession } from './fleet-session.ts';
import type { Round } from './round.ts';
import { FAILURE_OVERFLOW_STRATUM } from './stratum-names.ts';
import { summarize } from './summary.ts';

/** Has the fleet decide a member's windows, and applies its decisions. */
export class FleetWindows {
  readonly #fleet: FleetSession;
  readonly #decider: Decider;
  readonly #completion: Completion | undefined;

  constructor(fleet: FleetSession, decider: Decider, completion: Completion | undefined) {
    this.#fleet = fleet;
    this.#decider = decider;
    this.#completion = completion;
  }

  /** `done` is told whether the fleet decided. If it did not, this member has, within its share. */
  close(closing: Closing, endTimeMillis: number, done: (shared: boolean) => void): void {
    const { account, period } = closing;
    const summary = summarize(closing, endTimeMillis, this.#completion);
    const awaited = awaitsVerdict(summary);
    period.decided = !awaited;
    this.#fleet.submit(endTimeMillis, summary, awaited, (decision) => {
      const left = account.left(this.#fleet.allowance.share(account));
      const share = mapBudget((key) => Math.max(1, left[key]));
      const shared =
        decision !== undefined &&
        this.#follow({ ...closing, sharedEnd: endTimeMillis }, summary, decision, share);
      if (!shared) this.#decider.alone(closing, share);
      period.decided = true;
      done(shared);
    });
  }

  /** Returns false, having kept none of our own traces, if the verdicts fail to cover the round. */
  #follow(closing: Closing, summary: Summary, decision: Decision, share: Budget): boolean {
    const { round, account } = closing;
    const { fit, winners = [] } = decision;
    const stored = this.#completion?.listener.hear({ pins: [], partial: [], winners }) ?? [];
    const { strata } = round.reservoir;
    const found = verdictsFor(round, decision);
    if (!found) return false;
    let verdicts = found;
    account.count(decision.verdicts);
    strata.forEach(({ held }, index) => held.lowerThreshold(found[index]!.threshold));

    const sizes = summary.cost?.sizes;
    if (sizes && fit) {
      round.late.held.lowerThreshold(fit.late);
      for (const { traceId, cost, ratio } of fit.cuts.filter((cut) => sizes.has(cut.traceId))) {
        // The small addition undoes the rounding of `ratio`.
        const limit = Math.floor(ratio * sizes.get(traceId)![cost] + 1e-9);
        this.#decider.cut(closing, traceId, cost, limit);
      }
    } else if (sizes) {
      // A released member decided, which knows nothing of spans and bytes.
      this.#decider.fitCost(round, share);
      verdicts = strata.map(({ held }, index) => ({
        ...found[index]!,
        threshold: held.threshold,
        exactCount: undefined,
      }));
    }
    // Context that the fleet has not paid for competes with the next window's late spans.
    const paid = [...stored].filter(([{ traceId }]) => !sizes || (fit && sizes.has(traceId)));
    this.#decider.carryOut(
      closing,
      strata,
      verdicts,
      round.late,
      new Map<TraceRecord, number>(paid),
    );
    return true;
  }
}

/** The verdict for each of the round's strata, or undefined if one has none. */
function verdictsFor(round: Round, { verdicts, failing }: Decision): Verdict[] | undefined {
  const byName = new Map(verdicts.map((verdict) => [verdict.stratum, verdict]));
  const overflowOf = (name: string): string =>
    failing?.includes(name) ? FAILURE_OVERFLOW_STRATUM : OVERFLOW_STRATUM;
  const found = round.reservoir.strata.map(
    ({ name }) => byName.get(name) ?? byName.get(overflowOf(name)),
  );
  return found.every((verdict) => verdict !== undefined) ? found : undefined;
}
