import { checkPositive } from '@otel-reservoir/common';
import type { Weight } from './types.ts';

export interface DurationWeightOptions {
  /** Traces up to this long weigh 1. Lowering it favours more of the slow ones. Default: 100. */
  baseMillis?: number;
  /** The most a trace weighs. Raising it lets the slowest crowd out more. Default: 100. */
  maxWeight?: number;
}

/** A trace with an error on any span is `factor` times as likely to be kept. Default: 10. */
export function weightByError(factor = 10): Weight {
  checkPositive('weightByError factor', factor);
  return ({ hasError }) => (hasError ? factor : 1);
}

/** A trace weighs its duration in multiples of `baseMillis`, from 1 to `maxWeight`. */
export function weightByDuration({
  baseMillis = 100,
  maxWeight = 100,
}: DurationWeightOptions = {}): Weight {
  checkPositive('weightByDuration baseMillis', baseMillis);
  checkPositive('weightByDuration maxWeight', maxWeight);
  return ({ durationMillis }) => Math.min(Math.max(durationMillis / baseMillis, 1), maxWeight);
}
