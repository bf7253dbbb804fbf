import { MetricReader, type InstrumentType } from '@opentelemetry/sdk-metrics';
import { Lifecycle, resolveOptions, untraced } from '@otel-reservoir/common';
import { checkTraces, type TraceFates } from '@otel-reservoir/traces/internal';
import { guardProducer } from './guard-producer.ts';
import { READER_OPTIONS, type ReaderSettings, type WindowMetricReaderOptions } from './options.ts';
import { Outbox, READER_METRICS } from './outbox.ts';
import { withTraits } from '../model/traits.ts';

interface TimeoutOptions {
  timeoutMillis?: number;
}

/**
 * Collects at each of the span processor's window boundaries, so that a point, its exemplars and the
 * stored traces cover the same interval. Use it in place of `PeriodicExportingMetricReader`.
 */
export class WindowMetricReader extends MetricReader {
  readonly #settings: ReaderSettings;
  readonly #link: TraceFates;
  readonly #outbox: Outbox;
  readonly #lifecycle: Lifecycle;
  /** Settles when every collection begun so far is in the outbox. It never rejects. */
  #collected: Promise<unknown> = Promise.resolve();
  #unsubscribe: (() => void) | undefined;

  constructor(options: WindowMetricReaderOptions) {
    const settings = resolveOptions(READER_OPTIONS, options);
    const { exporter, metricProducers, cardinalityLimits: limits } = settings;
    super({
      aggregationSelector: exporter.selectAggregation?.bind(exporter),
      aggregationTemporalitySelector: exporter.selectAggregationTemporality?.bind(exporter),
      cardinalitySelector: (type) => limits[limitName(type)] ?? limits.default ?? 2000,
      metricProducers: metricProducers.map(guardProducer),
    });
    this.#settings = settings;
    this.#link = checkTraces(settings.traces).fates;
    this.#outbox = new Outbox(settings);
    this.#lifecycle = new Lifecycle({
      signal: 'metrics',
      settings,
      queues: [this.#outbox],
      send: (reason) => this.#flush(reason === 'shutdown'),
      release: () => void super.shutdown(),
    });
    withTraits(this, {
      outlet: { exporter, outbox: this.#outbox },
      spareMillis: () => this.#lifecycle.spareMillis,
    });
  }

  /** Exports a collection now. `timeoutMillis` applies if it is below `flushTimeoutMillis`. */
  override forceFlush(options?: TimeoutOptions): Promise<void> {
    return this.#lifecycle.forceFlush(options?.timeoutMillis);
  }

  /** Exports a last collection and shuts the exporter down. Later calls share the result. */
  override shutdown(options?: TimeoutOptions): Promise<void> {
    return this.#lifecycle.shutdown(options?.timeoutMillis);
  }

  // The work is done above, because these are not told the caller's timeout.
  protected override async onForceFlush(): Promise<void> {}
  protected override async onShutdown(): Promise<void> {}

  protected override onInitialized(): void {
    const collect = (): void =>
      void this.#collect().catch((error: unknown) =>
        this.#outbox.counters.warnings.error('collect', 'metrics could not be collected', error),
      );
    // A boundary may be noticed inside the application's `span.end()`.
    this.#unsubscribe = this.#link.subscribe({ onBoundary: () => queueMicrotask(collect) });
  }

  /** Collections may wait for traces side by side, but they enter the outbox in order. */
  #collect(): Promise<void> {
    const { counters } = this.#outbox;
    counters.publish(this.#settings.selfObsMeterProvider, READER_METRICS);
    const timeoutMillis = Math.min(this.#settings.exportTimeoutMillis, this.#lifecycle.spareMillis);
    const collection = untraced(() => this.collect({ timeoutMillis }));
    const queued = Promise.all([collection, this.#collected]).then(
      ([{ resourceMetrics, errors }]) => {
        if (errors.length > 0)
          counters.warnings.error('callback', 'some metrics could not be collected', errors[0]);
        this.#outbox.enqueue(resourceMetrics);
      },
    );
    this.#collected = Promise.allSettled([queued, this.#collected]).then(() => undefined);
    return queued;
  }

  async #flush(last: boolean): Promise<void> {
    // A reader that no provider has taken can still be shut down.
    if (last && !this.#unsubscribe) return;
    if (last) this.#unsubscribe?.();
    await this.#collect();
    await this.#outbox.flush(last);
  }
}

/** `UP_DOWN_COUNTER` gives `upDownCounter`. */
function limitName(type: InstrumentType): keyof ReaderSettings['cardinalityLimits'] {
  const name = type.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return name as keyof ReaderSettings['cardinalityLimits'];
}
