/** The index of the bucket (lower, upper] that holds `value`. Boundaries are in rising order. */
export function bucketOf(boundaries: readonly number[], value: number): number {
  let low = 0;
  for (let high = boundaries.length; low < high;) {
    const middle = (low + high) >> 1;
    if (value > boundaries[middle]!) low = middle + 1;
    else high = middle;
  }
  return low;
}
