import type { Rank } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import type { Budget, Cost, Size } from './budget.ts';
import type { NewsChannel, Winner } from './trace-news.ts';

/** A registered symbol, so that the ESM and CJS builds of this package work with each other. */
export const JOIN_FLEET: unique symbol = Symbol.for('otel-reservoir.join-fleet');

export interface FleetTerms {
  readonly tracesPerWindow: number;
  readonly windowMillis: number;
  readonly maxStrata: number;
}

export interface HeldKey extends Rank {
  readonly traceId: string;
  /** Given by members that complete traces, so that the verdict can state its probability. */
  readonly odds?: Odds;
}

export interface Odds {
  readonly weight: number;
  readonly ceiling: number;
  /** As in `Winner`. */
  readonly announcedAt: number | undefined;
}

export interface HeldKeys {
  readonly threshold: Rank;
  readonly held: readonly HeldKey[];
}

/** What is known of all the traces offered to a stratum, held or not. */
export interface StratumTotals {
  /** Those of its first trace. */
  readonly weight: number;
  readonly ceiling: number;
  /** Whether the held ones are a simple random sample: all had that weight and ceiling, and a place. */
  alike: boolean;
  /** How many traces they stand for, given the sampling before us. */
  count: number;
  /** Whether any began in another process. */
  entered: boolean;
  /** How many had an error. Members of the first release do not say. */
  failures?: number;
}

/** The outcome for one stratum: its traces are kept if they rank below the threshold. */
export interface Verdict {
  readonly stratum: string;
  readonly threshold: Rank;
  /** `seen / kept`, given only where the kept traces are a simple random sample of those seen. */
  readonly exactCount: number | undefined;
  /** How many traces the stratum had, for the next window's shares. */
  readonly count: number;
}

export interface StratumSummary extends Readonly<StratumTotals>, HeldKeys {
  readonly name: string;
  readonly share: number;
  readonly seen: number;
}

/** What a member with a budget in spans or bytes adds to its summary. */
export interface CostSummary {
  readonly budget: Size;
  /** What it has sent by itself, in flushes. */
  readonly spent: Size;
  /** What its request costs beyond the spans, if it sends any. */
  readonly envelopeBytes: number;
  /** Stored traces that have further spans. */
  readonly late: HeldKeys;
  /** What it would send of each trace that it holds, or that other members have announced. */
  readonly sizes: ReadonlyMap<string, Size>;
}

/** One member's window. */
export interface Summary {
  /** Places that it has used by itself, in flushes. */
  readonly spent: number;
  readonly strata: readonly StratumSummary[];
  readonly cost?: CostSummary;
  /** Whether it exports its parts of traces that win elsewhere. */
  readonly completes?: boolean;
}

/** A trace that is too big for the budget. Each member keeps `ratio` of what it has of it. */
export interface Cut {
  readonly traceId: string;
  readonly cost: Cost;
  readonly ratio: number;
}

/** The outcome of a fleet's window. A member of the first release decides nothing but `verdicts`. */
export interface Decision {
  readonly verdicts: readonly Verdict[];
  /** Strata without a verdict that went to the failures' overflow stratum, not the ordinary one. */
  readonly failing?: readonly string[];
  /** Present if the thresholds keep the fleet within its budget in spans and bytes. */
  readonly fit?: { readonly late: Rank; readonly cuts: readonly Cut[] };
  /** Present if any member completes traces. */
  readonly winners?: readonly Winner[];
}

/** A member's request to spend a part of the current window's budget by itself. */
export interface Claim {
  readonly budget: Budget;
  readonly spent: Budget;
  /** The amount that it asks for, beyond `spent`. */
  readonly wanted: Budget;
  /** What it needs to count all of its strata. */
  readonly least: Budget;
}

/** A processor's way to its fleet. No promise rejects, and each settles within a stated time. */
export interface FleetMember {
  /** The last known number of members. */
  readonly size: number;
  /** Present if this member completes traces. */
  readonly news: NewsChannel | undefined;
  /** Makes this member known, and learns the size. */
  announce(): Promise<void>;
  /** The fleet's decision, or undefined if this member must decide alone. */
  decide(endTimeMillis: number, summary: Summary): Promise<Decision | undefined>;
  /** Sets budget aside for flushes. Returns how much in all, `spent` included, or undefined if unknown. */
  reserve(endTimeMillis: number, claim: Claim): Promise<Budget | undefined>;
  /** How much it may spend on its last window, beyond `spent`, or undefined if unknown. */
  leave(endTimeMillis: number, claim: Claim): Promise<Budget | undefined>;
  /** The same for a process that is exiting, which cannot wait for a promise. */
  leaveNow(endTimeMillis: number, claim: Claim, ask: AskRedis): Budget | undefined;
}

/** Runs a script on the client's server and blocks until it answers. Undefined if it does not. */
export type AskRedis = (
  client: object,
  source: string,
  keys: string[],
  values: string[],
) => number[] | undefined;

/** The member that is returned takes the place of `former`, which had other terms, when it is announced. */
export type JoinFleet = (
  terms: FleetTerms,
  warnings: Warnings,
  former?: FleetMember,
) => FleetMember;

/** Whether the verdict could have this member export anything. */
export function awaitsVerdict({ strata, cost, completes }: Summary): boolean {
  return strata.length > 0 || completes === true || (cost !== undefined && cost.sizes.size > 0);
}

export function joinerOf(fleet: unknown): JoinFleet | undefined {
  return (fleet as { [JOIN_FLEET]?: JoinFleet } | null | undefined)?.[JOIN_FLEET];
}
