import type { Context } from '@opentelemetry/api';
import { withDeadline } from '@otel-reservoir/common';
import { CallerCheck } from './head/caller-check.ts';
import { HeadSampler } from './head/head-sampler.ts';
import { ParentSampler } from './head/parent-sampler.ts';
import { budgetOf } from './model/budget.ts';
import {
  PROCESSORS,
  TRACE_LINK,
  type TraceEnding,
  type TraceFates,
  type TraceFollower,
  type FollowerSource,
  type TraceLink,
} from './model/link.ts';
import type {
  BudgetOptions,
  ReservoirSpanProcessorOptions,
  SamplerOptions,
} from './config/options.ts';
import type { ReadableSpan, Sampler } from './span/sdk-types.ts';
import { Pipeline } from './pipeline.ts';

/**
 * Exports a fixed budget of whole traces per window, each marked with how many it stands for.
 * Use it in place of `BatchSpanProcessor`. A bad option throws here; after that nothing does.
 */
export class ReservoirSpanProcessor {
  readonly #pipeline: Pipeline;
  #shutdown: Promise<void> | undefined;
  #postponements = 0;

  constructor(options: ReservoirSpanProcessorOptions = {}) {
    this.#pipeline = new Pipeline(options);
    const link = this.#link();
    Object.defineProperty(this, TRACE_LINK, { value: link });
    PROCESSORS.add(link.ending);
  }

  onStart(span: ReadableSpan, _parentContext?: Context): void {
    try {
      this.#pipeline.start(span);
    } catch (error) {
      this.#pipeline.warnings.error('span', 'a span could not be processed', error);
    }
  }

  onEnd(span: ReadableSpan): void {
    try {
      this.#pipeline.end(span);
    } catch (error) {
      this.#pipeline.warnings.error('span', 'a span could not be processed', error);
    }
  }

  /**
   * A head sampler for the same provider. It spares the cost of recording traces that have next to
   * no chance. It cannot see routes or errors, so it limits how far rare traffic can be favoured.
   */
  createSampler(options: SamplerOptions = {}): Sampler {
    const { settings, table, clock } = this.#pipeline;
    return new HeadSampler(options, settings, table, clock);
  }

  /**
   * Changes the budget from the next window on. What is left out stays as it is, and `Infinity`
   * lifts a budget in spans or bytes. A bad value changes nothing: it gets a warning, and false.
   */
  update(budget: BudgetOptions): boolean {
    return this.#pipeline.update.request(budget);
  }

  /**
   * Exports what is held and charges it to the window; later traces compete for what is left.
   * Further flushes in that window hold places back, so that its last traces are counted too.
   * Rejects if an export fails or `flushTimeoutMillis` passes. What can be retried stays queued.
   */
  forceFlush(): Promise<void> {
    if (this.#postponements > 0) return this.#shutdown ?? Promise.resolve();
    return this.#shutdown ?? this.#withinTimeout('forceFlush', this.#flush(false));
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

  async #flush(sparingly: boolean): Promise<void> {
    const { selector, assembler, clock, delivery, settings } = this.#pipeline;
    if (selector.inCallback) await Promise.resolve();
    const { lastLoss } = delivery;
    assembler.judgeOverdue(clock.poll(), 0);
    if (selector.fleet) await selector.decisions.prepareFlush();
    selector.decisions.flush(sparingly);
    await Promise.all([delivery.flush(lastLoss), selector.completion?.sendOutcomes()]);
    await settings.exporter.forceFlush?.();
  }

  async #stop(): Promise<void> {
    let exporterClosed: Promise<void> | undefined;
    const close = (): Promise<void> =>
      (exporterClosed ??= (async () => {
        this.#pipeline.delivery.close();
        this.#pipeline.table.clear();
        await this.#pipeline.settings.exporter.shutdown();
      })());
    try {
      await this.#withinTimeout('shutdown', this.#exportLastWindow().finally(close));
    } finally {
      // After a timeout the exporter is still told, but no longer waited for.
      close().catch(() => undefined);
    }
  }

  async #exportLastWindow(): Promise<void> {
    const { selector, clock, delivery } = this.#pipeline;
    if (selector.inCallback) await Promise.resolve();
    const { lastLoss } = delivery;
    this.#pipeline.stop();
    await selector.decisions.finish(clock.endTimeMillis);
    await delivery.flush(lastLoss, true);
  }

  #withinTimeout(name: string, work: Promise<void>): Promise<void> {
    const millis = this.#pipeline.settings.flushTimeoutMillis;
    return withDeadline(
      work,
      millis,
      `otel-reservoir: ${name} took longer than flushTimeoutMillis (${millis})`,
    );
  }

  #link(): TraceLink {
    const pipeline = this.#pipeline;
    const { settings, observers, table, clock, assembler, selector, delivery } = pipeline;
    const fates: TraceFates = {
      fate: (traceId) => {
        const record = table.find(traceId);
        if (!record) return table.oddsOf(traceId) === undefined ? 'unknown' : 'dropped';
        if (record.lost) return 'dropped';
        return record.candidates.some(({ win }) => win) ? 'stored' : 'held';
      },
      follow: <F extends TraceFollower>(traceId: string, source: FollowerSource<F>) => {
        const record = table.find(traceId);
        if (!record || record.lost) return undefined;
        for (let one = record.follower; one; one = one.nextFollower)
          if (one.source === source) return one as F;
        return (record.follower = source.createFollower(record.follower));
      },
      countOf: (span) => observers.countOf(span),
      noteLoggedError: (span, kind) => assembler.noteLoggedError(span, kind),
      subscribe: (observer) => {
        clock.poll();
        return observers.subscribe(observer);
      },
      settled: async () => {
        await (this.#shutdown?.catch(() => undefined) ?? selector.decisions.settled());
        await delivery.settled();
      },
    };
    const ending: TraceEnding = {
      queue: delivery,
      subscribe: (observer) => fates.subscribe(observer),
      flushSparingly: () => this.#shutdown ?? this.#withinTimeout('forceFlush', this.#flush(true)),
      postponeFlushes: () => {
        this.#postponements++;
        return () => void this.#postponements--;
      },
      openSpans: (traceId) => assembler.openParts(traceId).flatMap(({ open }) => open.toArray()),
      justEnded: () => assembler.quietParts().flatMap(({ spans }) => spans),
      favour: (traceId) => {
        for (const part of [...assembler.openParts(), ...assembler.quietParts()])
          if (part.record.traceId === traceId) part.hasPriority = true;
      },
      decideLastWindow: (ask) => {
        pipeline.stop();
        selector.decisions.finishNow(clock.endTimeMillis, ask);
      },
    };
    return {
      windowMillis: settings.windowMillis,
      budget: budgetOf(settings),
      fates,
      ending,
      createParentSampler: (ignoreSampledFlag) =>
        new ParentSampler(ignoreSampledFlag, new CallerCheck(settings.upstreamRatio < 1)),
    };
  }
}
