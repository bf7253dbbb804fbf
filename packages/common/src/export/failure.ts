import { hideHeaders, withoutHeaders } from '../headers.ts';
import { messageOf, toError } from '../warnings.ts';
import { grpcRetryDelay } from './retry-delay.ts';

export interface ExportFailure {
  /** `unreachable` is a `transient` failure in which the receiver cannot have seen the batch. */
  readonly kind: 'unreachable' | 'transient' | 'threw' | 'too_large' | 'rejected';
  readonly error: Error;
  /** The pause that the receiver asked for. */
  readonly delayMillis?: number;
}

// The statuses that the OTLP specification says to retry. It retries gRPC's 8 only with a delay.
const RETRYABLE_HTTP = [429, 502, 503, 504];
const RETRYABLE_GRPC = [1, 4, 10, 11, 14, 15];
const GRPC_RESOURCE_EXHAUSTED = 8;
const GRPC_OUT_OF_RANGE = 11;

const NO_CONNECTION =
  /\b(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(NET|HOST)UNREACH|Name resolution failed)\b/;
const BROKEN_CONNECTION = /\b(ECONNRESET|EPIPE|ETIMEDOUT|RST_STREAM)\b|^fetch failed|timeout/i;
const ABOUT_SIZE =
  /too[ _](large|big|long)|larger than|exceed.{0,40}(size|length|bytes)|(size|length).{0,40}exceed/i;
/** A limit on bytes per second is about size in its words only. */
const ABOUT_RATE = /\brate(\b|_|limit)|quota|throttl/i;
/** Zipkin's exporter has the status only in its message. */
const ZIPKIN_STATUS = /status code from zipkin: (\d+)/;
const MAX_BODY_LENGTH = 300;

/**
 * Says what an exporter's error means. One that is not recognized counts as `transient`, which loses
 * nothing in an outage.
 */
export function classify(cause: unknown, thrown: boolean, httpDelay?: number): ExportFailure {
  const original = withoutHeaders(toError(cause ?? new Error('the exporter reported a failure')));
  const error = original.message ? original : new Error(messageOf(original), { cause });
  // OTLP exporters put the HTTP or gRPC status in `code`, and an HTTP answer's body in `data`.
  const { code, data } = Object(cause) as { code?: unknown; data?: unknown };
  const body =
    typeof data === 'string' && data ? `: ${hideHeaders(data).slice(0, MAX_BODY_LENGTH)}` : '';
  const text = messageOf(error) + body;
  const delayMillis = grpcRetryDelay(cause) ?? httpDelay;
  const transient: ExportFailure = { kind: 'transient', error, delayMillis };
  if (NO_CONNECTION.test(text)) return { kind: 'unreachable', error };

  const status = typeof code === 'number' && !(cause instanceof DOMException) ? code : zipkin(text);
  if (status === undefined)
    return thrown && !BROKEN_CONNECTION.test(text) ? { kind: 'threw', error } : transient;
  if (status === GRPC_RESOURCE_EXHAUSTED && delayMillis !== undefined) return transient;
  // gRPC reports a stream that a proxy has reset as an internal error.
  const retryable =
    [...RETRYABLE_HTTP, ...RETRYABLE_GRPC].includes(status) || text.includes('RST_STREAM');
  const saysTooLarge = (!retryable || status === GRPC_OUT_OF_RANGE) && ABOUT_SIZE.test(text);
  if (status === 413 || (saysTooLarge && !ABOUT_RATE.test(text)))
    return { kind: 'too_large', error };
  if (retryable) return transient;
  const message = text.startsWith(`status ${status}`) ? text : `status ${status}, ${text}`;
  return { kind: 'rejected', error: new Error(message, { cause: error }) };
}

/** OTLP's list of statuses does not bind Zipkin, so all of its server errors may pass. */
function zipkin(text: string): number | undefined {
  const status = Number(ZIPKIN_STATUS.exec(text)?.[1]);
  return status < 500 ? status : undefined;
}
