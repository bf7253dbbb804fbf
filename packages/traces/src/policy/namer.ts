import { SpanKind, type Attributes } from '@opentelemetry/api';
import { resolveOptions } from '@otel-reservoir/common';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { languageRemover } from './languages.ts';
import { Learner } from './learner.ts';
import { mayGoBeyond, mountOf, NO_MOUNT, restOf, type Mount } from './mount.ts';
import { hide, NameTable, type Name } from './name-table.ts';
import { joiner } from './names.ts';
import { Operations } from './operations.ts';
import {
  isFromRouter,
  isHttp,
  methodOf,
  requestOf,
  routedServerSpan,
  routedSpan,
  routeOf,
  statusOf,
  targetOf,
} from './reported-route.ts';
import { RouteCheck } from './route-check.ts';
import { readSegments, splitPath } from './segments.ts';
import { byService } from './strata.ts';
import { hasParameter, isStatic } from './tokens.ts';
import { NAME_OPTIONS, type NameOptions, type Trace } from './types.ts';

/** A server can give these answers to any path, so they do not show that an endpoint exists. */
const ANSWERS_TO_ANY_PATH = new Set([401, 403, 404, 405, 410, 414, 421, 429, 501]);
const UNMATCHED = '(unmatched)';
const MAX_ROUTES = 8192;
const MAX_ROUTE_LENGTH = 256;
const MAX_METHODS = 8;

/** What is worked out once for a reported route, so that the usual request needs two look-ups. */
interface Route {
  /** The template, which is marked as hidden if the route was a raw path. */
  readonly marked: string;
  readonly mount: Mount | undefined;
  readonly hasWildcard: boolean;
  readonly isCatchAll: boolean;
  readonly mayBeGraphql: boolean;
  /** The service that `byMethod` is for. */
  service: string;
  readonly byMethod: Map<string, Name>;
}

/**
 * Names a request by its service and its route or operation: `shop GET /items/:id`. If it `explores`,
 * it also learns a template from the path where the route is missing, a mount point or a catch-all,
 * and tells apart events and tools. Otherwise it warns if most requests would need that.
 */
export class Namer {
  readonly #learner = new Learner();
  readonly operations = new Operations(this.#learner);
  readonly #explores: boolean;
  readonly #check: RouteCheck | undefined;
  readonly #names: NameTable;
  readonly #routes = new Map<string, Route>();
  readonly #service = byService();
  readonly #join = joiner();
  readonly #withoutLanguage = languageRemover(1);
  /** A true route may begin like a language, as `/ml/predict` does, so this needs more evidence. */
  readonly #routeWithoutLanguage = languageRemover(3);
  #givesRawPaths = false;
  #lastRaw = { text: '', reported: '' };

  constructor(options: NameOptions, explores: boolean) {
    // `stratify: byRoute`, without the call, passes each trace here.
    if (Object.hasOwn(Object(options) as object, 'spans'))
      throw new TypeError(`write ${explores ? 'autoStrata' : 'byRoute'}(), with the parentheses`);
    this.#names = new NameTable(resolveOptions(NAME_OPTIONS, options).exportLearnedNames);
    this.#explores = explores;
    this.#check = explores ? undefined : new RouteCheck();
  }

  nameOf(trace: Trace, budget: number): Name {
    this.#learner.budget = budget;
    const given = this.operations.given(trace);
    if (given) this.#check?.add(true, trace.root.attributes);
    let span = given ? undefined : routedSpan(trace);
    if (!span) return this.#name(trace, given || this.#withoutRoute(trace));

    let route = this.#routeOf(span, trace);
    // A wildcard may hand requests to a framework with routes of its own.
    if (route.hasWildcard) route = this.#routeOf((span = routedServerSpan(trace) ?? span), trace);
    const method = methodOf(span.attributes);
    const operation =
      method === 'POST' || route.mayBeGraphql
        ? this.operations.graphql(trace) || this.#tool(trace)
        : '';
    this.#check?.add(operation !== '' || !catchesAll(route, trace), trace.root.attributes);
    const beyond = this.#explores && route.mount ? this.#beyond(route.mount, trace) : '';
    if (!beyond && !operation) return this.#usualName(trace, route, method);
    return this.#name(trace, this.#join(beyond || this.#join(method, route.marked), operation));
  }

  #name(trace: Trace, marked: string): Name {
    return this.#names.of(this.#join(this.#service(trace), marked), this.#learner.budget);
  }

