import { ExportQueue } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import type { Counts } from '../observe/counts.ts';
import type { Observers } from '../observe/observers.ts';
import { heapOf } from '../span/heap.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { envelopeBytes, spanBytes } from '../span/size.ts';
import type { Fates } from '../trace/fates.ts';
import type { Segment } from '../trace/segment.ts';
import { stampBytes } from './price.ts';
import { counter, stamp } from './stamp.ts';

/** Late spans wait this long for company. */
const LINGER_MILLIS = 1000;

/** The queue of kept spans. They are stamped as they leave, and a trace is lost as a whole. */
export class Delivery extends ExportQueue<Segment, ReadableSpan, ReadableSpan[]> {
  readonly #batchSize: number;
  /** Late spans since the last export. Only a batch of these cuts a delay short. */
  #lateSpans = 0;

  constructor(config: Configuration, counts: Counts, observers: Observers, fates: Fates) {
    // No change of budget affects these.
    const { exporter, exportTimeoutMillis, maxRetryMillis, maxExportBatchSize } = config.settings;
    super(
      {
        signal: 'traces',
        settings: { exporter, exportTimeoutMillis, maxRetryMillis },
        ordered: false,
        maxBatchItems: maxExportBatchSize,
        maxBatchBytes: ({ items }) => config.settings.maxExportBatchBytes - envelopeBytes(items),
        measure: (segment, span) => ({
          bytes: spanBytes(span) + stampBytes(config.settings, segment, [span]),
          retained: heapOf(span),
        }),
        build: (batch) =>
          batch.flatMap(({ owner, items }) => stamp(config.settings, fates.keys, owner, items)),
        overflows: (spans, retained) =>
          spans > config.settings.maxQueueSize ||
          retained + counts.bytesBuffered > config.settings.maxBufferedBytes,
        givenUp: ({ record }) => record.loss,
        onDelivered: ({ owner, items }) =>
          observers.exported(owner.record.follower, items, counter(fates.keys, owner)),
        onLost: ({ owner }, reason) => {
          // One oversized span need not take its trace with it.
          if (reason !== 'too_large') fates.lose(owner.record, reason);
        },
        onExport: (result) => {
          this.#lateSpans = 0;
          observers.attempted(result);
        },
      },
      counts.spans,
    );
    this.#batchSize = maxExportBatchSize;
  }

  /** Takes the segment's spans. Late ones leave by themselves; the others wait for `send` or `flush`. */
  enqueue(segment: Segment, isLate: boolean): void {
    const { bytes, envelopeBytes, retained } = segment;
    const spans = segment.spans.splice(0);
    this.push(segment, spans, { bytes: bytes - envelopeBytes, retained });
    if (!isLate) return;
    this.#lateSpans += spans.length;
    this.send(this.#lateSpans < this.#batchSize ? LINGER_MILLIS : 0);
  }
}
