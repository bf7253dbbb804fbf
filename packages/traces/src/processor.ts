import type { Context } from '@opentelemetry/api';
import { Lifecycle, messageOf } from '@otel-reservoir/common';
import { Closer } from './closer.ts';
import { budgetOf } from './config/budget.ts';
import { Configuration } from './config/configuration.ts';
import type {
  BudgetOptions,
  ReservoirSpanProcessorOptions,
  SamplerOptions,
} from './config/options.ts';
import { weightAttributesOf } from './export/weight-attributes.ts';
import { HeadSampler } from './head/head-sampler.ts';
import { enforceMemoryLimits } from './memory-limit.ts';
import {
  PROCESSORS,
  TRACE_LINK,
  type TraceEnding,
  type TraceFates,
  type TraceLink,
} from './observe/link.ts';
import { OtherProviderCheck } from './observe/other-provider.ts';
import { observeCounts } from './observe/self-metrics.ts';
import { Pipeline } from './pipeline.ts';
import type { ReadableSpan, Sampler } from './span/sdk-types.ts';
import { adopt } from './tracestate/sampled.ts';

/**
 * Exports a fixed budget of whole traces per window, each marked with how many it stands for.
 * Use it in place of `BatchSpanProcessor`. A bad option throws here; after that nothing does.
 */
export class ReservoirSpanProcessor {
  readonly #pipeline: Pipeline;
  readonly #closer: Closer;
  readonly #otherProvider: OtherProviderCheck;
  readonly #lifecycle: Lifecycle;
  readonly #resources = new WeakSet<object>();
  #lastResource: object | undefined;
  #isUsed = false;
  #adoptsUnsampled = false;

  constructor(options: ReservoirSpanProcessorOptions = {}) {
    const config = new Configuration(options);
    this.#pipeline = new Pipeline(config, () => this.#closer.boundary());
    this.#closer = new Closer(this.#pipeline);
    this.#otherProvider = new OtherProviderCheck();
    this.#lifecycle = new Lifecycle({
      signal: 'traces',
      settings: config.settings,
      queues: [this.#pipeline.delivery],
      send: (reason) =>
        reason === 'shutdown'
          ? this.#exportLastWindow()
          : this.#flush(reason === 'sparing' ? 'drain' : 'flush'),
      release: () => this.#pipeline.fates.forgetAll(),
    });
    const { windowMillis, upstreamRatio } = config.settings;
    const fates = this.#fates();
    const link: TraceLink = {
      windowMillis,
      budget: budgetOf(config.settings),
      fates,
      weightAttributes: (count, traceId) =>
        weightAttributesOf(config.settings.weightAttributes, count, traceId),
      ending: this.#ending(fates),
      upstreamRatio,
      adoptUnsampled: () => void (this.#adoptsUnsampled = true),
    };
    Object.defineProperty(this, TRACE_LINK, { value: link });
    PROCESSORS.add(link.ending);
  }

