import { mixText, type Rank } from '@otel-reservoir/algorithms/internal';
import type { Result, Stratum } from '../budget/stratum.ts';
import type { Prior } from '../tracestate/keys.ts';
import type { TraceRecord } from './record.ts';

/**
 * A request's claim to a place, or a stored trace's claim to room for late spans. Its stratum says
 * whether it is held, has won or has lost. One without a stratum has lost, unless it is pending.
 */
export class Claim implements Rank {
  readonly prior: Prior;
  /** A hash of the stratum's name and the weight, from `signatureOf`. */
  readonly signature: number;
  /** The `ordinal` of its request. */
  readonly ordinal: number;
  readonly tiebreak: number;
  /** It is 0 for a request that is left out of sampling. */
  weight: number;
  stratum: Stratum<TraceRecord> | undefined = undefined;
  /** Whether it waits to hear if it may leave at once. */
  isPending = false;
  /** Whether a later error of its request would add nothing. */
  hasError = false;
  /** What `autoStrata()` made of its request. */
  outcome: string | undefined = undefined;

  constructor(prior: Prior, weight: number, signature: number, ordinal: number) {
    this.prior = prior;
    this.weight = weight;
    this.signature = signature;
    this.ordinal = ordinal;
    this.tiebreak = prior.tiebreak;
  }

  get key(): number {
    return this.prior.u / this.weight;
  }

  /** Whether it is held or has won. */
  get isAlive(): boolean {
    return this.isPending || this.stratum?.current.admits(this) === true;
  }

  get isHeld(): boolean {
    return this.isAlive && !this.stratum?.current.result;
  }

  /** The decision that it has won, if it has. */
  get win(): Result | undefined {
    const result = this.stratum?.current.result;
    return result && this.isAlive ? result : undefined;
  }

  /** It has won, or is still held, because the trace's random number is below this. It may exceed 1. */
  get limit(): number {
    return this.weight * (this.stratum?.current.held.threshold.key ?? 0);
  }

  /** The chance with which it has won, or has stayed so far. */
  get probability(): number {
    // This is a minimum and no product, because earlier samplers used the same random number.
    return Math.min(this.prior.ceiling, this.limit);
  }
}

const WEIGHT_BITS = 10;
const MAX_CACHED = 2048;
const hashes = new Map<string, number>();

/**
 * 28 bits that tell whether a later request of a trace brings news: 18 of its stratum's hash, and its
 * weight in steps of 19%. Winners and losers are compared by these same bits, so a collision costs a
 * request its own chance, but biases no count. No signature is 0.
 */
export function signatureOf(stratum: string, weight: number): number {
  let hash = hashes.get(stratum);
  if (hash === undefined) {
    if (hashes.size >= MAX_CACHED) hashes.clear();
    hashes.set(stratum, (hash = mixText(stratum, 1) >>> 14));
  }
  const step = weight === 1 ? 0 : Math.ceil(4 * Math.log2(weight));
  return (hash << WEIGHT_BITS) | Math.min(Math.max(step + 512, 1), (1 << WEIGHT_BITS) - 1);
}

export function stratumIn(signature: number): number {
  return signature >> WEIGHT_BITS;
}
