import { TraceFlags } from '@opentelemetry/api';
import { ExportResultCode, getNumberFromEnv, type ExportResult } from '@opentelemetry/core';
import {
  backgroundTimer,
  Counters,
  ExportQueue,
  Lifecycle,
  MAX_TIMER_MILLIS,
} from '@otel-reservoir/common';
import type { ReservoirSpanProcessor, ReservoirSpanProcessorOptions } from '@otel-reservoir/traces';
import { checkTraces, PROCESSORS, type TraceEnding } from '@otel-reservoir/traces/internal';
import { ConnectedProcessor } from './connected-processor.ts';
import { stockSamplers } from './stock-samplers.ts';
import type { Connection } from './redis-client.ts';
import type { SpanExporter } from './span-exporter.ts';

type Span = Parameters<ReservoirSpanProcessor['onEnd']>[0];

const NOWHERE: SpanExporter = {
  export: (_spans, done) => done({ code: ExportResultCode.SUCCESS }),
  shutdown: () => Promise.resolve(),
};

const LOSSES = {
  queue_full:
    'spans are lost from a full queue. Check the receiver, or raise OTEL_BSP_MAX_QUEUE_SIZE',
  rejected: 'spans are lost because the exporter refused them for good',
  too_large: 'a span is lost because the receiver finds it too large',
  retries_exhausted: 'spans are lost because an export failed. Check the receiver',
  shutdown: 'spans are lost at shutdown. Check the receiver',
};

/**
 * Exports every span unchanged, in batches that follow the `OTEL_BSP_*` variables. The reservoir
 * only reports what it would keep. The SDK's batch processor cannot serve, because a process that is
 * exiting cannot get at its queue.
 */
export class DryRunProcessor extends ConnectedProcessor {
  readonly #lifecycle: Lifecycle;
  readonly #queue: ExportQueue<undefined, Span, Span[]>;
  readonly #delayMillis = setting('SCHEDULE_DELAY', 5000);
  readonly #timeoutMillis = setting('EXPORT_TIMEOUT', 30_000);
  readonly #maxQueueSize = setting('MAX_QUEUE_SIZE', 2048);
  readonly #batchSize = Math.min(setting('MAX_EXPORT_BATCH_SIZE', 512), this.#maxQueueSize);
  /** The list of all processors holds this only weakly. */
  readonly #ending: TraceEnding;
  /** The spans that wait for their batch to fill. */
  readonly #batch: Span[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(
    options: ReservoirSpanProcessorOptions,
    connection: Connection | undefined,
    onExport: (result: ExportResult) => void,
  ) {
    super({ ...options, exporter: NOWHERE }, connection);
    const exporter = options.exporter!;
    // As with the SDK's processor, retries are left to the exporter.
    const settings = { exporter, exportTimeoutMillis: this.#timeoutMillis, maxRetryMillis: 0 };
    this.#queue = new ExportQueue(
      {
        signal: 'traces',
        settings,
        ordered: false,
        maxBatchItems: this.#batchSize,
        maxBatchBytes: () => Infinity,
        measure: () => ({ bytes: 1, retained: 1 }),
        build: (batch) => batch.flatMap(({ items }) => items),
        overflows: (waiting) => waiting > this.#maxQueueSize + this.#batchSize,
        onExport,
      },
      new Counters(LOSSES),
    );
    this.#lifecycle = new Lifecycle({
      signal: 'traces',
      settings: { exporter, flushTimeoutMillis: this.#timeoutMillis },
      timeoutName: 'OTEL_BSP_EXPORT_TIMEOUT',
      queues: [this.#queue],
      send: (reason) => {
        this.#sendBatch();
        return this.#queue.flush(reason === 'shutdown');
      },
    });
    // An ending sends our spans in place of the reservoir's, and finds none open to end or to mark.
    const reservoir = checkTraces(this).ending;
    this.#ending = {
      ...reservoir,
      queue: this.#queue,
      openSpans: () => [],
      decideLastWindow: (ask) => {
        // The exporter's own retries cannot run at exit.
        settings.maxRetryMillis = Infinity;
        this.#sendBatch();
        reservoir.decideLastWindow(ask);
      },
    };
    PROCESSORS.delete(reservoir);
    PROCESSORS.add(this.#ending);
  }

  override onEnd(span: Span): void {
    if (span.spanContext().traceFlags & TraceFlags.SAMPLED && !this.#lifecycle.stopping) {
      if (this.#batch.push(span) >= this.#batchSize) this.#sendBatch();
      else this.#timer ??= backgroundTimer(this.#delayMillis, () => this.#sendBatch());
    }
    super.onEnd(span);
  }

  /** A head sampler would drop traces, so this one decides as the SDK's default does. */
  override createSampler(): ReturnType<ReservoirSpanProcessor['createSampler']> {
    const { AlwaysOnSampler, ParentBasedSampler } = stockSamplers();
    return new ParentBasedSampler({ root: new AlwaysOnSampler() });
  }

  override async forceFlush(): Promise<void> {
    await Promise.all([this.#lifecycle.forceFlush(), super.forceFlush()]);
  }

  override async shutdown(): Promise<void> {
    await Promise.all([this.#lifecycle.shutdown(), super.shutdown()]);
  }

  #sendBatch(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const spans = this.#batch.splice(0);
    this.#queue.push(undefined, spans, { bytes: spans.length, retained: spans.length });
    this.#queue.send();
  }
}

function setting(name: string, fallback: number): number {
  return Math.min(Math.max(1, getNumberFromEnv(`OTEL_BSP_${name}`) ?? fallback), MAX_TIMER_MILLIS);
}