  onStart(span: ReadableSpan, _parentContext?: Context): void {
    try {
      if (!this.#isUsed) this.#firstUse();
      if (span.resource !== this.#lastResource)
        this.#resources.add((this.#lastResource = span.resource));
      if (this.#adoptsUnsampled) adopt(span.spanContext());
      this.#pipeline.start(span);
    } catch (error) {
      this.#pipeline.warnings.error('span', 'a span could not be processed', error);
    }
  }

  onEnd(span: ReadableSpan): void {
    const pipeline = this.#pipeline;
    try {
      pipeline.end(span);
      if (!pipeline.inCallback) enforceMemoryLimits(pipeline, this.#closer);
    } catch (error) {
      pipeline.warnings.error('span', 'a span could not be processed', error);
    }
  }

  /**
   * A head sampler for the same provider. It spares the cost of recording traces that have next to
   * no chance. It cannot see routes or errors, so it limits how far rare traffic can be favoured.
   */
  createSampler(options: SamplerOptions = {}): Sampler {
    const { config, clock } = this.#pipeline;
    const host = { settings: () => config.settings, windowsEnded: () => clock.ended };
    return new HeadSampler(options, host);
  }

  /**
   * Changes the budget from the next window on. What is left out stays as it is, and `Infinity`
   * lifts a budget in spans or bytes. A bad value changes nothing: it gets a warning, and false.
   */
  update(budget: BudgetOptions): boolean {
    try {
      this.#pipeline.config.update(budget);
      return true;
    } catch (error) {
      this.#pipeline.warnings.warn('update', `update() is ignored: ${messageOf(error)}`, 0);
      return false;
    }
  }

  /**
   * Exports what is held and charges it to the window; later traces compete for what is left.
   * Further flushes in that window hold places back, so that its last traces are counted too.
   * Rejects if an export fails or `flushTimeoutMillis` passes. What can be retried stays queued.
   */
  forceFlush(): Promise<void> {
    return this.#lifecycle.forceFlush();
  }

  /** Decides and exports the last window, then shuts the exporter down. Rejects if kept spans were lost. */
  shutdown(): Promise<void> {
    return this.#lifecycle.shutdown();
  }

  #firstUse(): void {
    const { config, counts, fleet, completion, isStopped } = this.#pipeline;
    this.#isUsed = true;
    this.#otherProvider.dismiss();
    if (!isStopped) {
      fleet?.join();
      completion?.start();
    }
    const provider = config.settings.selfObsMeterProvider;
    if (provider) observeCounts(provider, counts, () => config.settings.maxQueueSize);
  }

  async #flush(reason: 'flush' | 'drain'): Promise<void> {
    const { inCallback, delivery, fleet, completion } = this.#pipeline;
    if (inCallback) await Promise.resolve();
    const closing = this.#closer.flush(reason);
    // Without a fleet the export starts in this turn, which may be the application's last.
    if (fleet) await closing;
    await Promise.all([closing, delivery.flush(), completion?.sendOutcomes()]);
  }

  async #exportLastWindow(): Promise<void> {
    const { inCallback, delivery } = this.#pipeline;
    if (inCallback) await Promise.resolve();
    this.#otherProvider.conclude();
    await this.#closer.last();
    await delivery.flush(true);
  }

  #fates(): TraceFates {
    const { fates, observers, assembler, clock, delivery } = this.#pipeline;
    return {
      isOwn: (span) => this.#resources.has((span as ReadableSpan).resource),
      fate: (traceId) => fates.fateOf(traceId),
      follow: (traceId, source) => fates.follow(traceId, source),
      countOf: (span) => observers.countOf(span),
      noteLoggedError: (span, kind) => {
        const part = assembler.partOf(span);
        if (part?.list) part.loggedError ??= kind;
      },
      subscribe: (observer) => {
        clock.poll();
        return observers.subscribe(observer);
      },
      settled: async () => {
        await (this.#lifecycle.stopping?.catch(() => undefined) ?? this.#closer.settled());
        await delivery.settled();
      },
    };
  }

  #ending(fates: TraceFates): TraceEnding {
    const { assembler, delivery } = this.#pipeline;
    return {
      queue: delivery,
      subscribe: (observer) => fates.subscribe(observer),
      flushSparingly: () => this.#lifecycle.flushSparingly(),
      postponeFlushes: () => this.#lifecycle.postponeFlushes(),
      openSpans: (traceId) =>
        assembler.openParts
          .filter(({ record }) => (traceId ?? record.traceId) === record.traceId)
          .flatMap(({ open }) => open.toArray()),
      justEnded: () => assembler.quietParts.flatMap(({ spans }) => spans),
      favour: (traceId) => {
        for (const part of assembler.activeParts)
          if (part.record.traceId === traceId) part.hasPriority = true;
      },
      decideLastWindow: (ask) => {
        this.#otherProvider.conclude();
        this.#closer.lastNow(ask);
      },
    };
  }
}
