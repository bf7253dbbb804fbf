import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import { withoutSecretFields } from '../secrets.ts';
import { messageOf, ownMessage, toError } from '../warnings.ts';
import { fields } from '../protobuf.ts';
import { verdictIn, type ReceiverResponse } from './response.ts';

export interface ExportFailure {
  /**
   * `unreachable` is a `transient` failure in which the receiver cannot have seen the batch.
   * `too_large` says that it has stored none of it. Of a batch that is `rejected` it may have some.
   */
  readonly kind: 'unreachable' | 'transient' | 'threw' | 'too_large' | 'rejected';
  readonly error: Error;
  /** The pause that the receiver asked for. */
  readonly delayMillis?: number;
  /** How many items it refused, if it said so. It does not say which. */
  readonly rejectedItems?: number;
}

// The statuses that the OTLP specification says to retry. It retries gRPC's 8 only with a delay.
export const RETRYABLE_HTTP: readonly number[] = [429, 502, 503, 504];
const RETRYABLE_GRPC = [1, 4, 10, 11, 14, 15];
const GRPC_RESOURCE_EXHAUSTED = 8;
const GRPC_OUT_OF_RANGE = 11;
const GRPC_UNIMPLEMENTED = 12;
const RETRY_INFO = '/google.rpc.RetryInfo';

const NO_CONNECTION =
  /\b(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(NET|HOST)UNREACH|Name resolution failed)\b/;
const BROKEN_CONNECTION = /\b(ECONNRESET|EPIPE|ETIMEDOUT|RST_STREAM)\b|^fetch failed|timeout/i;
const MESSAGE_TOO_LARGE = /\bmessage\b.{0,40}(larger than|too large|exceeds)/i;
/**
 * How a server refuses a request that it has not read. The Collector's 400 quotes Go's HTTP server.
 * Other words about size may mean one item, while the rest of the batch was stored, as in Loki.
 */
const UNREAD: Record<number, RegExp> = {
  413: /^/,
  400: /\brequest (body|entity) too large/i,
  [GRPC_RESOURCE_EXHAUSTED]: MESSAGE_TOO_LARGE,
  [GRPC_OUT_OF_RANGE]: MESSAGE_TOO_LARGE,
};
/** Zipkin's exporter has the status only in its message. */
const ZIPKIN_STATUS = /status code from zipkin: (\d+)/;
const MAX_QUOTE_LENGTH = 300;
/** The name of the error for a receiver that does not take a signal. */
const UNSUPPORTED = 'UnsupportedSignalError';

/** What an exporter's result means, with the response that led to it. Undefined if all arrived. */
export function failureOf(
  result: ExportResult | undefined,
  { headers = {}, body = Buffer.alloc(0) }: ReceiverResponse = {},
): ExportFailure | undefined {
  if (result?.code !== ExportResultCode.SUCCESS)
    return classify(result?.error, false, retryAfterMillis(headers['retry-after']));
  // No exporter asks for a compressed body, so none can read it.
  const isCompressed = (headers['content-encoding'] ?? 'identity') !== 'identity';
  if (isCompressed && !headers['content-type']?.includes('html')) return undefined;
  const verdict = verdictIn(body);
  if (!verdict) {
    const page = quote(Buffer.from(body).toString(), 80);
    const error = new Error(`the answer is not OTLP, so check the endpoint${page}`);
    return { kind: 'rejected', error };
  }
  const { rejected, message } = verdict;
  if (rejected <= 0) return undefined;
  const error = new Error(`the receiver rejected ${rejected} of a batch${quote(message)}`);
  return { kind: 'rejected', error, rejectedItems: rejected };
}

/**
 * Says what an exporter's error means. One that is not recognized counts as `transient`, which loses
 * nothing in an outage.
 */
export function classify(cause: unknown, thrown: boolean, httpDelay?: number): ExportFailure {
  const original = toError(cause ?? new Error('the exporter reported a failure'));
  const error = withoutSecretFields(
    original.message ? original : new Error(ownMessage(original), { cause }),
  );
  // OTLP exporters put the HTTP or gRPC status in `code`, and an HTTP answer's body in `data`.
  const { code, data } = Object(cause) as { code?: unknown; data?: unknown };
  const body = typeof data === 'string' ? data : '';
  const text = `${ownMessage(original)} ${body}`;
  const delayMillis = grpcRetryDelay(cause) ?? httpDelay;
  const transient: ExportFailure = { kind: 'transient', error, delayMillis };

  const status = typeof code === 'number' && !(cause instanceof DOMException) ? code : zipkin(text);
  // gRPC reports a stream that a proxy has reset as an internal error.
  const retryable =
    status === undefined ||
    [...RETRYABLE_HTTP, ...RETRYABLE_GRPC].includes(status) ||
    text.includes('RST_STREAM');
  if (retryable && NO_CONNECTION.test(text)) return { kind: 'unreachable', error };
  if (status === undefined)
    return thrown && !BROKEN_CONNECTION.test(text) ? { kind: 'threw', error } : transient;
  if (status === GRPC_RESOURCE_EXHAUSTED && delayMillis !== undefined) return transient;
  if (UNREAD[status]?.test(text)) return { kind: 'too_large', error };
  if (retryable) return transient;
  const said = messageOf(error) + quote(body);
  const message = said.startsWith(`status ${status}`) ? said : `status ${status}, ${said}`;
  const refusal = new Error(message, { cause: error });
  if (status === 404 || status === GRPC_UNIMPLEMENTED) refusal.name = UNSUPPORTED;
  return { kind: 'rejected', error: refusal };
}

/** Whether the error says that the receiver has no place for the signal at all. */
export function isUnsupported(error: unknown): boolean {
  return (error as Error | undefined)?.name === UNSUPPORTED;
}

function quote(text: string, maxLength = MAX_QUOTE_LENGTH): string {
  return text ? `: ${messageOf(text).slice(0, maxLength)}` : '';
}

/** OTLP's list of statuses does not bind Zipkin, so all of its server errors may pass. */
function zipkin(text: string): number | undefined {
  const status = Number(ZIPKIN_STATUS.exec(text)?.[1]);
  return status < 500 ? status : undefined;
}

function retryAfterMillis(header = ''): number | undefined {
  const millis = /^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return millis > 0 ? millis : undefined;
}

/** The delay in the `RetryInfo` of a gRPC error's `google.rpc.Status`, if it has one. */
function grpcRetryDelay(error: unknown): number | undefined {
  try {
    const { metadata } = error as { metadata?: { get(key: string): unknown[] } };
    const status = metadata?.get('grpc-status-details-bin')[0];
    for (const detail of fields(status, 3)) {
      if (!String(fields(detail, 1)[0]).endsWith(RETRY_INFO)) continue;
      const [duration] = fields(fields(detail, 2)[0], 1);
      const [seconds = 0, nanos = 0] = [fields(duration, 1)[0], fields(duration, 2)[0]];
      return 1000 * Number(seconds) + Number(nanos) / 1e6 || 0;
    }
  } catch {
    // Another exporter's `metadata` may be anything.
  }
  return undefined;
}
