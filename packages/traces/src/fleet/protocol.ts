// What a processor and its fleet say to each other. `packages/redis` carries it.
import type { Rank } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import type { Budget, Cost, Size } from '../config/budget.ts';
import type { AskRedis } from '../observe/link.ts';
import type { StratumTotals, Verdict } from '../window/verdict.ts';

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

export interface StratumSummary extends Readonly<StratumTotals>, HeldKeys {
  readonly name: string;
  readonly share: number;
  readonly seen: number;
  /** Whether any trace began in another process. */
  readonly hasCallers: boolean;
  /** How many had an error. Members of the first release do not say. */
  readonly failures?: number;
  /** Under `autoStrata()`, what its requests have in common. It says where the stratum belongs. */
  readonly outcome?: string;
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
  /** For strata without a verdict, the stratum that took them in. Default: the ordinary overflow. */
  readonly moved?: ReadonlyMap<string, string>;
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

/** A part that won, as other members need to know it. */
export interface Winner {
  readonly traceId: string;
  readonly probability: number;
  /**
   * The wall-clock time by which the fleet had been told of the part, whatever its random number.
   * Without it, nobody can say what chance the part gave to the trace's other parts.
   */
  readonly announcedAt: number | undefined;
}

/** Traces that may yet be stored, so that their parts should be kept for this long. */
export interface Pins {
  readonly millis: number;
  readonly traceIds: readonly string[];
}

/** What members tell each other between verdicts. */
export interface News {
  readonly pins: readonly Pins[];
  /** Traces of which a member has let spans go. */
  readonly partial: readonly string[];
  readonly winners: readonly Winner[];
}

/** The traces that one stratum of a member has admitted since it last said so. */
export interface Admissions {
  readonly endTimeMillis: number;
  readonly stratum: string;
  /** The most places that the fleet can give the stratum, or `Infinity` if no key rules another out. */
  readonly places: number;
  readonly keys: { readonly traceId: string; readonly key: number }[];
}

export interface NewsChannel {
  readonly holdMillis: number;
  /**
   * Sends news, and returns what the other members have sent since the last call, or undefined
   * after a failure. Admissions reach them as pins, unless better keys already rule them out.
   */
  exchange(news: News, admissions: readonly Admissions[]): Promise<News | undefined>;
}
