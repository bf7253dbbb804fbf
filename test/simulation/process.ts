import type { Counter, Tracer } from '@opentelemetry/api';
import { ExportResultCode } from '@opentelemetry/core';
import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { LoggerProvider } from '@opentelemetry/sdk-logs';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider, type ReadableSpan } from '@opentelemetry/sdk-trace-base';
import * as reservoir from 'otel-reservoir';
import {
  ExemplarMeterProvider,
  fixedSizeReservoir,
  WindowMetricReader,
} from 'otel-reservoir/exemplars';
import { ReservoirLogProcessor } from 'otel-reservoir/logs';
import { RedisFleet } from 'otel-reservoir/redis';
import { countFromThreshold, countOf, otField, seededIds } from '../support/service.ts';
import type { Reach } from './clocked-redis.ts';
import type { Books } from './ledger.ts';
import type { Stage } from './stage.ts';

const STRATA = {
  none: () => undefined,
  route: () => reservoir.byRoute(),
  error: () => reservoir.byError(),
  'error,route': () => reservoir.byError(reservoir.byRoute()),
  auto: () => reservoir.autoStrata(),
};
const WEIGHTS = { error: reservoir.weightByError, duration: reservoir.weightByDuration };

class PullReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** One life of a replica: real providers, whose exporters write to the ledger. */
export class Process {
  readonly name: string;
  readonly service: string;
  readonly started: number;
  stopped?: number;
  isKilled = false;
  /** It has been given this many ended spans, those after its shutdown included. */
  ended = 0;
  endedAfterStop = 0;
  /** The last of these is from after the run. */
  readonly books: Books[] = [];
  /** The times at which it decided a window without its fleet. */
  readonly decidedAlone: number[] = [];
  readonly processor: reservoir.ReservoirSpanProcessor;
  readonly tracer: Tracer;
  readonly logger?: ReturnType<LoggerProvider['getLogger']>;
  readonly counter?: Counter;
  readonly #stage: Stage;
  readonly #providers: { forceFlush(): Promise<void>; shutdown(): Promise<void> }[] = [];
  readonly #reader = new PullReader();
  #received = 0;

