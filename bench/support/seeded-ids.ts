import type { IdGenerator } from '@opentelemetry/sdk-trace-base';
import { seededRandom } from 'otel-reservoir/algorithms';

/** Repeatable trace and span IDs. */
export function seededIds(seed: number): IdGenerator {
  const random = seededRandom(seed);
  const word = (): string =>
    Math.floor(random() * 2 ** 32)
      .toString(16)
      .padStart(8, '0');
  return {
    generateTraceId: () => word() + word() + word() + word(),
    generateSpanId: () => word() + word(),
  };
}
