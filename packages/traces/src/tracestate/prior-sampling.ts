import { createHmac } from 'node:crypto';
import type { TraceState } from '@opentelemetry/api';
import { mix } from '@otel-reservoir/algorithms/internal';
import { complement, fromProbability } from './threshold.ts';
import { cameWithoutThreshold, readIncoming, type Incoming } from './trace-state.ts';

/** How a span was sampled before it reached the processor, and the random number that we use. */
export interface PriorSampling {
  readonly incoming: Incoming;
  /** Hex digits, of which the last 14 are the trace's R. */
  readonly randomness: string;
  /** Whether R was made by `rehash`, because a ratio sampler has used up the ID's own. */
  readonly rehashed: boolean;
  /** The probability of earlier sampling by the same random number. Ours is capped by it. */
  readonly ceiling: number;
  /** The probability of earlier sampling by an independent one. Ours is multiplied by it. */
  readonly factor: number;
}

export function priorSampling(
  { salt, upstreamRatio }: { readonly salt?: string; readonly upstreamRatio: number },
  traceId: string,
  traceState: TraceState | undefined,
): PriorSampling {
  const incoming = readIncoming(traceId, traceState);
  const { rv, th } = incoming;
  const ceiling = th === undefined ? 1 : complement(th);
  const factor = th === undefined || cameWithoutThreshold.has(traceState!) ? upstreamRatio : 1;
  if (salt !== undefined) {
    // This number is independent of the one that earlier samplers used.
    const randomness = createHmac('sha256', salt).update(traceId).digest('hex');
    return { incoming, randomness, rehashed: false, ceiling: 1, factor: factor * ceiling };
  }
  const rehashed = factor < 1 && rv === undefined && th === undefined;
  const randomness = rehashed ? rehash(traceId) : (rv ?? traceId);
  return { incoming, randomness, rehashed, ceiling, factor };
}

/**
 * An R from all the digits of an ID, the same in every service. Go's and Python's ratio samplers
 * keep the IDs whose last digits are small, so behind them those digits are not random.
 */
export function rehash(traceId: string): string {
  let [high, low] = [0x243f6a88, 0x13198a2e];
  for (let i = 0; i < traceId.length; i += 8) {
    low = mix(low ^ Number.parseInt(traceId.slice(i, i + 8), 16)) ^ high;
    high = mix(high + low);
  }
  const half = (word: number): string => (word >>> 4).toString(16).padStart(7, '0');
  return half(high) + half(mix(low));
}

/**
 * The `rv` that a consistent sampler with this ratio would have had to see, to pass the trace on
 * with this rehashed R. Under it, a `th` can state the ratio and our own probability together.
 */
export function scaledRandomness(rehashed: string, ratio: number): string {
  return fromProbability(complement(rehashed) * ratio);
}
