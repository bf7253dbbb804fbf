import { SpanKind } from '@opentelemetry/api';
import type { Stratify, Trace } from './types.ts';
import { joiner } from './names.ts';
import { Operations } from './operations.ts';
import { isHttp, routeFinder, targetOf, type Route } from './reported-route.ts';
import { RouteCheck } from './route-check.ts';
import { byService } from './strata.ts';

/**
 * One stratum per service and kind of work:
 * - an HTTP request by its method and route template, never its raw path: `shop GET /items/:id`,
 *   or `shop (unmatched)`
 * - GraphQL by its operation: `shop POST /graphql query GetItems`
 * - gRPC by its method: `shop grpc.shop.Cart/Add`
 * - a queue's consumer by its queue and job: `shop process emails welcome`
 * - anything with a `sampling.name` on a span by that: `shop checkout`
 * - anything else by the root span's name
 */
export function byRoute(): Stratify {
  const service = byService();
  const join = joiner();
  const findRoute = routeFinder(service);
  const operations = new Operations();
  const check = new RouteCheck();

  const withoutRoute = (trace: Trace): string => {
    const { root, spans } = trace;
    if (root.kind === SpanKind.CLIENT) return root.name;
    let name = operations.entry(root) || operations.graphql(trace);
    if (!name && root.kind === SpanKind.SERVER)
      spans.some((span) => (name = operations.entry(span)));
    if (!isHttp(root.attributes)) return name || root.name;
    check.add(name !== '', root.attributes);
    return name || '(unmatched)';
  };

  return (trace) => {
    const given = operations.given(trace);
    if (given) {
      check.add(true, trace.root.attributes);
      return join(service(trace), given);
    }
    const route = findRoute(trace);
    if (!route) return join(service(trace), withoutRoute(trace));
    const operation = route.mayServeOperations && operations.graphql(trace);
    check.add(Boolean(operation) || !catchesAll(route, trace), trace.root.attributes);
    return operation ? join(route.name, operation) : route.name;
  };
}

/** Express 5 reports a catch-all as `/`, whatever the path. */
function catchesAll({ isCatchAll, template }: Route, { root }: Trace): boolean {
  return isCatchAll || (template === '/' && /^\/[^?]/.test(targetOf(root.attributes)));
}