  /** `network` is the replica's, so an outage outlasts a restart. */
  constructor(stage: Stage, service: string, network: { redis: Reach; receiver: Reach }) {
    const { ledger, timeline } = stage;
    const { setting } = ledger;
    this.#stage = stage;
    this.service = service;
    this.name = `${service}#${ledger.processes.push(this)}`;
    this.started = timeline.now;
    const exporter = (receive: (batch) => void, offer?: (batch) => void) => ({
      export: (batch, done) => {
        if (this.isKilled) return;
        offer?.(batch);
        if (network.receiver === 'down')
          return done({ code: ExportResultCode.FAILED, error: new Error('down') });
        if (network.receiver === 'silent') return;
        receive(batch);
        done({ code: ExportResultCode.SUCCESS });
      },
      async forceFlush() {},
      async shutdown() {},
    });

    const reach = () => (this.isKilled ? 'silent' : network.redis);
    const traces = new reservoir.ReservoirSpanProcessor({
      exporter: exporter(
        (spans) => spans.forEach((span) => this.#receive(span)),
        (spans) => spans.forEach((span) => (this.#made(span).offered ??= timeline.now)),
      ),
      windowMillis: setting.windowMillis,
      stratify: STRATA[setting.strata](),
      weight: setting.weight && WEIGHTS[setting.weight](),
      fleet:
        setting.fleet &&
        new RedisFleet({
          client: stage.redis.client(timeline, reach),
          name: 'shop',
          ...setting.fleet,
        }),
      onWindow: ({ fleet }) =>
        void (fleet?.shared === false && this.decidedAlone.push(timeline.now)),
      selfObsMeterProvider: new MeterProvider({ readers: [this.#reader] }),
      ...ledger.budgetIn(ledger.windowOf(timeline.now)),
      ...setting.options,
    });
    this.processor = traces;
    const resource = resourceFromAttributes({ 'service.name': service });
    this.tracer = this.#own(
      new BasicTracerProvider({
        spanProcessors: [setting.filtersMiddleware ? withoutMiddleware(traces) : traces],
        idGenerator: seededIds(stage.nextSeed()),
        resource,
      }),
    ).getTracer('simulation');

    if (setting.logs) {
      const receive = (records) => {
        for (const { spanContext, attributes } of records) {
          const count = attributes['sampling.adjusted_count'];
          ledger.lines.push({ at: timeline.now, spanId: spanContext.spanId, count });
        }
      };
      const processors = [new ReservoirLogProcessor({ traces, exporter: exporter(receive) })];
      this.logger = this.#own(new LoggerProvider({ resource, processors })).getLogger('simulation');
    }
    if (setting.exemplars) {
      const receive = ({ scopeMetrics }) => {
        const points = scopeMetrics.flatMap(({ metrics }) => metrics[0].dataPoints);
        for (const { spanId } of points.flatMap(({ exemplars }) => exemplars ?? []))
          ledger.exemplars.push({ at: timeline.now, spanId });
      };
      const meters = new ExemplarMeterProvider({
        resource,
        traces,
        readers: [new WindowMetricReader({ exporter: exporter(receive), traces })],
        exemplarReservoir: fixedSizeReservoir({ size: 50 }),
      });
      this.counter = this.#own(meters).getMeter('simulation').createCounter('work');
    }
  }

  /** Neither this nor `stop` rejects, because the books say what was lost. */
  flush() {
    return Promise.allSettled(this.#providers.map((provider) => provider.forceFlush()));
  }

  stop() {
    this.stopped = this.#stage.timeline.now;
    return Promise.allSettled(this.#providers.map((provider) => provider.shutdown()));
  }

  kill() {
    this.stopped = this.#stage.timeline.now;
    this.isKilled = true;
  }

  async readBooks() {
    if (this.isKilled) return;
    const { scopeMetrics } = (await this.#reader.collect()).resourceMetrics;
    const metrics = scopeMetrics.flatMap((scope) => scope.metrics);
    const points = (name: string) =>
      metrics.find(({ descriptor }) => descriptor.name === name)?.dataPoints ?? [];
    const value = (name: string) => (points(name)[0]?.value ?? 0) as number;
    const dropped = points('otel_reservoir.spans.dropped').filter((point) => point.value !== 0);
    this.books.push({
      ended: this.ended,
      received: this.#received,
      buffered: value('otel_reservoir.spans.buffered'),
      queued: value('otel.sdk.processor.span.queue.size'),
      exported: value('otel_reservoir.spans.exported'),
      dropped: Object.fromEntries(dropped.map((point) => [point.attributes.reason, point.value])),
    });
  }

  /** How many spans it has dropped for these reasons, apart from those that ended too late. */
  lost(...reasons: string[]) {
    const dropped = this.books.at(-1)?.dropped ?? {};
    const late = reasons.includes('shutdown') && !this.isKilled ? this.endedAfterStop : 0;
    return Math.max(0, reasons.reduce((total, reason) => total + (dropped[reason] ?? 0), 0) - late);
  }

  #own<T>(provider: T): T {
    this.#providers.push(provider);
    return provider;
  }

  #made(span: ReadableSpan) {
    return this.#stage.ledger.spans.get(span.spanContext().spanId);
  }

  #receive(span: ReadableSpan) {
    const { attributes } = span;
    this.#received++;
    this.#made(span).copies.push({
      at: this.#stage.timeline.now,
      count: countOf(span),
      countByThreshold: otField(span, 'th') === undefined ? 0 : countFromThreshold(span),
      isMarked: Boolean(attributes['sampling.partial'] ?? attributes['sampling.truncated']),
      bytes: this.#stage.ledger.setting.budget.bytesPerWindow ? bytesOf(span) : 0,
      attributes,
    });
  }
}

/** What one more span adds to an OTLP request. */
function bytesOf(span: ReadableSpan) {
  const size = (spans: ReadableSpan[]) => ProtobufTraceSerializer.serializeRequest(spans).length;
  return size([span, span]) - size([span]);
}

function withoutMiddleware(inner: reservoir.ReservoirSpanProcessor) {
  return {
    onStart: (span, context) => inner.onStart(span, context),
    onEnd: (span) => void (span.name === 'middleware' || inner.onEnd(span)),
    forceFlush: () => inner.forceFlush(),
    shutdown: () => inner.shutdown(),
  };
}
