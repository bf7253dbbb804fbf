import { setImmediate } from 'node:timers/promises';
import {
  createTraceState,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
  type Span,
} from '@opentelemetry/api';
import { ExportResultCode } from '@opentelemetry/core';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, type ReadableSpan } from '@opentelemetry/sdk-trace-base';
import FakeTimers from '@sinonjs/fake-timers';
import {
  ReservoirSpanProcessor,
  type ReservoirSpanProcessorOptions,
  type SamplerOptions,
  type WindowReport,
} from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { seededIds } from '../../../bench/support/seeded-ids.ts';

export const WINDOW = 60_000;
const START = Date.UTC(2026, 0, 1);

export interface Scenario {
  options: ReservoirSpanProcessorOptions;
  sampler?: SamplerOptions;
  /** Schedules what happens. It is called once, at the start of the first window. */
  traffic: (stage: Stage) => void;
  /** When the processor is shut down. Default: in the middle of the fifth window. */
  shutdownMillis?: number;
}

export interface Outcome {
  /** Each exported span, with the number of the window in which it left. */
  exported: { span: ReadableSpan; window: number }[];
  reports: WindowReport[];
}

export interface Shape {
  route?: string;
  children?: number;
  error?: boolean;
  millis?: number;
  kind?: SpanKind;
  parent?: Context;
  attributes?: Attributes;
  childAttributes?: Attributes;
}

/** One service on the real SDK. Its IDs and its traffic are seeded, and its times are the clock's. */
export class Stage {
  readonly outcome: Outcome = { exported: [], reports: [] };
  readonly random = seededRandom(1);
  readonly processor: ReservoirSpanProcessor;
  readonly #ids = seededIds(2);
  readonly #tracer;

  constructor({ options, sampler }: Scenario) {
    this.processor = new ReservoirSpanProcessor({
      ...options,
      onWindow: (report) => this.outcome.reports.push(report),
      exporter: {
        export: (spans, done) => {
          const window = Math.floor((Date.now() - START) / WINDOW);
          for (const span of spans) this.outcome.exported.push({ span, window });
          done({ code: ExportResultCode.SUCCESS });
        },
        shutdown: () => Promise.resolve(),
      },
    });
    this.#tracer = new BasicTracerProvider({
      spanProcessors: [this.processor],
      idGenerator: this.#ids,
      resource: resourceFromAttributes({ 'service.name': 'shop' }),
      ...(sampler && { sampler: this.processor.createSampler(sampler) }),
    }).getTracer('test');
  }

  after(millis: number, act: () => unknown): void {
    setTimeout(act, millis);
  }

  /** Acts `count` times in each window, evenly from its second to its 58th second. */
  each(count: number, act: (index: number, window: number) => unknown, windows = 2): void {
    for (let window = 0; window < windows; window++)
      for (let index = 0; index < count; index++)
        this.after(window * WINDOW + 1003 + Math.floor((57_000 * index) / count), () =>
          act(index, window),
        );
  }

  /** A whole number below `limit`. */
  below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  /** One of `count` routes. The first ones are the busiest. */
  route(count: number): string {
    return `/${Math.floor(count * this.random() ** 3)}`;
  }

  traceId(): string {
    return this.#ids.generateTraceId();
  }

  /** The context of a caller in another process. */
  caller(traceId = this.traceId(), tracestate?: string, traceFlags = 1): Context {
    return trace.setSpanContext(ROOT_CONTEXT, {
      traceId,
      spanId: '00f067aa0ba902b7',
      traceFlags,
      isRemote: true,
      ...(tracestate && { traceState: createTraceState(tracestate) }),
    });
  }

  /** Starts a request, and runs its children. */
  begin(shape: Shape = {}): Span {
    const { route = '/', kind = SpanKind.SERVER, children = 1, millis = 0 } = shape;
    const attributes = { 'http.request.method': 'GET', 'http.route': route, ...shape.attributes };
    const root = this.#tracer.startSpan(
      `GET ${route}`,
      { kind, attributes, startTime: Date.now() - millis },
      shape.parent ?? ROOT_CONTEXT,
    );
    for (let i = 0; i < children; i++)
      this.end(this.child(root, `query ${i}`, shape.childAttributes));
    return root;
  }

  child(parent: Span, name: string, attributes: Attributes = {}): Span {
    const context = trace.setSpan(ROOT_CONTEXT, parent);
    return this.#tracer.startSpan(name, { attributes, startTime: Date.now() }, context);
  }

  end(span: Span, error = false): Span {
    if (error) span.setStatus({ code: SpanStatusCode.ERROR });
    span.end(Date.now());
    return span;
  }

  /** One finished request. Returns its root. */
  request(shape: Shape = {}): Span {
    return this.end(this.begin(shape), shape.error);
  }
}

/** Runs a scenario on a fake clock, which stands still while the processor has work to do. */
export async function play(scenario: Scenario): Promise<Outcome> {
  const clock = FakeTimers.install({
    now: START,
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'],
  });
  try {
    const stage = new Stage(scenario);
    const { outcome, processor } = stage;
    let stopped: Promise<void> | undefined;
    scenario.traffic(stage);
    stage.after(scenario.shutdownMillis ?? 4.5 * WINDOW, () => (stopped = processor.shutdown()));
    while (!stopped) {
      clock.next();
      await untilQuiet(() => outcome.exported.length + outcome.reports.length);
    }
    await stopped;
    return outcome;
  } finally {
    clock.uninstall();
  }
}

/** Turns the event loop until `progress` has stood still for a few turns. */
async function untilQuiet(progress: () => number): Promise<void> {
  for (let quietTurns = 0; quietTurns < 3;) {
    const before = progress();
    await setImmediate();
    quietTurns = progress() === before ? quietTurns + 1 : 0;
  }
}
