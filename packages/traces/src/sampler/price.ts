import { budgetOf, limitsCost, type Cost } from '../config/budget.ts';
import { sum } from '../config/lists.ts';
import type { WeightAttribute } from '../config/options.ts';
import type { Settings } from '../config/settings.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { envelopeBytes, spanBytes } from '../span/size.ts';
import type { Segment } from '../trace/segment.ts';

// OTLP bytes of what stamping adds to a span. Where that depends on the decision, they lie between
// the least (a whole number, `th:0`) and the most (a fraction, 14 digits of `th`).
const COUNT_AND_THRESHOLD_BYTES = 50;
/** What makes up the most, which is usual for a trace whose chance is below 1, or may yet be. */
const UNCERTAIN_BYTES = 7;
const RANDOMNESS_BYTES = 18;
const MARK_BYTES = 25;
const STRATUM_BYTES = 25;
const OUTCOME_BYTES = 28;
const WEIGHT_BYTES: Record<WeightAttribute, number> = { honeycomb: 18, tempo: 32, azure: 33 };

/** `retained` is bytes of heap. */
export type Measure = Cost | 'retained';

/** What these segments take. Their size in OTLP is worked out at first use, so most never need it. */
export function sizeOf(settings: Settings, segments: readonly Segment[], measure: Measure): number {
  return sum(segments, (segment) => {
    if (measure !== 'bytes') return measure === 'spans' ? segment.spans.length : segment.retained;
    if (segment.bytes > 0) return segment.bytes;
    const { spans } = segment;
    const bytes = sum(spans, spanBytes) + stampBytes(settings, segment, spans);
    return (segment.bytes =
      bytes + (segment.envelopeBytes = envelopeShare(settings, spans, bytes)));
  });
}

/** About how many bytes of OTLP stamping adds to these spans of the segment. */
export function stampBytes(
  settings: Settings,
  { claim, request, root, thinned }: Segment,
  spans: readonly ReadableSpan[],
): number {
  const { weightAttributes, stratify } = settings;
  const { trace, open, isCut } = request;
  const { isRekeyed, factor } = claim.prior;
  let each = COUNT_AND_THRESHOLD_BYTES + (isRekeyed || factor < 1 ? RANDOMNESS_BYTES : 0);
  if (claim.probability < 1 || settings.bytesPerWindow < Infinity) each += UNCERTAIN_BYTES;
  if (isCut || thinned) each += MARK_BYTES;
  if (trace.lacksSpans || (trace.active + open.count > 0 && limitsCost(budgetOf(settings))))
    each += MARK_BYTES;
  for (const backend of weightAttributes) each += WEIGHT_BYTES[backend];
  if (!stratify || !spans.some((span) => span.spanContext() === root)) return spans.length * each;
  const name = Buffer.byteLength((claim.win ?? claim.stratum)?.name ?? '');
  return (
    spans.length * each + STRATUM_BYTES + name + (claim.outcome === undefined ? 0 : OUTCOME_BYTES)
  );
}

/** A segment's share of the resource and scopes, which every request to the exporter repeats. */
function envelopeShare(
  { maxExportBatchSize, maxExportBatchBytes }: Settings,
  spans: readonly ReadableSpan[],
  bytes: number,
): number {
  const envelope = envelopeBytes(spans);
  const room = Math.max(1, maxExportBatchBytes - envelope);
  const fill = Math.max(spans.length / maxExportBatchSize, Math.min(spans.length, bytes / room));
  // A segment that fits in a request is not split over two.
  return Math.round(envelope * (fill > 1 ? Math.ceil(fill) : 1 / Math.floor(1 / fill)));
}
