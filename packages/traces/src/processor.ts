import { setTimeout as sleep } from 'node:timers/promises';
import { TraceFlags, type Context } from '@opentelemetry/api';
import { checkInteger, Warnings, withDeadline } from '@otel-reservoir/common';
import { Assembler } from './assemble/assembler.ts';
import { Counts } from './model/counts.ts';
import { Delivery } from './deliver/delivery.ts';
import type { Loss } from './deliver/outcomes.ts';
import { HeadSampler } from './head/head-sampler.ts';
import { TRACE_LINK, type TraceLink } from './model/link.ts';
import { Observers } from './observe/observers.ts';
import type { ReservoirSpanProcessorOptions, SamplerOptions } from './model/options.ts';
import type { ReadableSpan, Sampler } from './model/sdk-types.ts';
import { Selector } from './select/selector.ts';
import { observeCounts } from './observe/self-metrics.ts';
import { resolveSettings, type Settings } from './config/settings.ts';
import { stamp } from './stamp/stamp.ts';
import { WindowClock } from './model/window-clock.ts';

/** Pauses before the retries at shutdown, which cannot wait out an outage. */
const SHUTDOWN_RETRY_MILLIS = [100, 400];

/**
 * Exports a fixed budget of whole traces per window, each marked with how many it stands for.
 * Use it in place of `BatchSpanProcessor`. A bad option throws here; after that nothing does.
 */
export class ReservoirSpanProcessor {
  readonly #settings: Settings;
  readonly #warnings = new Warnings();
  readonly #counts = new Counts(this.#warnings);
  readonly #observers = new Observers(this.#warnings);
  readonly #clock: WindowClock;
  readonly #assembler: Assembler;
  readonly #selector: Selector;
  readonly #delivery: Delivery;
  #used = false;
  #stopped = false;
  #shutdown: Promise<void> | undefined;

