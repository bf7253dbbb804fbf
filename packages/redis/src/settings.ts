import type { FleetTerms } from '@otel-reservoir/traces/internal';

/** The fleet's options with their defaults, and the terms of the processor that joined it. */
export interface FleetSettings extends FleetTerms {
  readonly name: string;
  readonly settleMillis: number;
  readonly timeoutMillis: number;
  readonly disjoint: boolean;
}
