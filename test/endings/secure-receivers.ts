import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:https';
import { createRequire } from 'node:module';
import { createServer as createTcpServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';

const require = createRequire(import.meta.url);
const resolveFrom = (from: string, name: string) => createRequire(from).resolve(name);
export const GRPC_EXPORTER = resolveFrom(
  require.resolve('@opentelemetry/sdk-node'),
  '@opentelemetry/exporter-trace-otlp-grpc',
);
export const GRPC = resolveFrom(GRPC_EXPORTER, '@grpc/grpc-js');
const { ExportTraceServiceRequest } = require('otlp-schema/build/src/generated/root.js')
  .opentelemetry.proto.collector.trace.v1;

/** A self-signed certificate for localhost, in files that last as long as the test. */
function createCertificate() {
  const folder = mkdtempSync(join(tmpdir(), 'otel-reservoir-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const command =
    'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -keyout key -out cert -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'ignore' });
  const files = { cert: join(folder, 'cert'), key: join(folder, 'key') };
  return { files, cert: readFileSync(files.cert), key: readFileSync(files.key) };
}

/** An OTLP endpoint with TLS: Node's HTTPS server, or the server of grpc-js. */
export async function startSecureReceiver(protocol: string, wantsClientCertificate: boolean) {
  const { files, cert, key } = createCertificate();
  const requests: { signal: string; key: unknown; body: Buffer }[] = [];
  let port: number;
  const { promise: hungUp, resolve: onHangUp } = Promise.withResolvers();
  if (protocol === 'grpc') {
    const { Server, ServerCredentials } = require(GRPC);
    const server = new Server();
    const same = (bytes) => bytes;
    for (const [signal, service] of [
      ['traces', 'trace.v1.TraceService'],
      ['metrics', 'metrics.v1.MetricsService'],
    ] as const) {
      const handle = ({ request, metadata }, answer) => {
        requests.push({ signal, key: metadata.get('x-key')[0], body: request });
        answer(null, Buffer.alloc(0));
      };
      server.register(
        `/opentelemetry.proto.collector.${service}/Export`,
        handle,
        same,
        same,
        'unary',
      );
    }
    const pair = [{ private_key: key, cert_chain: cert }];
    const credentials = ServerCredentials.createSsl(cert, pair, wantsClientCertificate);
    const injector = server.createConnectionInjector(credentials);
    const listener = createTcpServer((socket) => {
      socket.on('close', onHangUp);
      injector.injectConnection(socket);
    });
    await once(listener.listen(0, 'localhost'), 'listening');
    ({ port } = listener.address() as AddressInfo);
    onTestFinished(() => (listener.close(), server.forceShutdown()));
  } else {
    const tls = { cert, key, ca: cert, requestCert: wantsClientCertificate };
    const server = createServer(tls, async (request, response) => {
      const { url, headers } = request;
      const zipped = await buffer(request).catch(() => undefined);
      const type = protocol === 'http/json' ? 'application/json' : 'application/x-protobuf';
      if (!zipped || headers['content-encoding'] !== 'gzip' || headers['content-type'] !== type)
        return void response.writeHead(415).end();
      requests.push({ signal: url!.slice(4), key: headers['x-key'], body: gunzipSync(zipped) });
      response.end();
    });
    await once(server.listen(0, 'localhost'), 'listening');
    ({ port } = server.address() as AddressInfo);
    onTestFinished(() => server.close().closeAllConnections());
  }
  const decode = (body: Buffer) =>
    protocol === 'http/json' ? JSON.parse(body.toString()) : ExportTraceServiceRequest.decode(body);
  const spans = () =>
    requests
      .flatMap(({ signal, body }) => (signal === 'traces' ? decode(body).resourceSpans : []))
      .flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans));
  return { url: `https://localhost:${port}`, files, requests, spans, hungUp };
}
