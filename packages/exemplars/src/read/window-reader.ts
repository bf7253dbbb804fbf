import { MetricReader, type InstrumentType } from '@opentelemetry/sdk-metrics';
import { untraced, withDeadline } from '@otel-reservoir/common';
import { checkTraces, type TraceFates } from '@otel-reservoir/traces/internal';
import { guardProducer } from './guard-producer.ts';
import {
  resolveReaderSettings,
  type ReaderSettings,
  type WindowMetricReaderOptions,
} from './options.ts';
import { Outbox, READER_METRICS } from './outbox.ts';
import { withOutlet } from '../model/at-exit.ts';
import { WINDOWED, type Windowed } from '../model/windowed.ts';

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
  /** Settles when every collection begun so far is in the outbox. It never rejects. */
  #collected: Promise<unknown> = Promise.resolve();
  /** Flushes and the shutdown, while they are in progress. */
  readonly #flushes = new Set<{ readonly timeoutMillis: number }>();
  #unsubscribe: (() => void) | undefined;
  #shutdown: Promise<void> | undefined;

  constructor(options: WindowMetricReaderOptions) {
    const settings = resolveReaderSettings(options);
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
    const windowed: Windowed = { spareMillis: () => this.#spareMillis() };
    Object.defineProperty(this, WINDOWED, { value: windowed });
    withOutlet(this, { exporter, outbox: this.#outbox });
  }

  /** Exports a collection now. `timeoutMillis` applies if it is below `flushTimeoutMillis`. */
  override forceFlush(options?: TimeoutOptions): Promise<void> {
    return this.#shutdown ?? this.#withinTimeout('forceFlush', () => this.#flush(false), options);
  }

  /** Exports a last collection and shuts the exporter down. Later calls share the result. */
  override shutdown(options?: TimeoutOptions): Promise<void> {
    return (this.#shutdown ??= this.#stop(options).finally(() => super.shutdown()));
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

  async #stop(options?: TimeoutOptions): Promise<void> {
    let closed: Promise<void> | undefined;
    const close = (): Promise<void> =>
      (closed ??= (async () => {
        this.#outbox.close();
        await this.#settings.exporter.shutdown();
      })());
    const flush = async (): Promise<void> => {
      if (this.#unsubscribe) await this.#flush(true);
    };
    this.#unsubscribe?.();
    // After a timeout the exporter is still told, but no longer waited for.
    await this.#withinTimeout('shutdown', () => flush().finally(close), options).finally(
      () => void close().catch(() => {}),
    );
  }

  /** Collections may wait for traces side by side, but they enter the outbox in order. */
  #collect(): Promise<void> {
    const { counters } = this.#outbox;
    counters.publish(this.#settings.selfObsMeterProvider, READER_METRICS);
    const timeoutMillis = Math.min(this.#settings.exportTimeoutMillis, this.#spareMillis());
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
    const { lastLoss } = this.#outbox;
    await this.#collect();
    await this.#outbox.flush(lastLoss, last);
    await this.#settings.exporter.forceFlush?.();
  }

  async #withinTimeout(
    name: string,
    work: () => Promise<void>,
    options?: TimeoutOptions,
  ): Promise<void> {
    const [own, given] = [this.#settings.flushTimeoutMillis, options?.timeoutMillis ?? Infinity];
    const [limit, timeoutMillis] =
      given < own ? ['timeoutMillis', given] : ['flushTimeoutMillis', own];
    const flush = { timeoutMillis };
    this.#flushes.add(flush);
    try {
      await withDeadline(
        work(),
        timeoutMillis,
        `otel-reservoir: ${name} of metrics took longer than ${limit} (${timeoutMillis})`,
      );
    } finally {
      this.#flushes.delete(flush);
    }
  }

  /** Half of a flush's time may go on callbacks and traces. The rest is the exporter's. */
  #spareMillis(): number {
    return Math.min(...[...this.#flushes].map(({ timeoutMillis }) => timeoutMillis / 2));
  }
}

/** `UP_DOWN_COUNTER` gives `upDownCounter`. */
function limitName(type: InstrumentType): keyof ReaderSettings['cardinalityLimits'] {
  const name = type.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return name as keyof ReaderSettings['cardinalityLimits'];
}
