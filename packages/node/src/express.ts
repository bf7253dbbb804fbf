// Express 5 is built on the `router` package, and upstream has an instrumentation for each, so every
// layer gets two spans. This is the one place that knows their private parts. If those change, the
// copies come back and nothing else happens.
import { SpanStatusCode, type Span } from '@opentelemetry/api';
import { messageOf } from '@otel-reservoir/common';
import { list } from './settings/environment.ts';

type Next = (error?: unknown) => unknown;
type HandleRequest = (
  this: Layer,
  request: { route?: object },
  response: unknown,
  next: Next,
) => unknown;

interface Layer {
  /** The Express instrumentation marks the handlers that it has wrapped. */
  readonly handle: { readonly __wrapped?: boolean };
  readonly route?: object;
}

interface Instrumentation {
  readonly instrumentationName: string;
  getConfig(): object;
  setConfig(config: object): void;
  _requestHandlerPatcher?: (original: HandleRequest) => HandleRequest;
}

/**
 * Has the `router` instrumentation pass over the layers that the one for Express traces. It keeps
 * the rest: error handlers, and all layers of an application that has no Express.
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
  /** The layer that is about to get its Express span. */
  let starting: { span?: Span } = {};
  const requestHook = (span: Span): void => void (starting.span ??= span);
  express.setConfig({ ...express.getConfig(), requestHook });

  router._requestHandlerPatcher = (original) => {
    const traced = patcher(original);
    return function (request, response, next) {
      if (!this.handle.__wrapped) {
        // Only the layers within a route have a method.
        const isCovered = 'method' in this && routes.has(request.route!);
        return (isCovered ? original : traced).call(this, request, response, next);
      }
      if (this.route) {
        routes.add(this.route);
        return original.call(this, request, response, next);
      }
      // A middleware's rejected promise goes straight to `next`, unseen by its Express span.
      const layer: typeof starting = (starting = {});
      let hasReturned = false;
      original.call(this, request, response, (error) => {
        if (error && hasReturned && layer.span?.isRecording()) fail(layer.span, error);
        return next(error);
      });
      hasReturned = true;
      return undefined;
    };
  };
}

function fail(span: Span, error: unknown): void {
  span.recordException(error instanceof Error ? error : messageOf(error));
  span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(error) });
}
