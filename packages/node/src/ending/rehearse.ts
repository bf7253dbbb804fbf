import { AsyncLocalStorage } from 'node:async_hooks';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import { PassThrough } from 'node:stream';
import type { ExportResult } from '@opentelemetry/core';
import { untraced } from '@otel-reservoir/common';
import { describeCall, describeRequest } from './describe-request.ts';
import { GRPC_PATHS, type Destination, type Signal } from './destination.ts';
import { EMPTY_BATCH, stockExport, type Exporter } from './otlp-exporters.ts';

interface Rehearsal {
  readonly signal: Signal;
  destination?: Destination;
}

/** Wraps a method of Node's, and returns a function that puts it back. */
type Watch = () => () => void;

/** No batch with a span or a metric in it is this small, with or without gzip. */
const MAX_EMPTY_MESSAGE_BYTES = 40;

/** Tells a rehearsal's requests from the application's. */
const scope = new AsyncLocalStorage<Rehearsal>();
const watching = new Map<Watch, { users: number; readonly stop: () => void }>();

/**
 * Learns where an exporter sends, which it has no public way to tell, by watching it export an empty
 * batch. An HTTP request is cancelled before it connects, and a gRPC call before its message is sent.
 * Node 20 has no diagnostics channel that would do, so two methods are wrapped meanwhile.
 */
export async function rehearse(
  signal: Signal,
  exporter: Exporter,
): Promise<Destination | undefined> {
  const rehearsal: Rehearsal = { signal };
  const send = (): Promise<ExportResult> =>
    new Promise((resolve) => stockExport(exporter)!.call(exporter, EMPTY_BATCH[signal](), resolve));
  const attempt = (): Promise<ExportResult> => untraced(() => scope.run(rehearsal, send));
  await during(watchHttp, () =>
    during(watchGrpc, async () => {
      // A call that waits for a shared connection starts in the scope of whoever opened that.
      if (/CANCELLED/.test(String((await attempt()).error))) await attempt();
    }),
  );
  return rehearsal.destination;
}

/** Rehearsals that overlap share one wrapper. */
async function during<T>(watch: Watch, work: () => Promise<T>): Promise<T> {
  const state = watching.get(watch) ?? { users: 0, stop: watch() };
  watching.set(watch, state);
  state.users++;
  try {
    return await work();
  } finally {
    if (--state.users === 0 && watching.delete(watch)) state.stop();
    if (watching.size === 0) scope.disable();
  }
}

function watchHttp(): () => void {
  type AddRequest = (this: http.Agent, request: http.ClientRequest, ...rest: [object]) => void;
  const agents = http.Agent.prototype as unknown as { addRequest: AddRequest };
  const { addRequest } = agents;
  const wrapper: AddRequest = function (request, ...rest) {
    const rehearsal = scope.getStore();
    // An exporter's `headers` function may make requests too, to fetch a token.
    if (!rehearsal || !String(request.getHeader('user-agent')).includes('OTel-OTLP-Exporter'))
      return addRequest.call(this, request, ...rest);
    // The exporter has yet to say whether it compresses, and to listen for errors.
    queueMicrotask(() => {
      rehearsal.destination = describeRequest(this, request, ...rest);
      request.emit('error', new Error('otel-reservoir: this request was only a rehearsal'));
    });
  };
  agents.addRequest = wrapper;
  return () => {
    if (agents.addRequest === wrapper) agents.addRequest = addRequest;
  };
}

function watchGrpc(): () => void {
  // Node does not export the class of sessions. This one connects to nothing.
  const sample = http2.connect('http://localhost', { createConnection: () => new PassThrough() });
  sample.on('error', () => undefined).destroy();
  const sessions = Object.getPrototypeOf(sample) as Pick<http2.ClientHttp2Session, 'request'>;
  const { request } = sessions;
  const wrapper: typeof request = function (this: http2.ClientHttp2Session, given, options) {
    const [rehearsal, headers] = [scope.getStore(), given as http2.OutgoingHttpHeaders | undefined];
    const path = rehearsal && GRPC_PATHS[rehearsal.signal];
    if (path && headers?.[':path'] === path)
      rehearsal.destination = describeCall(this, headers, path);
    const stream = request.call(this, given, options);
    if (Object.values(GRPC_PATHS).includes(String(headers?.[':path']))) cancelIfEmpty(stream);
    return stream;
  };
  sessions.request = wrapper;
  return () => {
    if (sessions.request === wrapper) sessions.request = request;
  };
}

/** Only the message tells a rehearsal from a real export that waited for the same connection. */
function cancelIfEmpty(stream: http2.ClientHttp2Stream): void {
  const write = stream.write.bind(stream) as (message: Buffer, ...rest: unknown[]) => boolean;
  stream.write = (message: Buffer, ...rest: unknown[]): boolean => {
    if (message.length > MAX_EMPTY_MESSAGE_BYTES) return write(message, ...rest);
    stream.close(http2.constants.NGHTTP2_CANCEL);
    return true;
  };
}
