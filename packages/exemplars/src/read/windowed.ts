/** Marks a `WindowMetricReader`. Registered, so that the ESM and CJS builds know each other's. */
export const WINDOWED: unique symbol = Symbol.for('otel-reservoir.window-reader');
