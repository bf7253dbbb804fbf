/** The heap and typed arrays that are retained now. Needs --expose-gc. */
export function usedMiB(): number {
  // The first may only finish a collection that had begun, which spares all that is newer.
  gc!();
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}
