import type { Rank } from '@otel-reservoir/algorithms/internal';
import type { Tally } from './select/round.ts';
import type { Verdict } from './select/verdict.ts';
import type { Warnings } from './warnings.ts';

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

export interface StratumSummary extends Readonly<Tally> {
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
  readonly size: number;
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
