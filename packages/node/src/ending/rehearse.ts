import { AsyncLocalStorage } from 'node:async_hooks';
import { X509Certificate } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as https from 'node:https';
import { PassThrough } from 'node:stream';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import { ExportResultCode } from '@opentelemetry/core';
import { untraced } from '@otel-reservoir/common';
import { GRPC_PATHS, pick, TLS_OPTIONS, type Destination, type Signal } from './destination.ts';
import { EMPTY_BATCH, type Exporter } from './otlp-exporters.ts';

/** Starts to watch for the request for which `isOurs` holds. Returns a function that stops. */
type Watch = (isOurs: () => boolean, found: (to: Destination | undefined) => void) => () => void;

/** Older versions of Node have only the second, which comes once the request is written. */
const HTTP_CHANNELS = ['http.client.request.created', 'http.client.request.start'];
/** Matches all headers but those that are worked out for each request. */
const LASTING_HEADERS = /^(?!:|(host|te|content-\w+|transfer-encoding|grpc-(timeout|encoding))$)/i;

/**
 * Learns where an exporter sends, which it has no public way to tell, by watching it export an empty
 * batch. An HTTP request is cancelled. A gRPC call is made, because it shows only once connected.
 */
export async function rehearse(
  signal: Signal,
  exporter: Exporter,
): Promise<Destination | undefined> {
  let destination: Destination | undefined;
  const attempt = async (watch: Watch): Promise<boolean> => {
    const scope = new AsyncLocalStorage<boolean>();
    const stop = watch(
      () => scope.getStore() === true,
      (to) => (destination = to),
    );
    try {
      return await new Promise((resolve) => {
        const send = (): unknown =>
          exporter.export(EMPTY_BATCH[signal](), ({ code }) =>
            resolve(code === ExportResultCode.SUCCESS),
          );
        untraced(() => scope.run(true, send));
      });
    } finally {
      stop();
      scope.disable();
    }
  };
  if ((await attempt(watchHttp)) && !destination) await attempt(watchGrpc(GRPC_PATHS[signal]));
  return destination;
}

const watchHttp: Watch = (isOurs, found) => {
  const onRequest = (message: unknown): void => {
    const { request } = message as { request: http.ClientRequest };
    // An exporter's `headers` function may make requests too, to fetch a token.
    if (!isOurs() || !/OTel-OTLP-Exporter/.test(String(request.getHeader('user-agent')))) return;
    // The exporter has yet to say whether it compresses.
    queueMicrotask(() => {
      found(describeRequest(request));
      request.destroy(new Error('otel-reservoir: this request was only a rehearsal'));
    });
  };
  for (const channel of HTTP_CHANNELS) subscribe(channel, onRequest);
  return () => HTTP_CHANNELS.forEach((channel) => unsubscribe(channel, onRequest));
};

function describeRequest(request: http.ClientRequest): Destination | undefined {
  const { agent } = request as { agent?: https.Agent };
  // What a proxy, or code that checks certificates, would do cannot be done in another thread.
  if (agent?.constructor !== http.Agent && agent?.constructor !== https.Agent) return undefined;
  const { options } = agent;
  if (
    ['proxyEnv', 'socketPath', 'secureContext', 'checkServerIdentity'].some((key) => key in options)
  )
    return undefined;
  const headers = request.getHeaders();
  const url = `${request.protocol}//${String(headers.host)}${request.path}`;
  // A `Host` header of the user's own hides the port.
  if (!URL.canParse(url) || new URL(url).hostname.replace(/[[\]]/g, '') !== request.host)
    return undefined;
  return {
    protocol: /json/.test(String(headers['content-type'])) ? 'http/json' : 'http/protobuf',
    url,
    headers: pick(headers, LASTING_HEADERS),
    gzip: headers['content-encoding'] === 'gzip',
    tls: pick(options, TLS_OPTIONS),
  };
}

/** Node 20 has no diagnostics channel for HTTP/2, so `request` is wrapped for the one call. */
function watchGrpc(path: string): Watch {
  return (isOurs, found) => {
    const sample = http2.connect('http://localhost', { createConnection: () => new PassThrough() });
    sample.on('error', () => undefined).destroy();
    const sessions = Object.getPrototypeOf(sample) as Pick<http2.ClientHttp2Session, 'request'>;
    const { request } = sessions;
    sessions.request = function (this: http2.ClientHttp2Session, given, options) {
      const headers = given as http2.OutgoingHttpHeaders | undefined;
      if (isOurs() && headers?.[':path'] === path) found(describeCall(this, headers, path));
      return request.call(this, given, options);
    };
    return () => void (sessions.request = request);
  };
}

function describeCall(
  { socket, encrypted }: http2.ClientHttp2Session,
  headers: http2.OutgoingHttpHeaders,
  path: string,
): Destination | undefined {
  if (socket.remotePort === undefined) return undefined;
  const host = String(headers[':authority']).replace(/:\d+$/, '');
  const certificate = encrypted ? (socket as TLSSocket).getPeerCertificate(true) : undefined;
  return {
    protocol: 'grpc',
    url: `${encrypted ? 'https' : 'http'}://${host}:${socket.remotePort}${path}`,
    headers: pick(headers, LASTING_HEADERS),
    gzip: headers['grpc-encoding'] === 'gzip',
    // The exporter has just trusted this chain, whose root may be a private one.
    tls: certificate ? { ca: chainOf(certificate) } : {},
  };
}

function chainOf(certificate: DetailedPeerCertificate | undefined): string[] {
  if (!certificate?.raw) return [];
  const { raw, issuerCertificate } = certificate;
  const rest = issuerCertificate === certificate ? [] : chainOf(issuerCertificate);
  return [new X509Certificate(raw).toString(), ...rest];
}
