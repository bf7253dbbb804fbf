/** Writes to standard error. `diag` will not do for set-up mistakes: it is silent by default. */
export function warn(message: string): void {
  console.warn(`otel-reservoir: ${message}`);
}

export function messageOf(thrown: unknown): string {
  const { message, code } = Object(thrown) as { message?: string; code?: string };
  // A connection refused on several addresses has a code and an empty message.
  return message || code || String(thrown);
}
