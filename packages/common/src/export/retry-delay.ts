import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Signal } from './rules.ts';

const RESPONSES = 'http.client.response.finish';
const RETRY_INFO = '/google.rpc.RetryInfo';

/**
 * The stock HTTP exporters leave `Retry-After` out of their errors, so this reads it from Node's
 * reports of responses. The function that it returns stops that, and gives the last delay seen.
 */
export function watchRetryAfter(signal: Signal): () => number | undefined {
  let delayMillis: number | undefined;
  const listener = (message: unknown): void => {
    const { request, response } = message as { request: ClientRequest; response: IncomingMessage };
    if (isExport(request, signal)) delayMillis = retryAfterMillis(response.headers['retry-after']);
  };
  subscribe(RESPONSES, listener);
  return () => {
    unsubscribe(RESPONSES, listener);
    return delayMillis;
  };
}

export function retryAfterMillis(header = ''): number | undefined {
  const millis = /^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return millis > 0 ? millis : undefined;
}

function isExport(request: ClientRequest, signal: Signal): boolean {
  const named = /\/v[12]\/(traces|spans|metrics|logs)(\?|$)/.exec(request.path)?.[1];
  if (named) return request.method === 'POST' && signal === (named === 'spans' ? 'traces' : named);
  return isFromOtlpExporter(request);
}

export function isFromOtlpExporter(request: ClientRequest): boolean {
  return String(request.getHeader('user-agent')).includes('OTel-OTLP-Exporter');
}

/** The delay in the `RetryInfo` of a gRPC error's `google.rpc.Status`, if it has one. */
export function grpcRetryDelay(error: unknown): number | undefined {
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

/** The values of one field of a protobuf message that has only varints and delimited fields. */
function fields(message: unknown, wanted: number): (number | Buffer)[] {
  if (!Buffer.isBuffer(message)) return [];
  const values: (number | Buffer)[] = [];
  let position = 0;
  const varint = (): number => {
    const byte = message.readUInt8(position++);
    return byte < 128 ? byte : byte - 128 + 128 * varint();
  };
  while (position < message.length) {
    const [tag, number] = [varint(), varint()];
    const value = tag % 8 === 2 ? message.subarray(position, (position += number)) : number;
    if (tag >> 3 === wanted) values.push(value);
  }
  return values;
}
