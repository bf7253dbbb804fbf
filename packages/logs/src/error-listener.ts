import { checkTraces } from '@otel-reservoir/traces/internal';
import { noteIfError } from './logged-error.ts';
import { SEVERITIES, type LogRecordProcessor } from './sdk-types.ts';

/**
 * Tells span processors of logged errors where logs are not sampled. Beside other processors it has
 * no record made for its own sake, because they would all be shown that record.
 */
export function errorListener(
  traces: readonly object[],
  isAlone: boolean,
): LogRecordProcessor & { enabled(record?: { severityNumber?: number }): boolean } {
  return {
    enabled: ({ severityNumber = SEVERITIES.error } = {}) =>
      isAlone && severityNumber >= SEVERITIES.error,
    onEmit(record) {
      try {
        for (const one of traces) noteIfError(checkTraces(one).fates, record);
      } catch {
        // A getter of the logged error threw. That must not reach the application's call to log.
      }
    },
    forceFlush: () => Promise.resolve(),
    shutdown: () => Promise.resolve(),
  };
}
