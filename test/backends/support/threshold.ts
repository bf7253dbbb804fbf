/** Returns how many spans one stands for by the `th` in its tracestate, if it has one. */
export function countByThreshold(traceState = ''): number | undefined {
  const digits = /\bth:([0-9a-f]+)/.exec(traceState)?.[1];
  return digits === undefined ? undefined : 1 / (1 - parseInt(digits, 16) / 16 ** digits.length);
}
