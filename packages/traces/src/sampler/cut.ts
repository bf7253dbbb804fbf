import { SpanStatusCode } from '@opentelemetry/api';
import type { Settings } from '../config/settings.ts';
import type { Cost } from '../config/budget.ts';
import type { Counts } from '../observe/counts.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Segment } from '../trace/segment.ts';
import { envelopeBytes, spanBytes } from '../span/size.ts';
import { shortened } from '../span/view.ts';
import { stampBytes } from './price.ts';
import { dither } from '../config/weight-attributes.ts';

/**
 * Cuts a trace that is too big for the budget by itself. Its root stays, and then failures and
 * parents within half of the room. The rest is sampled, and counts for those that were left out.
 */
export function cutTrace(
  settings: Settings,
  counts: Counts,
  segments: readonly Segment[],
  cost: Cost,
  limit: number,
): void {
  const all = segments.flatMap(({ spans }) => spans);
  const roots = new Set(segments.map(({ root }) => root.spanId));
  const parents = new Set(all.map((span) => span.parentSpanContext?.spanId));
  const idOf = (span: ReadableSpan): string => span.spanContext().spanId;
  for (const segment of segments) segment.thinned ??= new Map();
  const owners = new Map(segments.flatMap((one) => one.spans.map((span) => [idOf(span), one])));
  const envelope = Math.round(envelopeBytes(all) / settings.maxExportBatchSize);
  const bytesOf = (span: ReadableSpan): number =>
    spanBytes(span) + stampBytes(settings, owners.get(idOf(span))!, [span]) + envelope;
  const sizeOf = (span: ReadableSpan): number => (cost === 'spans' ? 1 : bytesOf(span));

  const kept = new Map<ReadableSpan, ReadableSpan>();
  let room = limit;
  /** Takes spans in order until one would leave less than `reserve`. Returns how many it took. */
  const take = (spans: readonly ReadableSpan[], reserve: number): number => {
    const [most, before] = [room - reserve, kept.size];
    for (const span of spans) {
      const copy = sizeOf(span) > most ? shortened(span) : span;
      if (room - sizeOf(copy) < reserve) break;
      room -= sizeOf(copy);
      kept.set(span, copy);
    }
    return kept.size - before;
  };
  const others = (): ReadableSpan[] => all.filter((span) => !kept.has(span));

  take(all.filter((span) => roots.has(idOf(span))).slice(0, 1), 0);
  const telling = (span: ReadableSpan): boolean =>
    roots.has(idOf(span)) || parents.has(idOf(span)) || span.status.code === SpanStatusCode.ERROR;
  // Parents end after their children, so the last to end are nearest the root.
  take(others().filter(telling).reverse(), room / 2);
  const shuffled = others()
    .map((span) => ({ span, order: dither(idOf(span) + cost) }))
    .sort((a, b) => a.order - b.order)
    .map(({ span }) => span);
  const sampled = new Set(shuffled.slice(0, take(shuffled, 0)));

  for (const segment of segments) {
    const before = segment.spans;
    const thinned = segment.thinned!;
    for (const span of before.filter((one) => sampled.has(one))) {
      const context = span.spanContext();
      thinned.set(context, ((thinned.get(context) ?? 1) * shuffled.length) / sampled.size);
    }
    segment.spans = before.flatMap((span) => kept.get(span) ?? []);
    segment.bytes = segment.spans.reduce((total, span) => total + bytesOf(span), 0);
    segment.envelopeBytes = envelope * segment.spans.length;
    counts.buffer(segment.spans.length - before.length, 0);
    counts.spans.lose('window_budget', before.length - segment.spans.length);
  }
}
