import type { Context } from '@opentelemetry/api';
import { Lifecycle, messageOf, Warnings, type FlushReason } from '@otel-reservoir/common';
import { WindowClock } from './clock.ts';
import { Closer } from './closer.ts';
import { budgetOf } from './config/budget.ts';
import { Callbacks } from './config/callbacks.ts';
import { Configuration } from './config/configuration.ts';
import type {
  BudgetOptions,
  ReservoirSpanProcessorOptions,
  SamplerOptions,
  WindowReport,
} from './config/options.ts';
import { weightAttributesOf } from './config/weight-attributes.ts';
import { Effects } from './effects.ts';
import { Delivery } from './export/delivery.ts';
import { Completion } from './fleet/completion.ts';
import { Membership } from './fleet/membership.ts';
import { HeadSampler } from './head/head-sampler.ts';
import { Intake } from './intake/intake.ts';
import { enforceMemoryLimits, type Relief } from './memory-limit.ts';
import { Counts } from './observe/counts.ts';
import {
  PROCESSORS,
  TRACE_LINK,
  type TraceEnding,
  type TraceFates,
  type TraceLink,
} from './observe/link.ts';
import { Observers } from './observe/observers.ts';
import { OtherProviderCheck } from './observe/other-provider.ts';
import { observeCounts } from './observe/self-metrics.ts';
import { Pipeline } from './pipeline.ts';
import type { Effect } from './sampler/output.ts';
import { Sampler as Core } from './sampler/sampler.ts';
import type { ReadableSpan, Sampler } from './span/sdk-types.ts';
import { fateOf, followerOf } from './trace/followers.ts';
import { TraceTable } from './trace/table.ts';
import { Keys } from './tracestate/keys.ts';
import { adopt, isSampled } from './tracestate/sampled.ts';

/**
 * Exports a fixed budget of whole traces per window, each marked with how many it stands for.
 * Use it in place of `BatchSpanProcessor`. A bad option throws here; after that nothing does.
 */
export class ReservoirSpanProcessor {
  readonly #warnings = new Warnings();
  readonly #counts = new Counts(this.#warnings);
  readonly #observers = new Observers(this.#warnings);
  readonly #config: Configuration;
  readonly #callbacks: Callbacks;
  readonly #clock: WindowClock;
  readonly #keys: Keys;
  readonly #table: TraceTable;
  readonly #intake: Intake;
  readonly #core: Core;
  readonly #delivery: Delivery;
  readonly #fleet: Membership | undefined;
  readonly #completion: Completion | undefined;
  readonly #pipeline: Pipeline;
  readonly #closer: Closer;
  readonly #act: (effects: readonly Effect[]) => void;
  readonly #relief: Relief;
  readonly #lifecycle: Lifecycle;
  readonly #otherProvider: OtherProviderCheck;
  readonly #resources = new WeakSet<object>();
  #lastResource: object | undefined;
  #adoptsUnsampled = false;

