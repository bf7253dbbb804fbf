import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import {
  attemptExport,
  backgroundTimer,
  Counters,
  type ExportFailure,
  type CounterNames,
} from '@otel-reservoir/common';
import { Batch } from './batch.ts';
import type { ReaderSettings } from './options.ts';

const FIRST_BACKOFF_MILLIS = 500;
const MAX_BACKOFF_MILLIS = 15_000;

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

/** Sends collections one at a time, oldest first, and retries with backoff. */
export class Outbox {
  readonly counters = new Counters(LOSSES);
  /** The latest loss. It is a new object each time, so that a flush can tell if it had one. */
  lastLoss: Error | undefined;
  readonly #settings: ReaderSettings;
  #queue: Batch[] = [];
  #inFlight: Batch | undefined;
  #sending: Promise<Error | undefined> | undefined;
  #retry: NodeJS.Timeout | undefined;
  /** In a row. */
  #failures = 0;
  #closed = false;

  constructor(settings: ReaderSettings) {
    this.#settings = settings;
  }

  push(metrics: ResourceMetrics): void {
    const batch = new Batch(metrics);
    if (batch.points === 0) return;
    this.counters.held += batch.points;
    if (this.#closed) return this.#lose(batch, 'shutdown');
    this.#queue.push(batch);
    if (!this.#retry) void this.send();
    this.#trim();
  }

  /** Sends now, until the queue is empty or a retry is due. In that case, resolves with why. */
  send(): Promise<Error | undefined> {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    if (this.#queue.length > 0) this.#sending ??= this.#run();
    return this.#sending ?? Promise.resolve(undefined);
  }

  /** Gives up whatever is undelivered. */
  close(): void {
    this.#closed = true;
    clearTimeout(this.#retry);
    if (this.#inFlight) this.#queue.unshift(this.#inFlight);
    this.#inFlight = undefined;
    for (const batch of this.#queue.splice(0)) this.#lose(batch, 'shutdown');
  }

  async #run(): Promise<Error | undefined> {
    const { exporter, exportTimeoutMillis } = this.#settings;
    let error: Error | undefined;
    while (!this.#retry && (this.#inFlight = this.#queue.shift())) {
      const batch = this.#inFlight;
      const failure = await attemptExport<ResourceMetrics>(
        { export: (_, done) => exporter.export(batch.metrics, done) },
        () => [batch.metrics],
        exportTimeoutMillis,
      );
      if (this.#closed) break;
      this.#inFlight = undefined;
      if (failure) error = this.#failed(batch, failure);
      else this.#acknowledged(batch);
    }
    this.#sending = undefined;
    return error;
  }

  #acknowledged({ points }: Batch): void {
    this.#failures = 0;
    this.counters.held -= points;
    this.counters.passed += points;
  }

  /** Returns the error if the batch now waits for a retry. */
  #failed(batch: Batch, { kind, error }: ExportFailure): Error | undefined {
    if (kind === 'too_large' && batch.points > 1) {
      this.#queue.unshift(...batch.halves());
    } else if (kind !== 'transient') {
      this.#lose(batch, kind === 'too_large' ? kind : 'rejected', error);
    } else if (performance.now() - batch.since >= this.#settings.maxRetryMillis) {
      this.#lose(batch, 'retries_exhausted', error);
    } else {
      this.counters.warnings.error(
        'retry',
        'an export of metrics failed and will be tried again',
        error,
      );
      this.#queue.unshift(batch);
      this.#trim();
      const longest = Math.min(FIRST_BACKOFF_MILLIS * 2 ** this.#failures++, MAX_BACKOFF_MILLIS);
      this.#retry = backgroundTimer(longest * (0.5 + Math.random() / 2), () => void this.send());
      return error;
    }
    return undefined;
  }

  #trim(): void {
    const newest = this.#queue.at(-1)?.since;
    let size = this.#queue.reduce((total, batch) => total + batch.size, 0);
    while (size > this.#settings.maxQueueSize && this.#queue[0]!.since !== newest) {
      const oldest = this.#queue.shift()!;
      size -= oldest.size;
      this.#lose(oldest, 'queue_full');
    }
  }

  #lose({ points }: Batch, reason: keyof typeof LOSSES, cause?: Error): void {
    this.counters.held -= points;
    this.counters.lose(reason, points, cause);
    const detail = cause ? `: ${cause.message}` : '';
    this.lastLoss = new Error(`otel-reservoir: ${LOSSES[reason]}${detail}`, { cause });
  }
}
