import { budgetOf, limitsCost } from '../config/budget.ts';
import type { WeightAttribute } from '../config/options.ts';
import type { Settings } from '../config/settings.ts';
import { copyTexts } from '../span/heap.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { envelopeBytes, spanBytes } from '../span/size.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Segment } from '../trace/segment.ts';

// OTLP bytes of what stamping adds to a span. Where that depends on the decision, they lie between
// the least (a whole number, `th:0`) and the most (a fraction, 14 digits of `th`).
const COUNT_BYTES = 35;
const THRESHOLD_BYTES = 15;
/** What makes up the most, which is usual for a trace whose chance is already below 1. */
const UNCERTAIN_BYTES = 7;
const RANDOMNESS_BYTES = 18;
const MARK_BYTES = 25;
const STRATUM_BYTES = 25;
const WEIGHT_BYTES: Record<WeightAttribute, number> = { honeycomb: 18, tempo: 32, azure: 33 };

/**
 * Works out what exporting the trace's new segments would cost, and readies them for a long wait.
 * Most requests are dropped at once, and never come here.
 */
export function price(settings: Settings, { segments = [] }: TraceRecord): void {
  for (let i = segments.length - 1; segments[i]?.bytes === 0; i--) {
    const segment = segments[i]!;
    segment.bytes = segment.stampBytes = stampBytes(settings, segment, segment.spans);
    for (const span of segment.spans) {
      copyTexts(span);
      segment.bytes += spanBytes(span);
    }
    segment.bytes += segment.envelopeBytes = envelopeShare(settings, segment);
  }
}

/** About how many bytes of OTLP stamping adds to these spans of the segment. */
export function stampBytes(
  settings: Settings,
  { candidate, record, rootContext, thinned }: Segment,
  spans: readonly ReadableSpan[],
): number {
  const { weightAttributes, stratify } = settings;
  let each = COUNT_BYTES + (candidate.probability < 1 ? UNCERTAIN_BYTES : 0);
  each += THRESHOLD_BYTES + (candidate.prior?.isRekeyed ? RANDOMNESS_BYTES : 0);
  if (candidate.truncated || thinned) each += MARK_BYTES;
  const goesOn = record.activeParts > 1 || record.first.open.count > 0;
  if (record.partial || (goesOn && limitsCost(budgetOf(settings)))) each += MARK_BYTES;
  for (const backend of weightAttributes) each += WEIGHT_BYTES[backend];
  const named = stratify && spans.some((span) => span.spanContext().spanId === rootContext.spanId);
  return spans.length * each + (named ? STRATUM_BYTES + Buffer.byteLength(candidate.stratum) : 0);
}

/** A trace's share of the resource and scopes, which every request repeats. */
function envelopeShare(
  { maxExportBatchSize, maxExportBatchBytes }: Settings,
  { spans, bytes }: Segment,
): number {
  const envelope = envelopeBytes(spans);
  const room = Math.max(1, maxExportBatchBytes - envelope);
  const fill = Math.max(spans.length / maxExportBatchSize, Math.min(spans.length, bytes / room));
  // A trace that fits in a request is not split over two.
  return Math.round(envelope * (fill > 1 ? Math.ceil(fill) : 1 / Math.floor(1 / fill)));
}
