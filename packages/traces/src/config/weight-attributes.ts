import type { Attributes } from '@opentelemetry/api';
import { mixText } from '@otel-reservoir/algorithms/internal';
import type { WeightAttribute } from './options.ts';

/** A count as each backend reads it. They differ in name and in unit. */
const WEIGHT_ATTRIBUTES: Record<WeightAttribute, (count: number, traceId: string) => Attributes> = {
  honeycomb: (count, traceId) => ({ SampleRate: whole(count, traceId) }),
  tempo: (count) => ({ 'sampling.probability': 1 / count }),
  azure: (count, traceId) => ({ 'microsoft.sample_rate': 100 / whole(count, traceId) }),
};

/** The attributes of these backends. None of them can count 0. */
export function weightAttributesOf(
  backends: readonly WeightAttribute[],
  count: number,
  traceId: string,
): Attributes {
  const all: Attributes = {};
  for (const backend of count > 0 ? backends : [])
    Object.assign(all, WEIGHT_ATTRIBUTES[backend](count, traceId));
  return all;
}

/** Rounds up or down at random, once per trace. To the nearest, every 1.4 would become 1. */
function whole(count: number, traceId: string): number {
  return Math.floor(count + dither(traceId));
}

/** A number in [0, 1) that depends on the ID alone, and is unrelated to why its trace was kept. */
export function dither(id: string): number {
  return (mixText(id, 0) >>> 0) / 2 ** 32;
}