  constructor(options: ReservoirSpanProcessorOptions = {}) {
    const settings = (this.#settings = resolveSettings(options));
    const [counts, warnings, observers] = [this.#counts, this.#warnings, this.#observers];
    this.#clock = new WindowClock(settings.windowMillis, (end) => this.#closeWindow(end));
    this.#assembler = new Assembler(settings, counts, warnings, this.#clock, {
      offer: (record, trace) => this.#selector.offer(record, trace),
      shed: (maxSpans) => this.#selector.shed(maxSpans),
      deliver: (record, spans, late) => this.#delivery.enqueue(record, spans, late),
      gone: (record) => observers.gone(record),
    });
    this.#selector = new Selector(settings, counts, warnings, {
      keep: (record, decision, now) => this.#assembler.keep(record, decision, now),
      drop: (record, reason) => this.#assembler.drop(record, reason),
      windowDecided: () => this.#delivery.send(Math.random() * settings.exportJitterMillis),
    });
    this.#delivery = new Delivery(settings, counts, warnings, {
      stamp: (record, spans) => stamp(settings, record, spans),
      exported: (record, spans) => observers.exported(record, spans),
      lost: (record) => observers.gone(record),
    });
    Object.defineProperty(this, TRACE_LINK, { value: this.#link() });
  }

  onStart(span: ReadableSpan, _parentContext?: Context): void {
    try {
      if (!this.#used) this.#firstUse();
      const context = span.spanContext();
      if (context.traceFlags & TraceFlags.SAMPLED && !this.#stopped && !this.#selector.inCallback)
        this.#assembler.start(span, context);
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
  }

  onEnd(span: ReadableSpan): void {
    try {
      const context = span.spanContext();
      if (!(context.traceFlags & TraceFlags.SAMPLED)) return;
      if (this.#stopped) this.#counts.spans.lost.shutdown++;
      // A span made by `stratify` or the like would have it called again, without end.
      else if (this.#selector.inCallback) this.#counts.spans.lost.sampled_out++;
      else this.#assembler.end(span, context);
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
  }

  /**
   * A head sampler for the same provider. It spares the cost of recording traces that have next to
   * no chance. It cannot see routes or errors, so it limits how far rare traffic can be favoured.
   */
  createSampler(options: SamplerOptions = {}): Sampler {
    const budget = this.#settings.tracesPerWindow;
    const { recordFirst = 2 * budget } = options;
    checkInteger('recordFirst', recordFirst, budget);
    return new HeadSampler(recordFirst, this.#assembler.table, this.#clock);
  }

  /**
   * Exports what is held and charges it to the window; later traces compete for what is left.
   * Rejects if an export fails or `flushTimeoutMillis` passes. What can be retried stays queued.
   */
  forceFlush(): Promise<void> {
    return this.#shutdown ?? this.#withinTimeout('forceFlush', this.#flush());
  }

  /** Decides and exports the last window, then shuts the exporter down. Rejects if kept spans were lost. */
  shutdown(): Promise<void> {
    if (this.#shutdown) return this.#shutdown;
    // The promise is in place first, because the last `onWindow` may call this again.
    let follow!: (work: Promise<void>) => void;
    this.#shutdown = new Promise((resolve) => (follow = resolve));
    follow(this.#stop());
    return this.#shutdown;
  }

  #firstUse(): void {
    this.#used = true;
    if (!this.#stopped) this.#selector.seat?.announce();
    const { selfObsMeterProvider, maxQueueSize } = this.#settings;
    if (selfObsMeterProvider) observeCounts(selfObsMeterProvider, this.#counts, maxQueueSize);
  }

  #closeWindow(endTimeMillis: number): void {
    try {
      const now = performance.now();
      this.#assembler.offerOverdue(now);
      this.#selector.closeWindow(endTimeMillis);
      this.#assembler.table.expire(now);
      this.#observers.boundary();
    } catch (error) {
      this.#warnings.error('window', 'a window could not be closed', error);
    }
  }

  async #flush(): Promise<void> {
    if (this.#selector.inCallback) await Promise.resolve();
    const { lastLoss } = this.#delivery;
    this.#assembler.offerOverdue(this.#clock.poll());
    const waiting = this.#selector.seat?.waiting();
    if (waiting) await waiting;
    this.#selector.flush();
    this.#throwIfFailed(await this.#delivery.drain(), lastLoss);
    await this.#settings.exporter.forceFlush?.();
  }

  async #stop(): Promise<void> {
    let exporterClosed: Promise<void> | undefined;
    const close = (): Promise<void> =>
      (exporterClosed ??= (async () => {
        this.#delivery.close();
        this.#assembler.table.clear();
        await this.#settings.exporter.shutdown();
      })());
    try {
      await this.#withinTimeout('shutdown', this.#exportLastWindow().finally(close));
    } finally {
      // After a timeout the exporter is still told, but no longer waited for.
      close().catch(() => undefined);
    }
  }

  async #exportLastWindow(): Promise<void> {
    if (this.#selector.inCallback) await Promise.resolve();
    const { lastLoss } = this.#delivery;
    this.#stopped = true;
    this.#clock.poll();
    this.#clock.stop();
    this.#assembler.offerAll();
    await this.#selector.finish(this.#clock.endTimeMillis);
    let failure = await this.#delivery.drain();
    for (const millis of SHUTDOWN_RETRY_MILLIS) {
      if (failure) failure = await sleep(millis).then(() => this.#delivery.drain());
    }
    this.#throwIfFailed(failure, lastLoss);
  }

  #throwIfFailed(failure: Error | undefined, earlierLoss: Loss | undefined): void {
    const loss = this.#delivery.lastLoss;
    if (failure) throw failure;
    if (loss && loss !== earlierLoss)
      throw loss.cause ?? new Error(`otel-reservoir: ${loss.message}`);
  }

  #withinTimeout(name: string, work: Promise<void>): Promise<void> {
    const millis = this.#settings.flushTimeoutMillis;
    return withDeadline(
      work,
      millis,
      `otel-reservoir: ${name} took longer than flushTimeoutMillis (${millis})`,
    );
  }

  #link(): TraceLink {
    return {
      windowMillis: this.#settings.windowMillis,
      follow: (traceId) => this.#observers.follow(this.#assembler.table.find(traceId)),
      wasExported: (span) => this.#observers.wasExported(span),
      subscribe: (observer) => {
        this.#clock.poll();
        return this.#observers.subscribe(observer);
      },
      settled: async () => {
        await (this.#shutdown?.catch(() => undefined) ?? this.#selector.settled());
        await this.#delivery.settled();
      },
    };
  }
}
