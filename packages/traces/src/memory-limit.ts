import type { Settings } from './config/settings.ts';
import type { Counts } from './observe/counts.ts';

/** The part of `maxBufferedBytes` that spans may take before their decision. The queue has the rest. */
const UNDECIDED_PART = 0.6;

export type Memory = 'spans' | 'retained';

/** The ways to free memory. */
export interface Relief {
  /** Lets go of spans that hold no place, for as long as `isNeeded` says so. */
  dropContext(isNeeded: () => boolean): void;
  offerEarly(measure: Memory, limit: number): void;
  /** Stops waiting for the fleet's verdicts. */
  decideAlone(): void;
  shed(measure: Memory, excess: number): void;
}

/** Keeps the spans that wait for a decision within their limits. */
export function enforceMemoryLimits(settings: Settings, counts: Counts, relief: Relief): void {
  const { maxBufferedSpans, maxBufferedBytes } = settings;
  if (counts.spansBuffered > maxBufferedSpans) relieve(counts, relief, 'spans', maxBufferedSpans);
  const bytes = UNDECIDED_PART * maxBufferedBytes;
  if (counts.bytesBuffered > bytes) relieve(counts, relief, 'retained', bytes);
}

/** What costs least gives way first. Each step frees more than is needed, so that its scan is rare. */
function relieve(counts: Counts, relief: Relief, measure: Memory, limit: number): void {
  const used = (): number => (measure === 'spans' ? counts.spansBuffered : counts.bytesBuffered);
  const excess = (): number => used() - Math.ceil(0.95 * limit);
  const isNeeded = (): boolean => excess() > 0;

  relief.dropContext(isNeeded);
  if (!isNeeded()) return;
  const option = measure === 'spans' ? 'maxBufferedSpans' : 'maxBufferedBytes';
  counts.spans.warnings.warn(
    option,
    `the spans that wait for a decision fill their buffer, so traces compete early or fewer are kept. Counts stay right. Raise ${option} or lower maxSpansPerTrace`,
  );
  relief.offerEarly(measure, limit);
  if (used() <= limit) return;
  // Each of these steps can leave traces that have lost, and wait on as context.
  relief.dropContext(isNeeded);
  if (isNeeded()) relief.decideAlone();
  if (isNeeded()) relief.shed(measure, excess());
  relief.dropContext(isNeeded);
}
