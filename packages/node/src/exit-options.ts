import { millis, type OptionsOf } from '@otel-reservoir/common';

export interface FlushOnExitOptions extends OptionsOf<typeof EXIT_OPTIONS> {}

export const EXIT_OPTIONS = {
  /**
   * The longest that a signal, a crash or `process.exit()` waits for the export. Raising it gives a
   * slow receiver time to take the last window, and delays a restart as much. Default: 3,000.
   */
  signalTimeoutMillis: millis(3000, 0),
  /**
   * The longest that an application that has finished waits for the export. Raising it gives large
   * windows time, and makes a script hang that long when the receiver is down. Default: 10,000.
   */
  exitTimeoutMillis: millis(10_000, 0),
};
