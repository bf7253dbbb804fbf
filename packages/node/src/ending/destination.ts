// The one place that reads the private fields of OTLP exporters, which have no public way to say
// where they send. `test/endings/same-request.ts` checks it on each SDK line.
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { isIP } from 'node:net';
import * as tls from 'node:tls';
import { SDK_INFO } from '@opentelemetry/core';
import { convertLegacyHttpOptions } from '@opentelemetry/otlp-exporter-base/node-http';
import { JsonTraceSerializer } from '@opentelemetry/otlp-transformer';
import { variablesOf, type OtlpVariables, type Signal } from '@otel-reservoir/common';
import { requireFrom } from '../peers.ts';
import { certificatesFrom, grpcProxy, headersFrom, readPem } from './variables.ts';
import type { Destination } from './worker.ts';

/** All that it takes to make an exporter's requests in its place. */
export interface Route {
  readonly serializer: { serializeRequest(batch: never): Uint8Array | undefined };
  readonly destination: Destination;
}

type Metadata = { toHttp2Headers(): http.OutgoingHttpHeaders };
type Shared = { compression: string; userAgent?: string };
type Http = Shared & { url: string; headers(): object | Promise<object> };
type Grpc = Shared & {
  address: string;
  grpcPath: string;
  metadata(): Metadata;
  credentials(): Credentials;
};
type HttpTransport = { _parameters: Http; _loadUtils?(): Promise<{ agent: https.Agent }> };

interface Delegate {
  _serializer: Route['serializer'];
  /** Over HTTP, the transport that retries wraps the one that sends. */
  _transport: { _parameters: Grpc } | { _transport: HttpTransport };
}

interface Credentials {
  _isSecure(): boolean;
  secureContext?: tls.SecureContext;
  verifyOptions?: tls.ConnectionOptions;
  channelCredentials?: Credentials;
  callCredentials?: { generateMetadata(call: object): Promise<Metadata> };
}

type Found = Destination | Promise<Destination>;

/** The options of an agent or a TLS socket that are plain data. */
const PLAIN_OPTIONS =
  /^(ca|cert|key|pfx|passphrase|crl|ciphers|(min|max)Version|servername|rejectUnauthorized|proxyEnv|family|localAddress)$/;
/** What these would do cannot be done in another thread. */
const UNSUPPORTED = ['socketPath', 'secureContext', 'checkServerIdentity', 'lookup'];

export function plainOptions(options: object): https.AgentOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => PLAIN_OPTIONS.test(name)));
}

/**
 * Reads an exporter's route, at once where that is possible. It throws or rejects if anything is not
 * as expected, and never guesses. What is `known` from an earlier call spares a TLS handshake.
 */
export function routeOf(signal: Signal, exporter: object, known?: Route): Route | Promise<Route> {
  const variables = variablesOf(exporter);
  const { _delegate = variables && defaultDelegate() } = exporter as { _delegate?: Delegate };
  const { _serializer: serializer, _transport: transport } = _delegate!;
  const destination =
    '_transport' in transport
      ? overHttp(transport._transport, signal, variables)
      : overGrpc(transport._parameters, signal, variables?.values, known);
  if (!(destination instanceof Promise)) return { serializer, destination };
  return destination.then((destination) => ({ serializer, destination }));
}

/** The span processor's default exporter is loaded later, and will then be configured like this. */
function defaultDelegate(): Delegate {
  const _parameters = convertLegacyHttpOptions({}, 'TRACES', 'v1/traces', {});
  return { _serializer: JsonTraceSerializer, _transport: { _transport: { _parameters } } };
}

