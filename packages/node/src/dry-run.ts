import { TraceFlags, type Context } from '@opentelemetry/api';
import { ExportResultCode, getNumberFromEnv, type ExportResult } from '@opentelemetry/core';
import type { ReservoirSpanProcessor, ReservoirSpanProcessorOptions } from '@otel-reservoir/traces';
import { checkTraces, type TraceEnding } from '@otel-reservoir/traces/internal';
import { ConnectedProcessor } from './connected-processor.ts';
import type { Connection } from './redis-client.ts';
import { stockBatchProcessor, type SpanExporter, type StockProcessor } from './span-exporter.ts';

type Span = Parameters<ReservoirSpanProcessor['onEnd']>[0];

const NOWHERE: SpanExporter = {
  export: (_spans, done) => done({ code: ExportResultCode.SUCCESS }),
  shutdown: () => Promise.resolve(),
};

/** A flush exports a full queue of the default size in four batches at once. */
const MAX_IN_FLIGHT = 8;

/** The SDK's batch processor exports every span. The reservoir only reports what it would keep. */
export class DryRunProcessor extends ConnectedProcessor {
  readonly #stock: StockProcessor;
  /** The batch processor does not show its queue, which an exiting process has to send itself. */
  readonly #queued = new Set<Span>();
  readonly #inFlight = new Set<Span[]>();
  #maxQueueSize = getNumberFromEnv('OTEL_BSP_MAX_QUEUE_SIZE') ?? 2048;

  constructor(
    options: ReservoirSpanProcessorOptions,
    connection: Connection | undefined,
    onExport: (result: ExportResult) => void,
  ) {
    super({ ...options, exporter: NOWHERE }, connection);
    const exporter = options.exporter!;
    this.#stock = stockBatchProcessor({
      export: (spans, done) => {
        for (const span of spans) this.#queued.delete(span);
        this.#inFlight.add(spans);
        // An exporter that never answers must not make the set grow.
        if (this.#inFlight.size > MAX_IN_FLIGHT) this.#inFlight.delete([...this.#inFlight][0]!);
        exporter.export(spans, (result) => {
          this.#inFlight.delete(spans);
          onExport(result);
          done(result);
        });
      },
      forceFlush: async () => exporter.forceFlush?.(),
      shutdown: () => exporter.shutdown(),
    });
    const batchSize = Math.max(1, getNumberFromEnv('OTEL_BSP_MAX_EXPORT_BATCH_SIZE') ?? 512);
    // At exit, the batch processor's spans leave in place of the reservoir's, and none is touched.
    Object.assign(checkTraces(this).ending, {
      exporter,
      openSpans: () => [],
      takeUndelivered: () => [...this.#inFlight, ...inBatches([...this.#queued], batchSize)],
      acknowledge: (_spans, result) => onExport(result),
    } satisfies Partial<TraceEnding>);
  }

  override onStart(span: Span, parentContext?: Context): void {
    this.#stock.onStart(span, parentContext);
    super.onStart(span, parentContext);
  }

  override onEnd(span: Span): void {
    const sampled = span.spanContext().traceFlags & TraceFlags.SAMPLED;
    if (sampled && this.#queued.size < this.#maxQueueSize) this.#queued.add(span);
    this.#stock.onEnd(span);
    super.onEnd(span);
  }

  /** A head sampler would drop traces, so this one decides as the SDK's default does. */
  override createSampler(): ReturnType<ReservoirSpanProcessor['createSampler']> {
    return checkTraces(this).createParentSampler(false);
  }

  override async forceFlush(): Promise<void> {
    await Promise.all([this.#stock.forceFlush(), super.forceFlush()]);
  }

  override async shutdown(): Promise<void> {
    this.#maxQueueSize = 0;
    await Promise.all([this.#stock.shutdown(), super.shutdown()]);
  }
}

function inBatches(spans: Span[], size: number): Span[][] {
  const length = Math.ceil(spans.length / size);
  return Array.from({ length }, (_, index) => spans.slice(index * size, (index + 1) * size));
}
