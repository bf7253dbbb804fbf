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
import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, type ReadableSpan } from '@opentelemetry/sdk-trace-base';
import {
  ReservoirSpanProcessor,
  type ReservoirSpanProcessorOptions,
  type SamplerOptions,
} from 'otel-reservoir';
import { seededIds } from '../../bench/support/seeded-ids.ts';
import { sum } from './statistics.ts';

export { seededIds };

/** Keeps what it is given, unless `fail` returns an error for the batch. */
export class MemoryExporter {
  spans: ReadableSpan[] = [];
  batches: number[] = [];
  fail: (spans: ReadableSpan[]) => Error | undefined = () => undefined;
  closed = 0;

  export(spans: ReadableSpan[], done: (result: ExportResult) => void) {
    const error = this.fail(spans);
    this.batches.push(spans.length);
    if (!error) this.spans.push(...spans);
    done(error ? { code: ExportResultCode.FAILED, error } : { code: ExportResultCode.SUCCESS });
  }

  async shutdown() {
    this.closed++;
  }

  /** Hands over what has arrived since the last call. */
  take() {
    return this.spans.splice(0);
  }
}

export interface RequestShape {
  route?: string;
  children?: number;
  error?: boolean;
  millis?: number;
  parent?: Context;
  attributes?: Attributes;
}

/** A real SDK with our processor, seeded IDs and an exporter to look into. */
export function service(
  options: ReservoirSpanProcessorOptions = {},
  {
    seed = 1,
    name = 'shop',
    sampler,
  }: { seed?: number; name?: string; sampler?: SamplerOptions } = {},
) {
  const exporter = new MemoryExporter();
  const processor = new ReservoirSpanProcessor({ exporter, ...options });
  const provider = new BasicTracerProvider({
    spanProcessors: [processor],
    idGenerator: seededIds(seed),
    resource: resourceFromAttributes({ 'service.name': name }),
    ...(sampler && { sampler: processor.createSampler(sampler) }),
  });
  const tracer = provider.getTracer('test');
  const child = (parent: Span, name = 'child') =>
    tracer.startSpan(name, {}, trace.setSpan(ROOT_CONTEXT, parent));

  const begin = ({ route = '/', parent = ROOT_CONTEXT, attributes }: RequestShape = {}) =>
    tracer.startSpan(
      `GET ${route}`,
      {
        kind: SpanKind.SERVER,
        attributes: { 'http.request.method': 'GET', 'http.route': route, ...attributes },
      },
      parent,
    );

  /** One finished trace. Returns its root. */
  const request = (shape: RequestShape = {}) => {
    const root = begin(shape);
    for (let i = 0; i < (shape.children ?? 0); i++) child(root).end();
    if (shape.error) root.setStatus({ code: SpanStatusCode.ERROR });
    const [seconds, nanos] = (root as unknown as ReadableSpan).startTime ?? [0, 0];
    // The SDK reads the real clock, by which a pause of the machine would make a request slow.
    root.end([seconds, nanos + (shape.millis ?? 0) * 1e6]);
    return root;
  };
  const requests = (count: number, shape?: RequestShape) =>
    Array.from({ length: count }, () => request(shape));

  return { processor, provider, tracer, exporter, begin, child, request, requests };
}

/** The context of a sampled caller in another process. */
export function caller(traceId: string, tracestate?: string, more = {}) {
  const traceState = tracestate === undefined ? undefined : createTraceState(tracestate);
  return trace.setSpanContext(ROOT_CONTEXT, {
    traceId,
    spanId: '00f067aa0ba902b7',
    traceFlags: 1,
    isRemote: true,
    traceState,
    ...more,
  });
}

export const traceIdOf = (span: Span | ReadableSpan) => span.spanContext().traceId;
export const traceIds = (spans: (Span | ReadableSpan)[]) => new Set(spans.map(traceIdOf));
export const countOf = (span: ReadableSpan) => span.attributes['sampling.adjusted_count'] as number;
export const totalCount = (spans: ReadableSpan[]) => sum(spans.map(countOf));
export const onRoute = (spans: ReadableSpan[], route: string) =>
  spans.filter((span) => span.attributes['http.route'] === route);

/** A field of the `ot` entry, read as a backend would. */
export function otField(span: Span | ReadableSpan, key: string) {
  const fields = span.spanContext().traceState?.get('ot')?.split(';');
  return fields?.find((field) => field.startsWith(`${key}:`))?.slice(key.length + 1);
}

export const thresholdOf = (span: Span | ReadableSpan) =>
  BigInt(`0x${otField(span, 'th')!.padEnd(14, '0')}`);
export const randomnessOf = (span: Span | ReadableSpan) =>
  BigInt(`0x${otField(span, 'rv') ?? traceIdOf(span).slice(-14)}`);
export const countFromThreshold = (span: Span | ReadableSpan) =>
  2 ** 56 / Number(2n ** 56n - thresholdOf(span));
