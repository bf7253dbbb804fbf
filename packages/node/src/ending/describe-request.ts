import { X509Certificate } from 'node:crypto';
import * as http from 'node:http';
import type * as http2 from 'node:http2';
import * as https from 'node:https';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import { pick, TLS_OPTIONS, type Destination } from './destination.ts';

/** Matches all headers but those that are worked out for each request. */
const LASTING_HEADERS = /^(?!:|(te|content-\w+|transfer-encoding|grpc-(timeout|encoding))$)/i;
/** What these would do cannot be done in another thread. */
const UNSUPPORTED = ['proxyEnv', 'socketPath', 'secureContext', 'checkServerIdentity', 'lookup'];

/** Where an exporter's HTTP request was about to go. An agent of another class may be a proxy. */
export function describeRequest(
  agent: http.Agent,
  request: http.ClientRequest,
  { port }: http.RequestOptions,
): Destination | undefined {
  if (agent.constructor !== http.Agent && agent.constructor !== https.Agent) return undefined;
  const { options } = agent as https.Agent;
  if (UNSUPPORTED.some((name) => Reflect.get(options, name))) return undefined;
  const { protocol, host, path } = request;
  const headers = request.getHeaders();
  return {
    protocol: /json/.test(String(headers['content-type'])) ? 'http/json' : 'http/protobuf',
    url: `${protocol}//${host.includes(':') ? `[${host}]` : host}:${port}${path}`,
    headers: pick(headers, LASTING_HEADERS),
    gzip: headers['content-encoding'] === 'gzip',
    tls: pick(options, TLS_OPTIONS),
  };
}

/** Where an exporter's gRPC call goes. */
export function describeCall(
  { socket, encrypted }: http2.ClientHttp2Session,
  headers: http2.OutgoingHttpHeaders,
  path: string,
): Destination | undefined {
  if (socket.remotePort === undefined) return undefined;
  // The key of a client certificate cannot be read back.
  if (encrypted && (socket as TLSSocket).getX509Certificate()) return undefined;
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
