import type { FleetTerms } from '@otel-reservoir/traces/internal';

/**
 * These are the fleet's options with their defaults, and the limits of the processor that joined.
 */
export interface FleetSettings extends FleetTerms {
  readonly name: string;
  readonly settleMillis: number;
  readonly timeoutMillis: number;
  readonly disjoint: boolean;
}
