import { OVERFLOW_STRATUM } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import { mapBudget, type Budget } from '../config/budget.ts';
import type { Configuration } from '../config/configuration.ts';
import { JOIN_FLEET } from '../config/settings.ts';
import type { AskRedis } from '../observe/link.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Account } from '../window/account.ts';
import type { Cut, Verdict } from '../window/verdict.ts';
import {
  decideAll,
  type CloseReason,
  type Closing,
  type Outcome,
  type Windows,
} from '../window/windows.ts';
import { Allowance, claimOf } from './allowance.ts';
import type { Decision, FleetMember, JoinFleet, Summary } from './protocol.ts';

/** A processor's membership of a fleet: what it may spend alone, and what the fleet's verdicts mean for it. */
export class FleetDecider {
  member: FleetMember;
  /** Resolves when the fleet knows of this member, or cannot be reached. */
  joined: Promise<void> | undefined;
  readonly #config: Configuration;
  readonly #warnings: Warnings;
  readonly #windows: Windows<TraceRecord>;
  readonly #allowance = new Allowance();
  #lastDecision: Promise<unknown> = Promise.resolve();

  constructor(config: Configuration, warnings: Warnings, windows: Windows<TraceRecord>) {
    this.#config = config;
    this.#warnings = warnings;
    this.#windows = windows;
    this.member = this.#newMember(undefined);
  }

  join(): void {
    this.joined = this.member.announce();
  }

  /** Joins the members that have the new `tracesPerWindow`, once the last window with the old is decided. */
  rejoin(): void {
    const member = (this.member = this.#newMember(this.member));
    this.joined = this.#lastDecision.then(() => member.announce());
  }

  /** What this member may spend of the window in a close that it decides alone. */
  allowance(reason: CloseReason, account: Account): Budget {
    return reason === 'flush' || reason === 'drain'
      ? this.#allowance.forFlushes(this.member, account)
      : this.#allowance.share(this.member, account);
  }

  /** The same for a window that got no verdict. It is never nothing, as the round cannot go back. */
  fallback(account: Account): Budget {
    const share = this.#allowance.share(this.member, account);
    return mapBudget((key) => Math.max(share[key], account.spent[key] + 1));
  }

  /** Has budget set aside for a flush of the open round. */
  reserve(endTimeMillis: number): Promise<void> {
    const { account, round } = this.#windows;
    return this.#allowance.reserve(this.member, endTimeMillis, account, claimOf(account, round));
  }

  /** Leaves the fleet. Resolves with the allowance for the last window, if the fleet gave one. */
  async leave(endTimeMillis: number): Promise<Budget | undefined> {
    const { account, round } = this.#windows;
    const granted = await this.member.leave(endTimeMillis, claimOf(account, round));
    return granted && mapBudget((key) => account.spent[key] + granted[key]);
  }

  /** The same for a process that cannot wait for a promise. `isGranted` is false if it got no answer. */
  leaveNow(endTimeMillis: number, ask?: AskRedis): { allowance: Budget; isGranted: boolean } {
    const { account, round } = this.#windows;
    const claim = claimOf(account, round);
    const granted = ask && this.member.leaveNow(endTimeMillis, claim, ask);
    const allowance = granted
      ? mapBudget((key) => account.spent[key] + granted[key])
      : this.#allowance.withoutLeaving(this.member, account, claim);
    return { allowance, isGranted: granted !== undefined };
  }

  /** Publishes a window. Resolves with nothing if the fleet gave no verdict. */
  ask(endTimeMillis: number, summary: Summary): Promise<Decision | undefined> {
    const decision = this.member.decide(endTimeMillis, summary);
    this.#lastDecision = decision;
    return decision;
  }

  /** Applies the fleet's decision to the round. Returns nothing, and changes nothing, if it fails to cover it. */
  decide(
    { round, account }: Closing<TraceRecord>,
    { cost }: Summary,
    decision: Decision,
    find: (traceId: string) => TraceRecord | undefined,
  ): Outcome<TraceRecord> | undefined {
    const { strata, late } = round;
    const verdicts = strata.flatMap(verdictFinder(decision));
    if (verdicts.length < strata.length) return undefined;
    account.count(decision.verdicts);
    strata.forEach(({ held }, index) => held.lowerThreshold(verdicts[index]!.threshold));
    if (!cost) return { strata, verdicts, late, cuts: [] };

    if (!decision.fit) {
      // A member of the first release decided, which knows nothing of spans and bytes.
      const { cuts } = decideAll(round, {
        ...account.left(this.fallback(account)),
        traces: Infinity,
      });
      const lowered = strata.map(({ held: { threshold } }, index) => ({
        ...verdicts[index]!,
        threshold,
        exactCount: undefined,
      }));
      return { strata, verdicts: lowered, late, cuts };
    }
    late.lowerThreshold(decision.fit.late);
    const cuts = decision.fit.cuts.flatMap((cut): Cut<TraceRecord>[] => {
      const [item, size] = [find(cut.traceId), cost.sizes.get(cut.traceId)?.[cut.cost]];
      if (!item || size === undefined) return [];
      // The small addition undoes the rounding of `ratio`.
      return [{ item, cost: cut.cost, limit: Math.floor(cut.ratio * size + 1e-9) }];
    });
    return { strata, verdicts, late, cuts };
  }

  #newMember(former: FleetMember | undefined): FleetMember {
    const { settings } = this.#config;
    const join = Reflect.get(settings.fleet!, JOIN_FLEET) as JoinFleet;
    return join(settings, this.#warnings, former);
  }
}

/** Gives a stratum's own verdict, or else that of the overflow stratum that it went to. */
function verdictFinder({ verdicts, moved }: Decision): (one: { name: string }) => Verdict | [] {
  const byName = new Map(verdicts.map((verdict) => [verdict.stratum, verdict]));
  return ({ name }) => byName.get(name) ?? byName.get(moved?.get(name) ?? OVERFLOW_STRATUM) ?? [];
}
