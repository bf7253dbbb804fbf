import { mixText, ranksAfter, type Rank } from '@otel-reservoir/algorithms/internal';
import type { Cost } from '../config/budget.ts';
import type { Prior } from '../tracestate/keys.ts';

/** `retained` is bytes of heap. */
export type Measure = Cost | 'retained';

/** All that a window knows of a trace. */
export interface Contender {
  readonly traceId: string;
  /** Its candidates that hold a place or have won one. */
  readonly candidates: readonly Candidate[];
  /** How many times it has competed or been excluded, as far as is remembered. */
  readonly competitions: number;
  /** The size of all that it would send. */
  sizeIn(measure: Measure): number;
  /** What a request takes beyond the spans: the resource and the scopes. */
  envelopeBytes(): number;
}

/** What the winners of one stratum are counted from. */
export interface Win {
  readonly stratum: string;
  /** The smallest key that lost. */
  readonly threshold: number;
  /** `seen / kept`, where that is exact. */
  readonly exactCount: number | undefined;
  /** The index of the period that the decision ended. */
  readonly period: number;
}

/** One trace's claim to a place in one stratum. It is held, has won or, with neither, has lost. */
export class Candidate implements Rank {
  /** A hash of the stratum's name and the weight, from `signatureOf`. */
  readonly signature: number;
  weight: number;
  // The round sets these when it admits the candidate.
  key = Infinity;
  tiebreak = 0;
  prior: Prior | undefined = undefined;
  stratum = '';
  heldIn: { readonly threshold: Rank } | undefined = undefined;
  // The rest belongs to `trace/`.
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

  /** It has won, or is still held, because the trace's random number is below this. It may exceed 1. */
  get limit(): number {
    return this.weight * (this.win?.threshold ?? this.heldIn?.threshold.key ?? 0);
  }

  /** The chance with which it won or, if it is still held, has survived so far. Otherwise 0. */
  get probability(): number {
    // The minimum, not the product: the earlier stage and ours used the same random number.
    return Math.min(this.prior?.ceiling ?? 0, this.limit);
  }

  /** Whether its stratum's threshold has fallen below it since it was admitted. */
  get isEvicted(): boolean {
    return this.heldIn !== undefined && !ranksAfter(this.heldIn.threshold, this);
  }
}

const WEIGHT_BITS = 10;
const WEIGHT_MASK = 2 ** WEIGHT_BITS - 1;
const MAX_CACHED = 2048;
const hashes = new Map<string, number>();

/** The signature of a part that is excluded from sampling. */
export const EXCLUDED = 0;
/** The signature of the candidate that stands for a trace's winners in other members of a fleet. */
export const ELSEWHERE = 1 << WEIGHT_BITS;

/**
 * 28 bits that say enough of a candidate to tell whether a later part brings news: 18 of its
 * stratum's hash, and its weight in steps of 19%. Winners and losers are compared by these same
 * bits, so a collision costs a part its own chance, but biases no count.
 */
export function signatureOf(stratum: string, weight: number): number {
  let hash = hashes.get(stratum);
  if (hash === undefined) {
    if (hashes.size >= MAX_CACHED) hashes.clear();
    // The top bit is set, so that no signature is taken for one of the two above.
    hashes.set(stratum, (hash = (mixText(stratum, 1) | (1 << 31)) >>> 14));
  }
  const step = weight === 1 ? 0 : Math.ceil(4 * Math.log2(weight));
  return (hash << WEIGHT_BITS) | Math.min(Math.max(step + 512, 1), WEIGHT_MASK);
}

export function stratumIn(signature: number): number {
  return signature >> WEIGHT_BITS;
}

/** Whether a part with signature `later` is in the stratum of `earlier`, and weighs no more. */
export function covers(earlier: number, later: number): boolean {
  return stratumIn(earlier) === stratumIn(later) && earlier >= later;
}
