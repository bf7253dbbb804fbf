import { SpanKind, type Attributes } from '@opentelemetry/api';
import { Warnings } from '@otel-reservoir/common';
import type { Stratify, Trace } from '../model/options.ts';
import type { ReadableSpan } from '../model/sdk-types.ts';
import { joiner, text } from './names.ts';
import { Operations } from './operations.ts';
import { byService } from './strata.ts';

/** Unmatched requests get a warning once there are this many, if they are this share of all. */
const MIN_UNMATCHED = 50;
const UNMATCHED_SHARE = 0.9;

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
  const [joinMethod, joinRoute, joinOperation] = [joiner(), joiner(), joiner()];
  const operations = new Operations();
  const entry = (span: ReadableSpan): string => operations.rpc(span) || operations.message(span);
  const check = unmatchedCheck();
  let [named, unmatched] = [0, 0];

  const withoutRoute = (trace: Trace): string => {
    const { root, spans } = trace;
    if (root.kind === SpanKind.CLIENT) return root.name;
    let name = entry(root) || operations.graphql(trace);
    if (!name && root.kind === SpanKind.SERVER) spans.some((span) => (name = entry(span)));
    if (!isHttp(root.attributes)) return name || root.name;
    if (name) named++;
    else if (!isNotFound(root.attributes) && ++unmatched >= MIN_UNMATCHED) check(named, unmatched);
    return name || '(unmatched)';
  };

  return (trace) => {
    const span = routedSpan(trace);
    if (!span) return joinRoute(service(trace), withoutRoute(trace));
    named++;
    const { attributes } = span;
    const route = attributes['http.route'] as string;
    const method = text(attributes['http.request.method'] ?? attributes['http.method']);
    const name = joinRoute(joinMethod(service(trace), method), route);
    // Most requests are spared the search of their spans.
    const operation = (method === 'POST' || route.includes('ql')) && operations.graphql(trace);
    return operation ? joinOperation(name, operation) : name;
  };
}

/** The root, or a server span below it. Other spans may have only a piece of the route. */
function routedSpan({ root, spans }: Trace): ReadableSpan | undefined {
  const route = routeOf(root);
  // The root of work that comes after the response may be a middleware's span.
  const usable = route && (root.kind === SpanKind.SERVER || !hasLocalParent(root));
  // A wildcard may hand requests to a framework with routes of its own.
  if (usable && !route.includes('*')) return root;
  const inner = spans.find((span) => span.kind === SpanKind.SERVER && routeOf(span));
  return inner ?? (usable ? root : undefined);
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

function isNotFound(attributes: Attributes): boolean {
  return (attributes['http.response.status_code'] ?? attributes['http.status_code']) === 404;
}

function unmatchedCheck(): (named: number, unmatched: number) => void {
  const warnings = new Warnings();
  return (named, unmatched) => {
    if (unmatched < UNMATCHED_SHARE * (named + unmatched)) return;
    warnings.once(
      'unmatched',
      "nearly all requests have no route, so they share the stratum (unmatched). Load your framework's instrumentation before the framework, or set http.route on the server span. If they are health checks, exclude them",
    );
  };
}
