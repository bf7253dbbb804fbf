// Express 5 is built on the `router` package, and upstream has an instrumentation for each, so every
// layer gets two spans. This is the one place that knows their private parts. If those change, the
// copies come back and nothing else happens.
import { SpanStatusCode, type Exception, type Span } from '@opentelemetry/api';
import { messageOf } from '@otel-reservoir/common';
import { list } from './settings/environment.ts';

type Next = (error?: unknown) => unknown;
type HandleRequest = (
  this: Layer,
  request: { route?: Route },
  response: unknown,
  next: Next,
) => unknown;

interface Layer {
  /** The Express instrumentation marks the handlers that it has wrapped. */
  readonly handle: { readonly __wrapped?: boolean; readonly length: number };
  readonly route?: Route;
}

interface Route {
  readonly stack: readonly Layer[];
}

type LayerSpan = Span & { readonly events?: readonly { readonly name: string }[] };

interface Instrumentation {
  readonly instrumentationName: string;
  getConfig(): object;
  setConfig(config: object): void;
  _requestHandlerPatcher?: (original: HandleRequest) => HandleRequest;
}

/**
 * Has the `router` instrumentation pass over the layers that the one for Express traces. It keeps
 * the rest: error handlers, all layers of an application that has no Express, and a layer whose
 * error the Express span has missed.
 */
export function traceExpressOnce(instrumentations: readonly Instrumentation[]): void {
  const [express, router] = ['express', 'router'].map((name) =>
    instrumentations.find(
      (one) => one.instrumentationName === `@opentelemetry/instrumentation-${name}`,
    ),
  );
  const patcher = router?._requestHandlerPatcher?.bind(router);
  const isNamed = list(process.env.OTEL_NODE_ENABLED_INSTRUMENTATIONS ?? '').includes('router');
  if (!express || !router || !patcher || isNamed) return;

  /** Each of these has one Express span for all its handlers. */
  const routes = new WeakSet<object>();
  /** Each request's last error, so that only the first layer that it leaves records it. */
  const errors = new WeakMap<object, unknown>();
  /** The layer that is about to get its Express span. */
  let starting: { span?: LayerSpan } = {};
  const requestHook = (span: Span): void => void (starting.span ??= span);
  express.setConfig({ ...express.getConfig(), requestHook });

  router._requestHandlerPatcher = (original) => {
    const traced = patcher(original);
    return function (request, response, next) {
      // Only the layers within a route have a method.
      const isInRoute = 'method' in this && routes.has(request.route!);
      if (!this.handle.__wrapped && !isInRoute) return traced.call(this, request, response, next);
      if (this.route) routes.add(this.route);
      const layer: typeof starting = (starting = {});
      return original.call(this, request, response, (error) => {
        const isNew =
          error && error !== 'route' && error !== 'router' && errors.get(request) !== error;
        // Without an error handler of its own, a route passes the error on to its Express span.
        if (!isNew || (isInRoute && !request.route!.stack.some(handlesErrors))) return next(error);
        errors.set(request, error);
        if (record(layer.span, error)) return next(error);
        return patcher((_, __, pass) => pass(error)).call(this, request, response, next);
      });
    };
  };
}

function handlesErrors({ handle }: Layer): boolean {
  return handle.length === 4;
}

/**
 * Returns whether the error is now on this Express span. Upstream misses a rejected promise, and
 * writes an object that is no `Error` as `[object Object]`.
 */
function record(span: LayerSpan | undefined, error: unknown): boolean {
  const isReadable = error instanceof Error || typeof error !== 'object';
  if (isReadable && span?.events?.some(({ name }) => name === 'exception')) return true;
  if (!span?.isRecording()) return false;
  span.recordException(error as Exception);
  span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(error) });
  return true;
}
