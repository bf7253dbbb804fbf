import { ExportQueue, type QueueLoss } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import type { Counts } from '../model/counts.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Segment } from '../model/segment.ts';
import { heapOf } from '../span/heap.ts';
import { envelopeBytes, spanBytes } from '../span/size.ts';
import type { Observers } from '../observe/observers.ts';
import { stampBytes } from '../stamp/added-bytes.ts';
import { stamp } from '../stamp/stamp.ts';

/** Late spans wait this long for company. */
const LINGER_MILLIS = 1000;

/** The queue of kept spans. They are stamped as they leave, and a trace is lost as a whole. */
export class Delivery extends ExportQueue<Segment, ReadableSpan, ReadableSpan[]> {
  readonly #settings: Settings;
  /** Late spans since the last export. Only a batch of these cuts a delay short. */
  #lateSpans = 0;

  constructor(settings: Settings, counts: Counts, observers: Observers) {
    const { maxExportBatchBytes, maxQueueSize, maxBufferedBytes } = settings;
    super(
      {
        signal: 'traces',
        settings,
        ordered: false,
        maxBatchItems: settings.maxExportBatchSize,
        maxBatchBytes: ({ items }) => maxExportBatchBytes - envelopeBytes(items),
        measure: (segment, span) => ({
          bytes: spanBytes(span) + stampBytes(settings, segment, [span]),
          retained: heapOf(span),
        }),
        build: (batch) => batch.flatMap(({ owner, items }) => stamp(settings, owner, items)),
        overflows: (spans, retained) =>
          spans > maxQueueSize || retained + counts.bytesBuffered > maxBufferedBytes,
        givenUp: ({ record }) => record.lost as QueueLoss | undefined,
        onDelivered: ({ owner, items }) =>
          observers.exported(
            owner.record,
            items,
            (span) =>
              stamp(settings, owner, [span])[0]!.attributes['sampling.adjusted_count'] as number,
          ),
        onLost: ({ owner: { record } }, reason) => {
          // One oversized span need not take its trace with it.
          if (reason === 'too_large') return;
          record.lost ??= reason;
          observers.gone(record);
        },
        onExport: (result) => {
          this.#lateSpans = 0;
          observers.attempted(result);
        },
      },
      counts.spans,
    );
    this.#settings = settings;
  }

  /** Takes the segment's spans. Late ones leave by themselves; the others wait for `send` or `flush`. */
  enqueue(segment: Segment, late: boolean): void {
    const spans = segment.spans.splice(0);
    this.push(segment, spans, {
      bytes: segment.bytes - segment.envelope,
      retained: segment.retained,
    });
    if (!late) return;
    this.#lateSpans += spans.length;
    this.send(this.#lateSpans < this.#settings.maxExportBatchSize ? LINGER_MILLIS : 0);
  }
}
