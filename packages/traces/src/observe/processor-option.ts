import type { Rule } from '@otel-reservoir/common';
import { checkTraces } from './link.ts';

/** The rule of an option that takes a `ReservoirSpanProcessor`, which is typed by its shape. */
export function spanProcessor<Shape>(): Rule<Shape> {
  return { resolve: (_name, value) => checkTraces(value) && value! };
}
