import { SpanKind, trace, type SpanContext } from '@opentelemetry/api';
import { serves } from '../policy/failure-kind.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Request } from '../trace/request.ts';
import { createTags } from './tags.ts';

/** How many server spans without a route are remembered, or up to twice that. */
const MAX_WITHOUT_ROUTE = 1000;

interface WithoutRoute {
  readonly request: Request;
  readonly scope: ReadableSpan['instrumentationScope'];
}

/** Says which request a span belongs to. */
export class RequestFinder {
  readonly #requests = createTags<Request>();
  /** By span ID, the latest HTTP server spans that ended without a route. */
  #recent = new Map<string, WithoutRoute>();
  #older = new Map<string, WithoutRoute>();

  /** The request of a span that has started. */
  of(span: SpanContext): Request | undefined {
    return this.#requests.get(span);
  }

  assign(span: SpanContext, request: Request): void {
    this.#requests.set(span, request);
  }

  /** The request that a span continues as it starts, unless it begins one. */
  continuedBy(span: ReadableSpan, { traceId }: SpanContext): Request | undefined {
    const { parentSpanContext: parent, kind } = span;
    if (!parent) return undefined;
    if (!parent.isRemote) {
      const request =
        this.of(parent) ?? this.#activeAs(traceId, ({ spanId }) => spanId === parent.spanId);
      return serves(span) && request && isOver(request) ? undefined : request;
    }
    if (kind !== SpanKind.SERVER) return undefined;
    const before = this.#recent.get(parent.spanId) ?? this.#older.get(parent.spanId);
    if (before?.request.root.traceId === traceId && before.scope === span.instrumentationScope)
      return isOver(before.request) ? undefined : before.request;
    // A framework that reads `traceparent` again makes its server span a sibling of the HTTP server's.
    return this.#activeAs(traceId, (active) => this.of(active)?.callerSpanId === parent.spanId);
  }

  /**
   * Notes a server span that has ended. Next.js ends one without a route after its middleware, and
   * passes that span's ID to the route's span in a header, as if to another process.
   */
  serverEnded(request: Request, span: ReadableSpan, { spanId }: SpanContext): void {
    if (!lacksRoute(span)) return;
    if (this.#recent.size >= MAX_WITHOUT_ROUTE)
      [this.#recent, this.#older] = [new Map<string, WithoutRoute>(), this.#recent];
    this.#recent.set(spanId, { request, scope: span.instrumentationScope });
  }

  /** The request of the active span, if that is open, is in this trace and passes the test. */
  #activeAs(traceId: string, test: (active: SpanContext) => boolean): Request | undefined {
    const active = trace.getActiveSpan();
    const context = active?.isRecording() ? active.spanContext() : undefined;
    return context?.traceId === traceId && test(context) ? this.of(context) : undefined;
  }
}

/** Whether a server span could have had a route, and has none. */
export function lacksRoute({ attributes }: ReadableSpan): boolean {
  return attributes['http.route'] === undefined && attributes['rpc.method'] === undefined;
}

function isOver(request: Request): boolean {
  return request.rootEnded && (request.claim !== undefined || !request.list);
}
