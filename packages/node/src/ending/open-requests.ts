import { context, diag, SpanKind, SpanStatusCode, trace, type Span } from '@opentelemetry/api';
import { getRPCMetadata } from '@opentelemetry/core';
import { toError } from '@otel-reservoir/common';
import { PROCESSORS, type TraceEnding } from '@otel-reservoir/traces/internal';
import { stripIfHooked } from './end-hooks.ts';

type OpenSpan = ReturnType<TraceEnding['openSpans']>[number] & Span;

/** For each processor, what stops the watch on the latest request that threw. */
const watches = new WeakMap<TraceEnding, () => void>();

/**
 * Records an uncaught exception on the request that threw it, and keeps that request ahead of all
 * others. The application may have a handler and live on, so no span is ended here.
 */
export function noteException(thrown: unknown): void {
  const error = toError(thrown);
  nameActiveRoute();
  for (const link of PROCESSORS.all()) {
    const traceId = activeTrace() ?? endedWith(link, error) ?? unwoundBy(link, error);
    if (traceId === undefined) continue;
    link.favour(traceId);
    const open = link.openSpans(traceId) as OpenSpan[];
    const thrower = open.find((span) => span === trace.getActiveSpan()) ?? open.at(-1);
    for (const span of new Set([open[0], thrower])) span?.recordException(error);
    // The application's handler may shut the SDK down before it exits.
    const onStopping = (): void => endSpans(link.openSpans(traceId), 'uncaught exception');
    watches.get(link)?.();
    watches.set(link, link.subscribe({ onStopping }));
  }
}

/** Ends and marks every open span. The request that is active is kept ahead of all others. */
export function endOpenSpans(link: TraceEnding, exitCode: number): void {
  const traceId = activeTrace();
  if (traceId !== undefined) link.favour(traceId);
  nameActiveRoute();
  endSpans(link.openSpans(), exitCode ? `the process exited with code ${exitCode}` : undefined);
}

/** Does the same before a last shutdown, during which the application still runs. */
export function abandonRequests(): void {
  for (const link of PROCESSORS.all()) {
    // The SDK would complain of every request that goes on to use its spans.
    if (link.openSpans().length > 0) diag.disable();
    endOpenSpans(link, 0);
  }
}

function endSpans(spans: ReturnType<TraceEnding['openSpans']>, failure: string | undefined): void {
  for (const span of (spans as OpenSpan[]).reverse()) {
    stripIfHooked(span);
    span.setAttribute('sampling.unfinished', true);
    if (failure && span.status.code !== SpanStatusCode.ERROR)
      span.setStatus({ code: SpanStatusCode.ERROR, message: failure });
    span.end();
  }
}

function activeTrace(): string | undefined {
  return trace.getActiveSpan()?.spanContext().traceId;
}

/** An exception leaves its context if it passes code that records it, ends the span and rethrows. */
function endedWith(link: TraceEnding, { message, stack }: Error): string | undefined {
  const recordedIt = ({ name, attributes = {} }: OpenSpan['events'][number]): boolean =>
    name === 'exception' &&
    (attributes['exception.stacktrace'] === stack || attributes['exception.message'] === message);
  const span = link.justEnded().findLast(({ events }) => events.some(recordedIt));
  return span?.spanContext().traceId;
}

/** It also does if it is thrown straight out of the callback of the newest span. */
function unwoundBy(link: TraceEnding, { stack }: Error): string | undefined {
  if (!stack?.includes('startActiveSpan')) return undefined;
  return link.openSpans().at(-1)?.spanContext().traceId;
}

/** HTTP instrumentation would do this when the response ends. */
function nameActiveRoute(): void {
  const { route, span } = getRPCMetadata(context.active()) ?? {};
  const server = span as OpenSpan | undefined;
  if (!route || !server?.isRecording() || server.kind !== SpanKind.SERVER) return;
  if (server.attributes['http.route'] !== undefined) return;
  server.setAttribute('http.route', route).updateName(`${server.name} ${route}`);
}
