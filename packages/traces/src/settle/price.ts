import type { Settings } from '../config/settings.ts';
import type { Segment } from '../model/segment.ts';
import { copyTexts } from '../span/heap.ts';
import { spanBytes } from '../span/size.ts';
import { NONE, type TraceRecord } from '../model/trace-record.ts';
import { envelopeShare, stampBytes } from '../stamp/added-bytes.ts';

/** Adds what exporting costs beyond the spans themselves to the segment's `bytes`. */
export function addOverhead(settings: Settings, segment: Segment): void {
  segment.bytes += stampBytes(settings, segment, segment.spans);
  segment.envelope = envelopeShare(settings, segment);
  segment.bytes += segment.envelope;
}

/** Measures the segments that were only held for the fleet. Few of those are ever wanted. */
export function measureHeld(settings: Settings, { segments }: TraceRecord): void {
  for (const segment of segments ?? NONE) {
    if (segment.measured) continue;
    segment.measured = true;
    for (const span of segment.spans) copyTexts(span);
    segment.bytes = segment.spans.reduce((total, span) => total + spanBytes(span), 0);
    addOverhead(settings, segment);
  }
}
