import {
  ROOT_CONTEXT,
  SpanKind,
  trace,
  type Context,
  type Span,
  type Tracer,
} from '@opentelemetry/api';
import { ExportResultCode } from '@opentelemetry/core';
import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import type { SpanExporter } from '@opentelemetry/sdk-trace-base';

/** A server span with the attributes that the HTTP instrumentation gives it at the start. */
export function startRequest(tracer: Tracer, parent: Context = ROOT_CONTEXT): Span {
  const attributes = {
    'http.request.method': 'GET',
    'url.scheme': 'http',
    'url.path': '/items/42',
    'server.address': 'shop.example',
    'server.port': 8080,
  };
  return tracer.startSpan('GET', { kind: SpanKind.SERVER, attributes }, parent);
}

export function runQueries(tracer: Tracer, root: Span, count: number): void {
  const context = trace.setSpan(ROOT_CONTEXT, root);
  for (let i = 0; i < count; i++) {
    const attributes = {
      'db.system.name': 'postgresql',
      'db.query.text': 'SELECT * FROM items WHERE id = $1',
    };
    tracer.startSpan('SELECT items', { kind: SpanKind.CLIENT, attributes }, context).end();
  }
}

/** One whole trace of `1 + queries` spans. */
export function serve(tracer: Tracer, route: string, queries = 4, parent?: Context): void {
  const root = startRequest(tracer, parent);
  runQueries(tracer, root, queries);
  root.setAttribute('http.route', route).setAttribute('http.response.status_code', 200).end();
}

export function routes(count: number): string[] {
  return Array.from({ length: count }, (_, i) => `/api/resource-${i}/:id`);
}

/** The context of a sampled caller in another process. */
export function calledBy(traceId: string): Context {
  return trace.setSpanContext(ROOT_CONTEXT, {
    traceId,
    spanId: '00f067aa0ba902b7',
    traceFlags: 1,
    isRemote: true,
  });
}

/** Acknowledges each batch at once, after showing it to `receive`. */
export function localExporter(
  receive: (spans: Parameters<SpanExporter['export']>[0]) => unknown,
): SpanExporter {
  return {
    export: (spans, done) => {
      receive(spans);
      done({ code: ExportResultCode.SUCCESS });
    },
    shutdown: () => Promise.resolve(),
  };
}

/** Does all the work of the OTLP protobuf exporter but the sending. */
export function serializingExporter(
  onBatch: (spans: number, millis: number) => void,
): SpanExporter {
  return localExporter((spans) => {
    const start = performance.now();
    ProtobufTraceSerializer.serializeRequest(spans);
    onBatch(spans.length, performance.now() - start);
  });
}