function overHttp(transport: HttpTransport, signal: Signal, variables?: OtlpVariables): Found {
  const parameters = transport._parameters;
  const url = new URL(parameters.url).href;
  const to = (given: object, options: https.AgentOptions): Destination => {
    const headers = { ...given, 'User-Agent': userAgent(parameters) };
    return { grpc: false, url, headers, gzip: parameters.compression === 'gzip', options };
  };
  if (variables) {
    // The exporter tells these only through promises, and a process may exit in its first tick.
    const { protocol, values } = variables;
    const type = protocol === 'http/json' ? 'application/json' : 'application/x-protobuf';
    const proxy = followsProxyVariables() && { proxyEnv: { ...process.env } };
    const options = { ...certificatesFrom(values, signal), ...proxy };
    return to({ ...headersFrom(values, signal), 'Content-Type': type }, options);
  }
  const told = Promise.all([parameters.headers(), transport._loadUtils!()]);
  return told.then(([headers, { agent }]) => {
    // An agent of another class may be a proxy.
    const isStock = agent.constructor === http.Agent || agent.constructor === https.Agent;
    if (!isStock || UNSUPPORTED.some((name) => Reflect.get(agent.options, name)))
      throw new Error('an agent that no other thread can use');
    return to(headers, plainOptions(agent.options));
  });
}

function overGrpc(parameters: Grpc, signal: Signal, env = process.env, known?: Route): Found {
  // gRPC's default port is 443, with or without TLS.
  const [, name, port = '443'] = /^(\[.+\]|[^:/]+)(?::(\d+))?$/.exec(parameters.address)!;
  const host = name!.replace(/[[\]]/g, '');
  const [credentials, proxy] = [parameters.credentials(), grpcProxy(host)];
  const url = `${credentials._isSecure() ? 'https' : 'http'}://${name}:${port}${parameters.grpcPath}`;
  const to = (options: https.AgentOptions, more?: Metadata): Destination => {
    const given = { ...parameters.metadata().toHttp2Headers(), ...more?.toHttp2Headers() };
    const headers = { ...given, 'user-agent': userAgent(parameters) };
    return { grpc: true, url, headers, gzip: parameters.compression === 'gzip', options, proxy };
  };
  if (!credentials._isSecure()) return to({});
  // Credentials that come from the variables are made anew at each call.
  if (credentials !== parameters.credentials()) {
    const { ca = readPem(process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH), ...own } = certificatesFrom(
      env,
      signal,
    );
    return to({ ca, ...own });
  }
  if (proxy) throw new Error('a handshake would bypass the proxy');
  const { channelCredentials = credentials, callCredentials } = credentials;
  const [, service, method_name] = parameters.grpcPath.split('/');
  return Promise.all([
    known?.destination.options ?? trustOf(channelCredentials, host, Number(port)),
    callCredentials?.generateMetadata({ service_url: `https://${name}/${service}`, method_name }),
  ]).then((found) => to(...found));
}

/**
 * The authorities in credentials cannot be read back or passed to another thread. One TLS handshake
 * with them shows a chain that they trust.
 */
async function trustOf(credentials: Credentials, host: string, port: number): Promise<object> {
  const { secureContext, verifyOptions } = credentials;
  if (!secureContext) throw new Error('credentials of an unknown kind');
  const servername = isIP(host) ? undefined : host;
  const options = { ...verifyOptions, secureContext, servername, ALPNProtocols: ['h2'] };
  const socket = tls.connect({ ...options, host, port }).unref();
  try {
    await once(socket, 'secureConnect');
    if (socket.getX509Certificate()) throw new Error('a client key cannot be read back');
    const chain = new Set([socket.getPeerCertificate(true)]);
    for (const { issuerCertificate } of chain) if (issuerCertificate) chain.add(issuerCertificate);
    const ca = [...chain].map(({ raw }) => new X509Certificate(raw).toString());
    return { ...plainOptions({ ...verifyOptions }), ca };
  } finally {
    socket.destroy();
  }
}

/** The transport adds its name and version as it sends. */
function userAgent({ userAgent = '' }: Shared): string {
  return `${userAgent} OTel-OTLP-Exporter-JavaScript/${exporterVersion() ?? 'unknown'}`.trim();
}

/** HTTP exporters do from 0.302 on, which came early in SDK 3.x. */
function followsProxyVariables(): boolean {
  const minor = exporterVersion()?.split('.')[1];
  return minor ? Number(minor) >= 302 : parseInt(SDK_INFO['telemetry.sdk.version']) >= 3;
}

/** The exporters do not export their version, and a bundle has no manifest to read it from. */
function exporterVersion(): string | undefined {
  try {
    const main = requireFrom().resolve('@opentelemetry/otlp-exporter-base');
    const manifest = main.replace(/(.*otlp-exporter-base.).*/, '$1package.json');
    return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
  } catch {
    return undefined;
  }
}
