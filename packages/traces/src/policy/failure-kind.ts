import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { placeOfThrow } from '@otel-reservoir/common';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { hide } from './name-table.ts';
import { join, text } from './names.ts';
import { statusOf } from './reported-route.ts';
import type { ObservedTrace } from './types.ts';

/** These types say only that something went wrong. */
const VAGUE = new Set(['', 'Error', '_OTHER']);
/** Only these are named from a log, because the application may keep its logs to itself. */
const BUILT_IN = /^(Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error$/;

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

/** Whether a request that did not fail was turned down, with a 4xx or an RPC status other than OK. */
export function isRefusal(span: ReadableSpan): boolean {
  if (span.kind !== SpanKind.SERVER) return false;
  const status = statusOf(span.attributes);
  return status ? status >= 400 && status < 500 : !['', '0', 'OK'].includes(codeOf(span));
}

/**
 * All that is known of what went wrong, from any span and from the log: the status code of `entry`,
 * the types and codes of the failures, and where they were thrown, as in `502 ECONNRESET` or
 * `TypeError` and a place. `learn` clears a type of IDs. Messages are never used.
 */
export function kindOf(
  trace: ObservedTrace,
  entry: ReadableSpan | undefined,
  learn: (type: string) => string,
): string {
  const { root, spans, loggedError = '' } = trace;
  const [types, places] = [new Set<string>(), new Set<string>()];
  for (const span of [root, ...spans]) {
    const thrown = span.events.findLast(({ name }) => name === 'exception')?.attributes;
    if (!thrown && !isFailure(span, span === root)) continue;
    types.add(text(span.attributes['error.type'])).add(text(thrown?.['exception.type']));
    types.add(codeOf(span));
    places.add(placeOfThrow(thrown?.['exception.stacktrace'], thrown?.['exception.message']));
  }
  const [logged = '', loggedPlace = ''] = loggedError.split(' at ');
  const isPrivate = !types.has(logged) && !BUILT_IN.test(logged);
  const status = entry ? codeOf(entry) : '';
  types.add(logged).delete(status);

  const specific = [...types].filter((type) => !VAGUE.has(type)).sort();
  const names = specific.map((type) =>
    type === logged && isPrivate ? hide(learn(type)) : learn(type),
  );
  const cause = names.join(' ') || (types.has('Error') ? 'Error' : '');
  const place = [...places.add(loggedPlace)].sort().reduce(join);
  // A 500 or a 200 adds nothing to a cause, unless the cause is a status code too.
  const isImplied = /^(500|2\d\d)$/.test(status) && /^\D/.test(cause);
  return join(join(isImplied ? '' : learn(status), cause), place && `at ${hide(place)}`);
}

export function serves({ kind }: ReadableSpan): boolean {
  return kind === SpanKind.SERVER || kind === SpanKind.CONSUMER;
}

function codeOf({ attributes }: ReadableSpan): string {
  return text(
    attributes['rpc.response.status_code'] ??
      attributes['rpc.grpc.status_code'] ??
      attributes['rpc.jsonrpc.error_code'] ??
      attributes['http.response.status_code'] ??
      attributes['http.status_code'] ??
      attributes['db.response.status_code'],
  );
}
