import { SpanKind, type Attributes } from '@opentelemetry/api';
import type { Trace } from './types.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { mayGoBeyond, NO_MOUNT, restOf, type Mount } from './mount.ts';
import { joiner, text } from './names.ts';
import { Operations } from './operations.ts';
import { isHttp, methodOf, routeFinder, statusOf, targetOf } from './reported-route.ts';
import { readSegments, splitPath } from './segments.ts';
import { byService } from './strata.ts';
import { Templates } from './templates.ts';

/** A server can give these answers to any path, so they do not show that an endpoint exists. */
const REFUSALS = new Set([401, 403, 404, 405, 410, 414, 421, 429, 501]);

/**
 * Names a request by its service and its route or operation: `shop GET /items/:id`. It goes beyond
 * `byRoute()` where that gives many kinds of request one name. It learns a template from the path if
 * the route is missing, a mount point or a catch-all, and it tells apart events and tools.
 */
export function autoName(): (trace: Trace) => string {
  const service = byService();
  const join = joiner();
  const findRoute = routeFinder(service);
  const operations = new Operations();
  const [paths, namespaces] = [new Templates(), new Templates()];

  /** It returns '' if the path adds nothing to the mount, or cannot be trusted. */
  const byPath = (trace: Trace, mount: Mount, request: Attributes): string => {
    const rest = restOf(mount, splitPath(targetOf(request)));
    const method = methodOf(request);
    // There is a CORS preflight for every endpoint, and naming them would double the names.
    if (method === 'OPTIONS' || (rest.length === 0 && mount.prefix)) return '';
    const segments = readSegments(rest, !mount.prefix);
    const template = REFUSALS.has(statusOf(request))
      ? paths.find(mount.prefix, segments)
      : paths.learn(mount.prefix, segments);
    return template ? join(join(service(trace), method), template) : '';
  };

  const entry = (span: ReadableSpan): string => {
    const event = operations.event(span);
    if (!event) return operations.entry(span);
    // An application may make a namespace for each room or customer.
    const namespace = splitPath(text(span.attributes['messaging.destination']));
    return join(join('receive', namespaces.learn('', readSegments(namespace, false))), event);
  };

  const withoutRoute = (trace: Trace): string => {
    const { root, spans } = trace;
    if (root.kind === SpanKind.CLIENT) return join(service(trace), root.name);
    let name = entry(root) || operations.graphql(trace);
    if (!name && root.kind === SpanKind.SERVER) spans.some((span) => (name = entry(span)));
    if (name) return join(service(trace), name);

    const request = requestOf(trace);
    const tool = operations.tool(trace);
    if (!request && !isHttp(root.attributes))
      return join(
        service(trace),
        root.attributes['gen_ai.tool.name'] ? tool : join(root.name, tool),
      );
    const learned = request && byPath(trace, NO_MOUNT, request);
    return join(learned || join(service(trace), '(unmatched)'), tool);
  };

  return (trace) => {
    const given = operations.given(trace);
    if (given) return join(service(trace), given);
    const route = findRoute(trace);
    if (!route) return withoutRoute(trace);

    const { mount } = route;
    const request = mount && requestOf(trace);
    const learned =
      request && mayGoBeyond(mount, targetOf(request)) && byPath(trace, mount, request);
    // A catch-all's name would hide that these requests matched nothing.
    const isUnmatched = learned === '' && !mount!.prefix;
    const name = learned || (isUnmatched ? join(service(trace), '(unmatched)') : route.name);
    const operation =
      route.mayServeOperations && (operations.graphql(trace) || operations.tool(trace));
    return operation ? join(name, operation) : name;
  };
}

/** The attributes of the span that has the request's path. */
function requestOf({ root, spans }: Trace): Attributes | undefined {
  return (isRequest(root) ? root : spans.find(isRequest))?.attributes;
}

function isRequest({ kind, attributes }: ReadableSpan): boolean {
  return kind === SpanKind.SERVER && targetOf(attributes) !== '';
}
