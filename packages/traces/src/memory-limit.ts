import type { Closer } from './closer.ts';
import type { Pipeline } from './pipeline.ts';

/** The part of `maxBufferedBytes` that spans may take before their decision. The queue has the rest. */
const UNDECIDED_PART = 0.6;

/** Keeps the spans that wait for a decision or for the exporter within their limits. */
export function enforceMemoryLimits(pipeline: Pipeline, closer: Closer): void {
  const { counts, config, delivery } = pipeline;
  const { maxBufferedSpans, maxBufferedBytes } = config.settings;
  if (counts.spansBuffered > maxBufferedSpans) relieve(pipeline, closer, 'spans', maxBufferedSpans);
  const bytes = UNDECIDED_PART * maxBufferedBytes;
  if (counts.bytesBuffered > bytes) relieve(pipeline, closer, 'retained', bytes);
  delivery.trim();
}

/** What costs least gives way first. Each step frees more than is needed, so that its scan is rare. */
function relieve(
  pipeline: Pipeline,
  closer: Closer,
  measure: 'spans' | 'retained',
  limit: number,
): void {
  const { counts, assembler, windows, completion, warnings } = pipeline;
  const used = (): number => (measure === 'spans' ? counts.spansBuffered : counts.bytesBuffered);
  const excess = (): number => used() - Math.ceil(0.95 * limit);
  const dropHeldForFleet = (): void => {
    for (const record of completion?.held.spare() ?? []) {
      if (excess() <= 0) return;
      if (record.segments) completion!.listener.unreliable();
      pipeline.giveUp(record, 'hold_limit');
    }
  };
  const dropContext = (): void => {
    dropHeldForFleet();
    if (excess() > 0) closer.sweep('now');
  };

  dropContext();
  if (excess() <= 0) return;
  const option = measure === 'spans' ? 'maxBufferedSpans' : 'maxBufferedBytes';
  warnings.warn(
    option,
    `the spans that wait for a decision fill their buffer, so traces compete early or fewer are kept. Counts stay right. Raise ${option} or lower maxSpansPerTrace`,
  );

  if (assembler.held[measure] > limit / 2) {
    for (const part of assembler.quietBy(Infinity)) pipeline.offer(part);
    for (const part of assembler.openParts)
      if (assembler.held[measure] > limit / 4) pipeline.offer(part);
  }
  if (used() <= limit) return;

  dropHeldForFleet();
  if (excess() > 0) closer.decideAlone();
  dropContext();
  if (excess() > 0 && windows.hasRound) windows.round.shed(measure, excess());
  pipeline.settleEvicted();
  // What has just lost may wait on as context.
  dropContext();
}