  constructor(options: ReservoirSpanProcessorOptions = {}) {
    const [warnings, counts, observers] = [this.#warnings, this.#counts, this.#observers];
    const config = (this.#config = new Configuration(options));
    const { settings } = config;
    const callbacks = (this.#callbacks = new Callbacks(settings, warnings));
    const clock = (this.#clock = new WindowClock(settings.windowMillis, () => this.#boundary()));
    const keys = (this.#keys = new Keys(settings));
    const fleet = (this.#fleet = settings.fleet && new Membership(config, warnings));
    // A fleet that completes traces must not split a real one that calls a service many times.
    const members = (): number => (fleet && !fleet.news ? fleet.size : 1);
    const table = (this.#table = new TraceTable(config, warnings, members));
    const intake = (this.#intake = new Intake(config, counts, table));
    const core = (this.#core = new Core(config, callbacks, counts, table, keys, !!fleet?.news));
    const act = (this.#act = (done) => effects.run(done));
    const delivery = (this.#delivery = new Delivery(
      config,
      counts,
      observers,
      keys,
      (trace, reason) => act(core.lose(trace, reason)),
    ));
    const completion = (this.#completion =
      fleet?.news &&
      new Completion(config, warnings, table, fleet.news, {
        activeRequests: () => [...intake.openRequests, ...intake.quietRequests],
        settle: (trace, isDone) =>
          act(
            isDone
              ? core.letGo(trace, 'sampled_out', performance.now())
              : core.settle(trace, performance.now()),
          ),
      }));
    const effects: Effects = new Effects(
      core,
      clock,
      delivery,
      observers,
      fleet,
      completion,
      (report) => this.#report(report),
    );
    this.#pipeline = new Pipeline(config, counts, clock, intake, core, completion, act);
    this.#closer = new Closer(warnings, clock, this.#pipeline, core, fleet, completion, act);
    this.#relief = this.#createRelief();
    this.#otherProvider = new OtherProviderCheck();
    this.#lifecycle = new Lifecycle({
      signal: 'traces',
      settings,
      queues: [delivery],
      send: (reason) => this.#send(reason),
      release: () => table.clear().forEach(({ follower }) => observers.gone(follower)),
    });
    const link = this.#createLink();
    Object.defineProperty(this, TRACE_LINK, { value: link });
    PROCESSORS.add(link.ending);
  }

  onStart(span: ReadableSpan, _parentContext?: Context): void {
    try {
      if (span.resource !== this.#lastResource) this.#useResource(span.resource);
      const context = span.spanContext();
      if (this.#adoptsUnsampled) adopt(context, span.parentSpanContext);
      if (isSampled(context)) this.#pipeline.start(span, context);
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
  }

  onEnd(span: ReadableSpan): void {
    try {
      const context = span.spanContext();
      if (!isSampled(context)) return;
      this.#pipeline.end(span, context);
      if (this.#pipeline.isInCallback) return;
      enforceMemoryLimits(this.#config.settings, this.#counts, this.#relief);
      this.#delivery.trim();
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
  }

  /**
   * A head sampler for the same provider. It spares the cost of recording traces that have next to
   * no chance. It cannot see routes or errors, so it limits how far rare traffic can be favoured.
   */
  createSampler(options: SamplerOptions = {}): Sampler {
    const host = { settings: () => this.#config.settings, windowsEnded: () => this.#clock.ended };
    return new HeadSampler(options, host);
  }

  /**
   * Changes the budget from the next window on. What is left out stays as it is, and `Infinity`
   * lifts a budget in spans or bytes. A bad value changes nothing: it gets a warning, and false.
   */
  update(budget: BudgetOptions): boolean {
    try {
      this.#clock.poll();
      this.#config.update(budget);
      return true;
    } catch (error) {
      this.#warnings.warn('update', `update() is ignored: ${messageOf(error)}`, 0);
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

  /** The first span starts the clock, the fleet and the processor's own metrics. */
  #useResource(resource: object): void {
    const isFirst = this.#lastResource === undefined;
    this.#resources.add((this.#lastResource = resource));
    if (!isFirst) return;
    this.#otherProvider.dismiss();
    const provider = this.#config.settings.selfObsMeterProvider;
    if (provider) observeCounts(provider, this.#counts, () => this.#config.settings.maxQueueSize);
    if (this.#clock.isStopped) return;
    this.#clock.poll();
    this.#core.nextWindow(this.#clock.endTimeMillis);
    this.#fleet?.join();
    this.#completion?.start();
  }

  #boundary(): void {
    try {
      this.#closer.boundary(() => {
        this.#config.nextWindow(this.#counts.spans.held);
        this.#keys.nextWindow();
        this.#clock.nextWindow();
        this.#core.nextWindow(this.#clock.endTimeMillis);
      });
      this.#act(this.#core.forget(performance.now()));
      this.#observers.boundary();
    } catch (error) {
      this.#warnings.error('window', 'a window could not be closed', error);
      this.#clock.nextWindow();
    }
  }

  #report(report: Omit<WindowReport, 'lost'>): void {
    const fleet = this.#fleet && {
      fleet: { members: this.#fleet.size, shared: this.#closer.isShared },
    };
    this.#callbacks.report({ ...report, lost: this.#counts.addWindow(report), ...fleet });
    const { exportJitterMillis } = this.#config.settings;
    this.#delivery.send(this.#clock.isStopped ? 0 : Math.random() * exportJitterMillis);
  }

  async #send(reason: FlushReason): Promise<void> {
    if (this.#pipeline.isInCallback) await Promise.resolve();
    if (reason === 'shutdown') {
      this.#stop();
      await this.#closer.last();
      return this.#delivery.flush(true);
    }
    const closing = this.#closer.flush(reason);
    // Without a fleet the export starts in this turn, which may be the application's last.
    if (this.#fleet) await closing;
    await Promise.all([closing, this.#delivery.flush(), this.#completion?.sendOutcomes()]);
  }

  /** From here on, the clock says that the processor has stopped, and no span is taken. */
  #stop(): void {
    if (this.#clock.isStopped) return;
    this.#otherProvider.conclude();
    this.#observers.stopping();
    this.#clock.stop();
    this.#pipeline.stop();
    this.#core.stop();
  }

  #createRelief(): Relief {
    const [core, act] = [this.#core, this.#act];
    return {
      dropContext: (isNeeded) => {
        for (const trace of this.#completion?.spare() ?? []) {
          if (!isNeeded()) return;
          act(core.letGo(trace, 'hold_limit', performance.now()));
        }
        if (isNeeded()) act(core.shedContext(performance.now()));
      },
      offerEarly: (measure, limit) => this.#pipeline.offerEarly(measure, limit),
      decideAlone: () => this.#closer.decideAlone(),
      shed: (measure, excess) => act(core.shed(measure, excess, performance.now())),
    };
  }

  #createLink(): TraceLink {
    const [intake, table, observers, lifecycle] = [
      this.#intake,
      this.#table,
      this.#observers,
      this.#lifecycle,
    ];
    const { settings } = this.#config;
    const fates: TraceFates = {
      isOwn: (span) => this.#resources.has((span as ReadableSpan).resource),
      fate: (span) => fateOf(table, intake.requestOf(span)),
      follow: (span, source) => followerOf(table, intake.requestOf(span), source),
      countOf: (span) => observers.countOf(span),
      noteLoggedError: (span, kind) => {
        const request = intake.requestOf(span);
        if (request?.list) request.loggedError ||= kind;
      },
      subscribe: (observer) => {
        this.#clock.poll();
        return observers.subscribe(observer);
      },
      settled: async () => {
        await (lifecycle.stopping?.catch(() => undefined) ?? this.#closer.settled());
        await this.#delivery.settled();
      },
    };
    const ending: TraceEnding = {
      queue: this.#delivery,
      subscribe: (observer) => fates.subscribe(observer),
      flushSparingly: (reason) => lifecycle.flushSparingly(reason),
      postponeFlushes: () => lifecycle.postponeFlushes(),
      openSpans: (traceId) =>
        intake.openRequests
          .filter(({ root }) => (traceId ?? root.traceId) === root.traceId)
          .flatMap(({ open }) => open.toArray()),
      justEnded: () => intake.quietRequests.flatMap(({ spans }) => spans),
      favour: (traceId) => {
        for (const request of [...intake.openRequests, ...intake.quietRequests])
          if (request.root.traceId === traceId) request.hasPriority = true;
      },
      decideLastWindow: (ask) => {
        this.#stop();
        this.#closer.lastNow(ask);
      },
    };
    return {
      ...{ fates, ending, budget: budgetOf(settings) },
      ...{ windowMillis: settings.windowMillis, upstreamRatio: settings.upstreamRatio },
      weightAttributes: (count, traceId) =>
        weightAttributesOf(settings.weightAttributes, count, traceId),
      adoptUnsampled: () => void (this.#adoptsUnsampled = true),
      favourFirstRequest: () => this.#core.favourFirstRequest(),
    };
  }
}
