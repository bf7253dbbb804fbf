import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import {
  Counters,
  ExportQueue,
  type CounterNames,
  type EndingQueue,
  type Size,
} from '@otel-reservoir/common';
import type { LastCollections } from '../model/at-exit.ts';
import type { ExemplarDataPoint } from '../model/exemplar.ts';
import { mapPoints, pointsOf } from '../model/points.ts';
import type { ReaderSettings } from './options.ts';

const LOSSES = {
  queue_full:
    'the oldest metrics are lost from a full queue. Check the receiver, or raise maxQueueSize of WindowMetricReader',
  rejected: 'metrics are lost because the exporter refused them for good',
  too_large: 'a data point is lost because the receiver finds it too large',
  retries_exhausted:
    'metrics are lost after failed retries. Check the receiver, or raise maxRetryMillis of WindowMetricReader',
  shutdown:
    'metrics are lost at shutdown. Check the receiver, or raise flushTimeoutMillis of WindowMetricReader',
};

export const READER_METRICS: CounterNames = {
  component: 'window_metric_reader',
  unit: '{data_point}',
  passed: {
    name: 'otel_reservoir.data_points.exported',
    description: 'Data points that the exporter acknowledged.',
  },
  held: {
    name: 'otel_reservoir.data_points.queued',
    description: 'Data points that wait for the exporter.',
  },
  lost: {
    name: 'otel_reservoir.data_points.dropped',
    description: 'Data points not exported, by reason.',
  },
};

type OutboxSettings = Pick<
  ReaderSettings,
  'exporter' | 'exportTimeoutMillis' | 'maxRetryMillis' | 'maxQueueSize'
>;

/** The queue of collections. Each goes in one request, unless the receiver refuses that. */
export class Outbox extends ExportQueue<ResourceMetrics, ExemplarDataPoint, ResourceMetrics> {
  readonly counters: Counters<keyof typeof LOSSES>;

  constructor(settings: OutboxSettings) {
    const counters = new Counters(LOSSES);
    super(
      {
        signal: 'metrics',
        settings,
        ordered: true,
        maxBatchItems: Infinity,
        maxBatchBytes: () => Infinity,
        measure: (_, point) => sizeOf([point]),
        build(batch) {
          const wanted = new Set(batch.flatMap(({ items }) => items));
          return mapPoints(batch[0]!.owner, (point) => (wanted.has(point) ? point : []));
        },
        overflows: (_, retained) => retained > settings.maxQueueSize,
      },
      counters,
    );
    this.counters = counters;
  }

  enqueue(collection: ResourceMetrics): void {
    const points = pointsOf(collection);
    this.push(collection, points, sizeOf(points));
    this.send();
  }
}

/** The queue of all that a reader has yet to send, for a process that is exiting and sets the limits. */
export function lastOutbox({ exporter, outbox, collections }: LastCollections): EndingQueue {
  const limits = {
    exportTimeoutMillis: Infinity,
    maxRetryMillis: Infinity,
    maxQueueSize: Infinity,
  };
  const queue = outbox ?? new Outbox({ exporter, ...limits });
  for (const collection of collections) queue.enqueue(collection);
  return queue;
}

/** Points and exemplars count as one each, both in the queue and where a request is halved. */
function sizeOf(points: readonly ExemplarDataPoint[]): Size {
  const size = points.reduce((total, { exemplars }) => total + 1 + (exemplars?.length ?? 0), 0);
  return { bytes: size, retained: size };
}
