/** Marks a `WindowMetricReader`. Registered, so that the ESM and CJS builds know each other's. */
export const WINDOWED: unique symbol = Symbol.for('otel-reservoir.window-reader');

/** What a `WindowMetricReader` offers under that key. */
export interface Windowed {
  /** How long a collection may be held up, if the flushes in progress are still to export it. */
  spareMillis(): number;
}
