import { SpanKind, type Attributes } from '@opentelemetry/api';
import type { Stratify, Trace } from './types.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { cached, join, joiner, text } from './names.ts';
import { Operations } from './operations.ts';
import { RouteCheck } from './route-check.ts';
import { byService } from './strata.ts';

/** What is worked out once per method and route, so that most requests need no search of their spans. */
interface Route {
  readonly name: string;
  readonly hasWildcard: boolean;
  readonly isCatchAll: boolean;
  readonly mayServeGraphql: boolean;
}

/**
 * One stratum per service and kind of work:
 * - an HTTP request by its method and route template, never its raw path: `shop GET /items/:id`,
 *   or `shop (unmatched)`
 * - GraphQL by its operation: `shop POST /graphql query GetItems`
 * - gRPC by its method: `shop grpc.shop.Cart/Add`
 * - a queue's consumer by its queue and job: `shop process emails welcome`
 * - anything else by the root span's name
 */
export function byRoute(): Stratify {
  const service = byService();
  const [joinMethod, joinName] = [joiner(), joiner()];
  const describe = cached(describeRoute);
  const operations = new Operations();
  const entry = (span: ReadableSpan): string => operations.rpc(span) || operations.message(span);
  const check = new RouteCheck();

  const withoutRoute = (trace: Trace): string => {
    const { root, spans } = trace;
    if (root.kind === SpanKind.CLIENT) return root.name;
    let name = entry(root) || operations.graphql(trace);
    if (!name && root.kind === SpanKind.SERVER) spans.some((span) => (name = entry(span)));
    if (!isHttp(root.attributes)) return name || root.name;
    check.add(name !== '', root.attributes);
    return name || '(unmatched)';
  };

  const describeSpan = (trace: Trace, span: ReadableSpan): Route => {
    const { attributes } = span;
    const method = text(attributes['http.request.method'] ?? attributes['http.method']);
    return describe(joinMethod(service(trace), method), routeOf(span));
  };

  return (trace) => {
    const span = hasWholeRoute(trace.root) ? trace.root : routedServerSpan(trace);
    if (!span) return joinName(service(trace), withoutRoute(trace));
    let route = describeSpan(trace, span);
    // A wildcard may hand requests to a framework with routes of its own.
    if (route.hasWildcard) route = describeSpan(trace, routedServerSpan(trace) ?? span);
    const operation = route.mayServeGraphql && operations.graphql(trace);
    check.add(!route.isCatchAll || Boolean(operation), span.attributes);
    return operation ? joinName(route.name, operation) : route.name;
  };
}

function describeRoute(serviceAndMethod: string, route: string): Route {
  return {
    name: join(serviceAndMethod, route),
    hasWildcard: route.includes('*'),
    isCatchAll: /^[/{]*\*/.test(route),
    mayServeGraphql: serviceAndMethod.endsWith('POST') || route.includes('ql'),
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

function isHttp(attributes: Attributes): boolean {
  return (
    (attributes['http.request.method'] ??
      attributes['http.method'] ??
      attributes['url.path'] ??
      attributes['http.target']) !== undefined
  );
}
