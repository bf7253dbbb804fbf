import { ROOT_CONTEXT, SpanKind, trace, type Attributes } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';

const tracer = new BasicTracerProvider({
  resource: resourceFromAttributes({ 'service.name': 'shop' }),
}).getTracer('test');

export type Shape = [kind: SpanKind, attributes: Attributes, name?: string];

/** A trace of spans that each lie within the one before. */
export function nested(...shapes: Shape[]) {
  let parent = ROOT_CONTEXT;
  const spans = shapes.map(([kind, attributes, name = 'the name']) => {
    const span = tracer.startSpan(name, { kind, attributes }, parent);
    parent = trace.setSpan(parent, span);
    return span;
  });
  return { root: spans[0], spans: spans.toReversed(), hasError: false, durationMillis: 1 };
}
