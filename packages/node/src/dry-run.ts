import type { Context } from '@opentelemetry/api';
import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import type { ReservoirSpanProcessor, ReservoirSpanProcessorOptions } from '@otel-reservoir/traces';
import { checkTraces } from '@otel-reservoir/traces/internal';
import { ConnectedProcessor } from './connected-processor.ts';
import type { Connection } from './redis-client.ts';
import { stockBatchProcessor, type SpanExporter, type StockProcessor } from './span-exporter.ts';

type Span = Parameters<ReservoirSpanProcessor['onEnd']>[0];

const NOWHERE: SpanExporter = {
  export: (_spans, done) => done({ code: ExportResultCode.SUCCESS }),
  shutdown: () => Promise.resolve(),
};

/** The SDK's batch processor exports every span. The reservoir only reports what it would keep. */
export class DryRunProcessor extends ConnectedProcessor {
  readonly #stock: StockProcessor;

  constructor(
    options: ReservoirSpanProcessorOptions,
    connection: Connection | undefined,
    onExport: (result: ExportResult) => void,
  ) {
    super({ ...options, exporter: NOWHERE }, connection);
    const exporter = options.exporter!;
    this.#stock = stockBatchProcessor({
      export: (spans, done) =>
        exporter.export(spans, (result) => {
          onExport(result);
          done(result);
        }),
      forceFlush: async () => exporter.forceFlush?.(),
      shutdown: () => exporter.shutdown(),
    });
  }

  override onStart(span: Span, parentContext?: Context): void {
    this.#stock.onStart(span, parentContext);
    super.onStart(span, parentContext);
  }

  override onEnd(span: Span): void {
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
    await Promise.all([this.#stock.shutdown(), super.shutdown()]);
  }
}
