import { SpanKind, type Attributes } from '@opentelemetry/api';
import type { Trace } from './types.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { text } from './names.ts';

/** The span with the route that a framework reported for a request, if it did. */
export function routedSpan(trace: Trace): ReadableSpan | undefined {
  const { root } = trace;
  // The root of work that comes after the response may be a middleware's span, with part of a route.
  const isWhole = routeOf(root) !== '' && (root.kind === SpanKind.SERVER || !hasLocalParent(root));
  return isWhole ? root : routedServerSpan(trace);
}

export function routedServerSpan({ spans }: Trace): ReadableSpan | undefined {
  return spans.find((span) => span.kind === SpanKind.SERVER && routeOf(span));
}

/** A router's instrumentation repeats the route on its own spans, and never gives a raw path. */
export function isFromRouter({ spans }: Trace, route: string): boolean {
  return spans.some(
    (span) => span.kind === SpanKind.INTERNAL && hasLocalParent(span) && routeOf(span) === route,
  );
}

export function routeOf({ attributes }: ReadableSpan): string {
  const route = attributes['http.route'];
  return typeof route === 'string' ? route : '';
}

/** The attributes of the server span that has the request's path. */
export function requestOf({ root, spans }: Trace): Attributes | undefined {
  return (isRequest(root) ? root : spans.find(isRequest))?.attributes;
}

export function methodOf(attributes: Attributes): string {
  return text(attributes['http.request.method'] ?? attributes['http.method']);
}

/** The status code of the response, or 0. */
export function statusOf(attributes: Attributes): number {
  return Number(attributes['http.response.status_code'] ?? attributes['http.status_code'] ?? 0);
}

/** The request's path, which may come with an origin and a query, or ''. */
export function targetOf(attributes: Attributes): string {
  return text(
    attributes['url.path'] ??
      attributes['http.target'] ??
      attributes['url.full'] ??
      attributes['http.url'],
  );
}

export function isHttp(attributes: Attributes): boolean {
  return (
    (attributes['http.request.method'] ??
      attributes['http.method'] ??
      attributes['url.path'] ??
      attributes['http.target']) !== undefined
  );
}

function isRequest({ kind, attributes }: ReadableSpan): boolean {
  return kind === SpanKind.SERVER && targetOf(attributes) !== '';
}

function hasLocalParent({ parentSpanContext: parent }: ReadableSpan): boolean {
  return parent !== undefined && !parent.isRemote;
}
