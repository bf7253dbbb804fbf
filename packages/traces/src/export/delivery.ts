import { ExportQueue, type QueueLoss } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import type { Counts } from '../observe/counts.ts';
import type { Observers } from '../observe/observers.ts';
import type { Shipment } from '../sampler/shipment.ts';
import { heapOf } from '../span/heap.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { envelopeBytes, spanBytes } from '../span/size.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Keys } from '../tracestate/keys.ts';
import { counter, stamp } from './stamp.ts';

/** Late spans wait this long for company. */
const LINGER_MILLIS = 1000;

/** A shipment without its spans, which the queue lets go one batch at a time. */
type Owner = Omit<Shipment, 'spans'> & { readonly stampBytesEach: number };

/** The queue of kept spans. They are stamped as they leave, and a trace is lost as a whole. */
export class Delivery extends ExportQueue<Owner, ReadableSpan, ReadableSpan[]> {
  readonly #batchSize: number;
  /** Late spans since the last export. Only a batch of these cuts a delay short. */
  #lateSpans = 0;

  constructor(
    config: Configuration,
    counts: Counts,
    observers: Observers,
    keys: Keys,
    onLost: (trace: TraceRecord, reason: QueueLoss) => void,
  ) {
    // No change of budget affects these.
    const { exporter, exportTimeoutMillis, maxRetryMillis } = config.settings;
    const { maxExportBatchSize, maxExportBatchBytes, weightAttributes } = config.settings;
    super(
      {
        signal: 'traces',
        settings: { exporter, exportTimeoutMillis, maxRetryMillis },
        ordered: false,
        maxBatchItems: maxExportBatchSize,
        maxBatchBytes: ({ items }) => maxExportBatchBytes - envelopeBytes(items),
        measure: (owner, span) => ({
          bytes: spanBytes(span) + owner.stampBytesEach,
          retained: heapOf(span),
        }),
        build: (batch) =>
          batch.flatMap(({ owner, items }) => stamp(keys, weightAttributes, owner, items)),
        overflows: (spans, retained) =>
          spans > config.settings.maxQueueSize ||
          retained + counts.bytesBuffered > config.settings.maxBufferedBytes,
        givenUp: ({ trace }) => trace.loss,
        onDelivered: ({ owner, items }) =>
          observers.exported(owner.trace.follower, items, counter(keys, owner)),
        onLost: ({ owner }, reason) => {
          // One oversized span need not take its trace with it.
          if (reason !== 'too_large') onLost(owner.trace, reason);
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

  /** Spans that leave together with a decision wait for `send` or `flush`. */
  enqueue({ spans, ...shipment }: Shipment): void {
    const { bytes, stampBytes, envelopeBytes, retained, leaves } = shipment;
    const owner = { ...shipment, stampBytesEach: stampBytes / spans.length };
    this.push(owner, spans, { bytes: bytes - envelopeBytes, retained });
    if (leaves === 'together') return;
    this.#lateSpans += spans.length;
    this.send(leaves === 'soon' && this.#lateSpans < this.#batchSize ? LINGER_MILLIS : 0);
  }
}
