import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { join, text } from './names.ts';
import type { ObservedTrace } from './types.ts';

/** A span failed if it has the error status, or is a root or consumer that threw and has none. */
export function isFailure(span: ReadableSpan, isRoot: boolean): boolean {
  const { status, kind } = span;
  if (status.code !== SpanStatusCode.UNSET) return status.code === SpanStatusCode.ERROR;
  return (isRoot || kind === SpanKind.CONSUMER) && hasException(span);
}

export function hasException({ events }: ReadableSpan): boolean {
  return events.some(({ name }) => name === 'exception');
}

/**
 * The span that shows that the request itself failed: its root, or a call or message that was
 * served within it. Work that outlives a request has a root too, but that is an inner span.
 */
export function failedEntry({ root, spans }: ObservedTrace): ReadableSpan | undefined {
  const parent = root.parentSpanContext;
  if ((!parent || parent.isRemote || serves(root)) && isFailure(root, true)) return root;
  return spans.findLast((span) => serves(span) && isFailure(span, false));
}

/**
 * What a failed request failed of: `TypeError`, `503`, or '' if nothing says. Frameworks record the
 * exception on an inner span or in a log, and leave the server span only a status code.
 */
export function kindOfFailure(trace: ObservedTrace, entry: ReadableSpan): string {
  const type = typeOf(entry);
  if (type) return type;
  const [code, cause] = [codeOf(entry), causeOf(trace)];
  return cause && code === '500' ? cause : join(code, cause);
}

/** What went wrong within a request that did not fail. */
export function kindOfHandled(trace: ObservedTrace): string {
  return causeOf(trace) || lastOfFailures(trace, codeOf);
}

function serves({ kind }: ReadableSpan): boolean {
  return kind === SpanKind.SERVER || kind === SpanKind.CONSUMER;
}

function causeOf(trace: ObservedTrace): string {
  return lastOfFailures(trace, typeOf) || (trace.loggedError ?? '');
}

/** An exception that nothing catches ends the last spans to fail, so the search runs backwards. */
function lastOfFailures(trace: ObservedTrace, read: (span: ReadableSpan) => string): string {
  const { root, spans, hasError } = trace;
  const last = hasError && spans.findLast((span) => isFailure(span, span === root) && read(span));
  return last ? read(last) : '';
}

/** An `error.type` that only repeats the status code, or is `_OTHER`, says less than an exception. */
function typeOf({ attributes, events }: ReadableSpan): string {
  const type = text(attributes['error.type']);
  if (!/^(\d*|_OTHER)$/.test(type)) return type;
  return text(events.findLast(({ name }) => name === 'exception')?.attributes?.['exception.type']);
}

function codeOf({ attributes }: ReadableSpan): string {
  return text(
    attributes['rpc.response.status_code'] ??
      attributes['rpc.grpc.status_code'] ??
      attributes['http.response.status_code'] ??
      attributes['http.status_code'] ??
      attributes['db.response.status_code'] ??
      attributes['error.type'],
  );
}
