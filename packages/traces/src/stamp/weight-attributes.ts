import type { Attributes } from '@opentelemetry/api';
import { mix } from '@otel-reservoir/algorithms/internal';
import type { WeightAttribute } from '../model/options.ts';

/** A count as each backend reads it. They differ in name and in unit. */
export const WEIGHT_ATTRIBUTES: Record<
  WeightAttribute,
  (count: number, traceId: string) => Attributes
> = {
  // Honeycomb rounds to the nearest integer, which would turn every 1.4 into 1.
  honeycomb: (count, traceId) => ({ SampleRate: Math.floor(count + dither(traceId)) }),
  tempo: (count) => ({ 'sampling.probability': 1 / count }),
  azure: (count) => ({ 'microsoft.sample_rate': 100 / count }),
};

/** A number in [0, 1), the same for all spans of a trace and unrelated to why it was kept. */
function dither(traceId: string): number {
  let hash = 0;
  for (let i = 0; i < traceId.length; i++) hash = mix(hash + traceId.charCodeAt(i));
  return (hash >>> 0) / 2 ** 32;
}
