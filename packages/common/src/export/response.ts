// The stock exporters call every 2xx a success, and leave `Retry-After` out of their errors. So we
// read the response beside them. An exporter reports in the very turn in which its response ends,
// which tells whose response it was, through any wrapper and however many exports are on their way.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { shared } from '../ending.ts';
import { keepSecretsOfHeaders, keepSecretsOfRequest } from '../secrets.ts';
import { messageOf } from '../warnings.ts';
import { fields } from '../protobuf.ts';

export interface ReceiverResponse {
  readonly headers?: IncomingHttpHeaders;
  readonly body?: Uint8Array;
}

/** The private fields of an OTLP exporter that lead to its responses, and to gRPC's headers. */
interface StockExporter {
  _delegate?: {
    _serializer?: { deserializeResponse(body: Uint8Array): unknown };
    _transport?: { _parameters?: { metadata?(): { getMap(): object } } };
  };
}

const RESPONSES = 'http.client.response.finish';
const TAPPED = new WeakSet<object>();

function thisTurn(): { response?: ReceiverResponse } {
  return shared('response', () => ({}));
}

/** Listens until the function that it returns is called, which gives the response of that turn. */
export function watchResponses(): () => ReceiverResponse | undefined {
  const listener = (message: unknown): void => {
    const { request, response } = message as { request: ClientRequest; response: IncomingMessage };
    const isOtlp = isFromOtlpExporter(request);
    if (!isOtlp && !request.path.includes('/v2/spans')) return;
    const chunks: Buffer[] = [];
    // To read the response of anything but an exporter could take its start from the application.
    if (isOtlp) response.on('data', (chunk: Buffer) => chunks.push(chunk));
    response.on('end', () => {
      keepSecretsOfRequest(request.getHeaders(), request.path);
      hear({ headers: response.headers, body: Buffer.concat(chunks) });
    });
  };
  subscribe(RESPONSES, listener);
  return () => (unsubscribe(RESPONSES, listener), thisTurn().response);
}

/**
 * Node does not report gRPC's responses, so this takes them as an OTLP exporter decodes them. Any
 * other exporter is left as it is, and is taken at its word.
 */
export function tapResponses<T extends object>(exporter: T): T {
  const { _delegate: delegate } = exporter as StockExporter;
  const serializer = delegate?._serializer;
  if (!serializer || TAPPED.has(delegate)) return exporter;
  TAPPED.add(delegate);
  delegate._serializer = {
    ...serializer,
    deserializeResponse(body) {
      hear({ ...thisTurn().response, body });
      // The exporter logs what this returns, so the receiver's own words must not reach it.
      const verdict = verdictIn(body);
      return verdict?.rejected || verdict?.message ? { partialSuccess: verdict } : {};
    },
  };
  keepSecretsOfHeaders(delegate._transport?._parameters?.metadata?.().getMap() ?? {});
  return exporter;
}

/**
 * How many items a response rejects, and why. Undefined if the body is not OTLP's.
 * Some receivers answer protobuf with JSON, and some answer with nothing.
 */
export function verdictIn(body: Uint8Array): { rejected: number; message: string } | undefined {
  for (const read of [fromJson, fromProtobuf]) {
    try {
      const [rejected, message = ''] = read(Buffer.from(body));
      return { rejected: Number(rejected) || 0, message: messageOf(message) };
    } catch {
      // It is not in this encoding.
    }
  }
  return undefined;
}

function fromJson(body: Buffer): unknown[] {
  const all = Object(JSON.parse(String(body).trim() || '{}')) as Record<string, object | null>;
  const entries = Object.entries(all.partialSuccess ?? all.partial_success ?? {});
  if (all.error) throw new Error('OTLP has no such field');
  // The name of the number differs from signal to signal.
  return ['rejected', 'error'].map(
    (start): unknown =>
      entries.find(([name, value]) => name.startsWith(start) && value && value !== '0')?.[1],
  );
}

function fromProtobuf(body: Buffer): unknown[] {
  const [partial] = fields(body, 1);
  return [fields(partial, 1)[0], fields(partial, 2)[0]];
}

export function isFromOtlpExporter(request: ClientRequest): boolean {
  return String(request.getHeader('user-agent')).includes('OTel-OTLP-Exporter');
}

function hear(response: ReceiverResponse): void {
  const turn = thisTurn();
  turn.response = response;
  // A tick that a microtask asks for runs once no promise has anything left to do.
  queueMicrotask(() => process.nextTick(() => (turn.response = undefined)));
}
