/** Writes to standard error. `diag` will not do for set-up mistakes: it is silent by default. */
export function warn(message: string): void {
  console.warn(`otel-reservoir: ${message}`);
}
