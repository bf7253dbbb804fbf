// What a decision is made from, and what it says. Both are plain data, which a fleet sends as JSON.
import type { Rank } from '@otel-reservoir/algorithms/internal';
import type { Budget, Cost, Size } from '../config/budget.ts';
import type { Totals } from './stratum.ts';

/** What a process would send of a trace. The sizes are 0 where the budget does not limit them. */
export interface Sized extends Size {
  readonly id: string;
}

/** A trace that holds a place. */
export interface HeldKey extends Sized, Rank {
  readonly weight: number;
  readonly ceiling: number;
  /** As in `Winner`. */
  readonly announcedAt: number;
}

export interface StratumSummary extends Totals {
  readonly threshold: Rank;
  readonly held: readonly HeldKey[];
}

/** One process's round. */
export interface Summary {
  /** Its budget for the window, and what it has already sent. */
  readonly budget: Budget;
  readonly spent: Budget;
  /** What a request to its exporter takes beyond the spans. */
  readonly envelopeBytes: number;
  readonly strata: readonly StratumSummary[];
  /** Whether it exports its part of a trace that wins in another member of its fleet. */
  readonly completes: boolean;
  /** The parts that it would then send. */
  readonly context: readonly Sized[];
}

/** A stratum's traces have won if they rank below the threshold. */
export interface StratumVerdict {
  readonly name: string;
  /** Its own name, or that of the pool that took it in. */
  readonly into: string;
  readonly threshold: Rank;
  /** `seen / kept`, or 0 where counts come from the threshold. */
  readonly exactCount: number;
  /** How many traces it stood for, which the `share` option gets in the next window. */
  readonly count: number;
}

/** A trace that is too big for its grant. Each process keeps `ratio` of what it has of it. */
export interface Cut {
  readonly id: string;
  readonly cost: Cost;
  readonly ratio: number;
}

/** A request that won, as the other members of a fleet need to know it. */
export interface Winner {
  readonly id: string;
  readonly probability: number;
  /**
   * The wall-clock time by which the fleet had been told of the request, whatever its key. If that
   * is 0, nobody can say what chance the request gave to the rest of its trace.
   */
  readonly announcedAt: number;
}

export interface Verdict {
  readonly strata: readonly StratumVerdict[];
  readonly cuts: readonly Cut[];
  /** It is empty unless a member completes traces. */
  readonly winners: readonly Winner[];
}
