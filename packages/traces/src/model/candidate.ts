import type { Rank } from '@otel-reservoir/algorithms/internal';
import type { PriorSampling } from '../tracestate/prior-sampling.ts';

/** What the spans of a winning candidate are counted from. */
export interface Win {
  readonly stratum: string;
  /** `weight * tau`: it won because the trace's random number is below this. It may exceed 1. */
  readonly limit: number;
  /** `seen / kept`, where that is exact. */
  readonly exactCount: number | undefined;
  /** The index of the period whose decision it won in. */
  readonly period: number;
}

/** One trace's claim to a place in one stratum. */
export class Candidate implements Rank {
  /** A hash of the stratum's name and the weight, from `signatureOf`. */
  readonly signature: number;
  weight: number;
  key = Infinity;
  tiebreak = 0;
  /** Set if it has been held. */
  prior: PriorSampling | undefined = undefined;
  /** Where it is held, until it has won or lost. */
  heldIn: { readonly threshold: Rank } | undefined = undefined;
  /** The name of the stratum that has held it. */
  stratum = '';
  win: Win | undefined = undefined;
  hasError = false;
  /** Whether it is the candidate of the trace's first part. */
  ofFirstPart = false;
  /** Its position among the trace's candidates, from 1. */
  ordinal = 0;
  /** Spans that share its fate, against `maxSpansPerTrace`. */
  spans = 0;
  truncated = false;
  // When it competed: the generation of the table's memory, and the monotonic time.
  generation = 0;
  since = 0;

  constructor(signature: number, weight: number) {
    this.signature = signature;
    this.weight = weight;
  }

  /** The chance with which it won or, if it is still held, has survived so far. Otherwise 0. */
  get probability(): number {
    const limit = this.win?.limit ?? this.weight * (this.heldIn?.threshold.key ?? 0);
    // The minimum, not the product: the earlier stage and ours used the same random number.
    return Math.min(this.prior?.ceiling ?? 0, limit);
  }
}

const WEIGHT_BITS = 10;
const WEIGHT_MASK = 2 ** WEIGHT_BITS - 1;

/** That of a part which is excluded from sampling. */
export const EXCLUDED = 0;
/** That of the candidate which stands for a trace's winners in other members of a fleet. */
export const ELSEWHERE = 1 << WEIGHT_BITS;

/**
 * 28 bits that say enough of a candidate to tell whether a later part brings news: 18 of its
 * stratum's hash, and its weight in steps of 19%. Winners and losers are compared by these same
 * bits, so a collision costs a part its own chance, but biases no count.
 */
export function signatureOf(stratumHash: number, weight: number): number {
  const step = weight === 1 ? 0 : Math.ceil(4 * Math.log2(weight));
  return ((stratumHash >>> 14) << WEIGHT_BITS) | Math.min(Math.max(step + 512, 1), WEIGHT_MASK);
}

/** Whether a part with signature `later` is in the stratum of `earlier`, and weighs no more. */
export function covers(earlier: number, later: number): boolean {
  return earlier >> WEIGHT_BITS === later >> WEIGHT_BITS && earlier >= later;
}
