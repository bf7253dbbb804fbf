import { SpanKind, type Attributes } from '@opentelemetry/api';
import type { Stratify, Trace } from './types.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { mountOf, type Mount } from './mount.ts';
import { cached, join, joiner, text } from './names.ts';

/** What is worked out once per method and route, so that most requests need no search of their spans. */
export interface Route {
  /** With the service and the method: `shop GET /items/:id`. */
  readonly name: string;
  readonly template: string;
  readonly mount: Mount | undefined;
  readonly hasWildcard: boolean;
  readonly isCatchAll: boolean;
  readonly mayServeOperations: boolean;
}

/** Finds the route that a framework reported for a request, if it did. */
export function routeFinder(service: Stratify): (trace: Trace) => Route | undefined {
  const joinMethod = joiner();
  const describe = cached(describeRoute);
  const describeSpan = (trace: Trace, span: ReadableSpan): Route =>
    describe(joinMethod(service(trace), methodOf(span.attributes)), routeOf(span));

  return (trace) => {
    const span = hasWholeRoute(trace.root) ? trace.root : routedServerSpan(trace);
    if (!span) return undefined;
    const route = describeSpan(trace, span);
    // A wildcard may hand requests to a framework with routes of its own.
    return route.hasWildcard ? describeSpan(trace, routedServerSpan(trace) ?? span) : route;
  };
}

export function methodOf(attributes: Attributes): string {
  return text(attributes['http.request.method'] ?? attributes['http.method']);
}

export function statusOf(attributes: Attributes): number {
  return Number(attributes['http.response.status_code'] ?? attributes['http.status_code']);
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

function describeRoute(serviceAndMethod: string, template: string): Route {
  return {
    name: join(serviceAndMethod, template),
    template,
    mount: mountOf(template),
    hasWildcard: template.includes('*'),
    isCatchAll: /^[/{]*\*/.test(template),
    mayServeOperations: serviceAndMethod.endsWith('POST') || template.includes('ql'),
  };
}

/** The root of work that comes after the response may be a middleware's span, with part of a route. */
function hasWholeRoute(root: ReadableSpan): boolean {
  return routeOf(root) !== '' && (root.kind === SpanKind.SERVER || !hasLocalParent(root));
}

function routedServerSpan({ spans }: Trace): ReadableSpan | undefined {
  return spans.find((span) => span.kind === SpanKind.SERVER && routeOf(span));
}

function routeOf({ attributes }: ReadableSpan): string {
  const route = attributes['http.route'];
  return typeof route === 'string' ? route : '';
}

function hasLocalParent({ parentSpanContext: parent }: ReadableSpan): boolean {
  return parent !== undefined && !parent.isRemote;
}
