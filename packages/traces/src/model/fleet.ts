import type { Rank } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';

/** A registered symbol, so that the ESM and CJS builds of this package work with each other. */
export const JOIN_FLEET: unique symbol = Symbol.for('otel-reservoir.join-fleet');

export interface FleetTerms {
  readonly tracesPerWindow: number;
  readonly windowMillis: number;
  readonly maxStrata: number;
}

export interface HeldKey extends Rank {
  readonly traceId: string;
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

export interface StratumSummary extends Readonly<StratumTotals> {
  readonly name: string;
  readonly share: number;
  readonly seen: number;
  readonly threshold: Rank;
  readonly held: readonly HeldKey[];
}

/** One member's window. */
export interface Summary {
  /** Places that it has used by itself, in flushes. */
  readonly spent: number;
  readonly strata: readonly StratumSummary[];
}

/** A processor's way to its fleet. No promise rejects, and each settles within a stated time. */
export interface FleetMember {
  /** The last known number of members. */
  size: number;
  /** Makes this member known, and learns the size. */
  announce(): Promise<void>;
  /** The fleet's verdicts, or undefined if this member must decide alone. */
  decide(endTimeMillis: number, summary: Summary): Promise<readonly Verdict[] | undefined>;
  /** How many of the `wanted` places it may use in its last window, or undefined if unknown. */
  leave(endTimeMillis: number, spent: number, wanted: number): Promise<number | undefined>;
}

export type JoinFleet = (terms: FleetTerms, warnings: Warnings) => FleetMember;

export function joinerOf(fleet: unknown): JoinFleet | undefined {
  return (fleet as { [JOIN_FLEET]?: JoinFleet } | null | undefined)?.[JOIN_FLEET];
}