  #usualName(trace: Trace, route: Route, method: string): Name {
    const service = this.#service(trace);
    if (service !== route.service) {
      route.service = service;
      route.byMethod.clear();
    }
    const known = route.byMethod.get(method);
    if (known) known.uses++;
    const name = known ?? this.#name(trace, this.#join(method, route.marked));
    if (!known && route.byMethod.size < MAX_METHODS) route.byMethod.set(method, name);
    return name;
  }

  #routeOf(span: ReadableSpan, trace: Trace): Route {
    const reported = routeOf(span);
    return this.#routes.get(reported) ?? this.#readRoute(reported, trace);
  }

  #readRoute(reported: string, trace: Trace): Route {
    const isTemplate = hasParameter(reported) || isFromRouter(trace, reported);
    const [marked, isSettled] = isTemplate
      ? [reported, true]
      : this.#readLiteral(this.#pageOf(reported), trace);
    const route = {
      marked,
      mount: marked === reported ? mountOf(reported) : undefined,
      hasWildcard: reported.includes('*'),
      isCatchAll: /^[/{]*\*/.test(reported),
      mayBeGraphql: reported.includes('ql'),
      service: '',
      byMethod: new Map<string, Name>(),
    };
    if (this.#routes.size >= MAX_ROUTES) this.#routes.clear();
    if (isSettled && reported.length <= MAX_ROUTE_LENGTH) this.#routes.set(reported, route);
    return route;
  }

  #pageOf(route: string): string {
    if (!this.#explores || !route.startsWith('/')) return route;
    return `/${this.#routeWithoutLanguage(route.slice(1).split('/')).join('/')}`;
  }

  /**
   * A route without parameters may be a raw path, so it goes through the learner until it has
   * settled. It is hidden if it may hold a value, and all are once the application has given raw paths.
   */
  #readLiteral(reported: string, trace: Trace): [marked: string, isSettled: boolean] {
    const request = requestOf(trace);
    const mayHaveValue =
      request !== undefined && reported !== '/' && (this.#givesRawPaths || !isStatic(reported));
    if (!mayHaveValue && !this.#explores) return [reported, true];
    // What scanners ask for must not use up the names of true routes.
    const source = request && ANSWERS_TO_ANY_PATH.has(statusOf(request)) ? 'scan' : 'route';
    const { text, isSettled = false } = this.#learner.name(source, reported);
    if (text === reported) return [mayHaveValue ? hide(text) : text, isSettled];

    // A true route may look like an ID, but two that differ only in their IDs are raw paths.
    if (mayHaveValue && !this.#givesRawPaths) {
      this.#givesRawPaths = text === this.#lastRaw.text && reported !== this.#lastRaw.reported;
      this.#lastRaw = { text, reported };
      if (this.#givesRawPaths) this.#routes.clear();
    }
    return [hide(text), false];
  }

  #withoutRoute(trace: Trace): string {
    const { root, spans } = trace;
    const { operations } = this;
    if (root.kind === SpanKind.CLIENT) return operations.learn('call', root.name);
    let name = operations.entry(root) || operations.graphql(trace);
    if (!name && root.kind === SpanKind.SERVER)
      spans.some((span) => (name = operations.entry(span)));
    const request = this.#explores ? requestOf(trace) : undefined;
    const isRequest = request !== undefined || isHttp(root.attributes);
    if (isRequest) this.#check?.add(name !== '', root.attributes);
    if (name) return this.#explores ? this.#join(name, operations.event(trace)) : name;

    const tool = this.#tool(trace);
    if (isRequest)
      return this.#join((request && this.#byPath(NO_MOUNT, request)) || UNMATCHED, tool);
    if (tool && root.attributes['gen_ai.tool.name']) return tool;
    return this.#join(operations.learn('span', root.name), tool);
  }

  #tool(trace: Trace): string {
    return this.#explores ? this.operations.tool(trace) : '';
  }

  /** The name of a request whose path goes on after its route, or else ''. */
  #beyond(mount: Mount, trace: Trace): string {
    const request = requestOf(trace);
    if (!request || !mayGoBeyond(mount, targetOf(request))) return '';
    // A catch-all's name would hide that these requests matched nothing.
    return this.#byPath(mount, request) || (mount.prefix ? '' : UNMATCHED);
  }

  /** It returns '' if the path adds nothing to the mount, or cannot be trusted. */
  #byPath(mount: Mount, request: Attributes): string {
    const { prefix } = mount;
    const rest = restOf(mount, splitPath(targetOf(request)));
    const method = methodOf(request);
    // There is a CORS preflight for every endpoint, and naming them would double the names.
    if (method === 'OPTIONS' || (rest.length === 0 && prefix)) return '';
    const segments = readSegments(prefix ? rest : this.#withoutLanguage(rest));
    const template = ANSWERS_TO_ANY_PATH.has(statusOf(request))
      ? this.#learner.find(prefix, segments)
      : this.#learner.path(prefix, segments);
    if (!template) return '';
    return this.#join(method, template === '/' ? template : prefix + hide(template));
  }
}

/** Express 5 reports a catch-all as `/`, whatever the path. */
function catchesAll({ isCatchAll, marked }: Route, { root }: Trace): boolean {
  return isCatchAll || (marked === '/' && /^\/[^?]/.test(targetOf(root.attributes)));
}
