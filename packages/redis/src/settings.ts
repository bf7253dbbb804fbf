import type { FleetTerms } from '@otel-reservoir/traces/internal';

/**
 * These are the fleet's options with their defaults, and the limits of the processor that joined.
 */
export interface FleetSettings extends FleetTerms {
  readonly name: string;
  readonly settleMillis: number;
  readonly timeoutMillis: number;
  readonly disjoint: boolean;
  readonly completeTraces: boolean;
  readonly holdMillis: number;
}

/** All of a fleet's keys begin with this. Members that write another version form a fleet of their own. */
export function fleetKeyOf({ name }: FleetSettings): string {
  // Braces in the name would end the hash tag.
  return `otel-reservoir:v2:{${name.replace(/[{}%]/g, encodeURIComponent)}}`;
}
