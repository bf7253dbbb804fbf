// The files in this folder are a program that uses every documented option. `tsc` checks their
// types, and `program.test.ts` runs them.
import {
  createTraceState,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Context,
  type Meter,
  type Span,
  type Tracer,
} from '@opentelemetry/api';
import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { IdGenerator, ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { seededRandom } from 'otel-reservoir/algorithms';
import type { Exemplar, ExemplarDataPoint } from 'otel-reservoir/exemplars';
import { vi } from 'vitest';

/** An exporter of spans or metrics that accepts, fails or never answers. */
export class Exporter<Batch> {
  state: 'up' | 'down' | 'hung' = 'up';
  attempts = 0;
  readonly batches: Batch[] = [];

  export(batch: Batch, done: (result: ExportResult) => void): void {
    this.attempts++;
    if (this.state === 'down') done({ code: ExportResultCode.FAILED, error: new Error('down') });
    if (this.state !== 'up') return;
    this.batches.push(batch);
    done({ code: ExportResultCode.SUCCESS });
  }
  async forceFlush(): Promise<void> {}
  async shutdown(): Promise<void> {}
}

export interface Started {
  tracer: Tracer;
  meter?: Meter;
  flush(): Promise<void>;
  shutdown(): Promise<void>;
}

export interface Request {
  route?: string;
  children?: number;
  error?: boolean;
  millis?: number;
  /** The trace ID and tracestate of a caller in another process. */
  caller?: [traceId: string, tracestate?: string];
}

/** A service that does not know whether code, variables or a file configured it. */
export class Service {
  readonly traces = new Exporter<ReadableSpan[]>();
  readonly metrics = new Exporter<ResourceMetrics>();
  readonly sdk: Started;
  #requests = 0;

  constructor(start: (service: Service) => Started) {
    this.sdk = start(this);
  }

  get spans(): ReadableSpan[] {
    return this.traces.batches.flat();
  }

  get points(): (ExemplarDataPoint & { name: string })[] {
    return this.metrics.batches
      .flatMap(({ scopeMetrics }) => scopeMetrics.flatMap(({ metrics }) => metrics))
      .flatMap(({ descriptor: { name }, dataPoints }) =>
        dataPoints.map((point: ExemplarDataPoint) => ({ name, ...point })),
      );
  }

  get exemplars(): Exemplar[] {
    return this.points.flatMap(({ exemplars }) => exemplars ?? []);
  }

  /** One attribute of each exported span. */
  values(attribute = 'sampling.adjusted_count'): unknown[] {
    return this.spans.map(({ attributes }) => attributes[attribute]);
  }

  /** Starts a request and ends its children. Its attribute `n` counts from 0. */
  begin({ route = '/', children = 0, error, caller }: Request = {}): Span {
    const attributes = { 'http.request.method': 'GET', 'http.route': route, n: this.#requests++ };
    const options = { kind: SpanKind.SERVER, attributes, startTime: Date.now() };
    const root = this.sdk.tracer.startSpan('GET', options, caller && remote(...caller));
    for (let i = 0; i < children; i++) this.sdk.tracer.startSpan('child', {}, within(root)).end();
    return error ? root.setStatus({ code: SpanStatusCode.ERROR }) : root;
  }

  serve(count: number, request: Request = {}): Span[] {
    return Array.from({ length: count }, () => {
      const root = this.begin(request);
      root.end(Date.now() + (request.millis ?? 0));
      return root;
    });
  }
}

export const within = (span: Span): Context => trace.setSpan(ROOT_CONTEXT, span);

function remote(traceId: string, tracestate?: string): Context {
  const traceState = tracestate === undefined ? undefined : createTraceState(tracestate);
  const spanId = '00f067aa0ba902b7';
  const caller = { traceId, spanId, traceFlags: 1, isRemote: true, traceState };
  return trace.setSpanContext(ROOT_CONTEXT, caller);
}

export function seededIds(seed: number): IdGenerator {
  const random = seededRandom(seed);
  const hex = (length: number): string =>
    Array.from({ length }, () => Math.floor(16 * random()).toString(16)).join('');
  // Span IDs come from a counter, so that they do not shift the trace IDs.
  let spans = 0;
  return {
    generateTraceId: () => hex(32),
    generateSpanId: () => (++spans).toString(16).padStart(16, '0'),
  };
}

/** Lets fake time pass, a second at a time, so that exports happen on the way. */
export async function pass(seconds = 61): Promise<void> {
  for (let second = 0; second < seconds; second++) {
    await vi.advanceTimersByTimeAsync(1000);
    for (let turn = 0; turn < 4; turn++) await new Promise((resolve) => setImmediate(resolve));
  }
}

/** Whether a flush has been rejected two seconds after it began. */
export async function flushGivesUp({ sdk }: Service): Promise<boolean> {
  let rejected = false;
  sdk.flush().catch(() => (rejected = true));
  await pass(2);
  return rejected;
}

/** What shows that an option works: `observe` gives `expected` with it, and not without it. */
export interface Effect<Options> {
  /** The last option is the one under test. Those before it are set in both runs. */
  options: Options;
  /** The same as variables, without `OTEL_RESERVOIR_`, where the options have such. */
  variables?: Record<string, string>;
  observe(service: Service): Promise<unknown>;
  expected: unknown;
}
