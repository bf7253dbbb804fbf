// A process that is exiting must make the request that its exporter would. This guards the reading
// of exporters' private fields, so it runs on each SDK line.
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { IMPORT, runApp } from '../support/app.ts';
import { startGrpcReceiver } from '../support/grpc-receiver.ts';
import type { Project } from '../support/install.ts';
import { startReceiver } from '../support/receiver.ts';
import { partialSuccess, stockExporter } from '../support/stock-exporters.ts';

const PACKAGES = { 'http/json': 'http', 'http/protobuf': 'proto', grpc: 'grpc' };
/** These headers describe one transfer, and not the sender. */
const OF_TRANSFER = /^(content-length|transfer-encoding|(grpc-)?accept-encoding|grpc-timeout)$/;

/** Runs two-ways.cjs, which must end with its own status and print nothing. */
export async function sendBothWays(project: Project, variables: object, flags: string[] = []) {
  const ended = await runApp(project, [...flags, 'apps/two-ways.cjs'], {
    OTEL_METRICS_EXPORTER: 'none',
    OTEL_LOGS_EXPORTER: 'none',
    ...variables,
  });
  expect(ended).toMatchObject({ code: 7, stderr: '' });
  return ended;
}

async function receiverFor(protocol: string) {
  if (protocol !== 'grpc') return startReceiver();
  const { url, calls } = await startGrpcReceiver();
  return { url, accepted: calls };
}

function sender({ path, headers }) {
  const lasting = Object.entries(headers).filter(([name]) => !OF_TRANSFER.test(name));
  // The gRPC library adds its own name, and only it does in the oldest SDK.
  const agent = headers['user-agent'].replace(/ ?grpc-node-js.*/, '') || expect.any(String);
  return { ...Object.fromEntries(lasting), 'user-agent': agent, path };
}

/** An HTTP proxy that leads only to `target`. It notes who asks, once for each request or tunnel. */
async function startProxy(target: string) {
  const { hostname: host, port } = new URL(target);
  const seen: unknown[] = [];
  const server = createServer((request, response) => {
    const { method, headers, url } = request;
    seen.push(headers['proxy-authorization']);
    const options = { host, port, method, headers, path: new URL(url!).pathname };
    request.pipe(forward(options, (answer) => answer.pipe(response.writeHead(answer.statusCode!))));
  }).on('connect', ({ headers }, client) => {
    seen.push(headers['proxy-authorization']);
    const upstream = connect(Number(port), host).on('error', () => {});
    client.on('error', () => upstream.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://me:p%40ss@127.0.0.1:${(server.address() as AddressInfo).port}`, seen };
}

/** How often the flush and the exit went through a proxy that these variables name. */
export async function usesOfProxy(project: Project, protocol, target: string, variables = {}) {
  const { url, seen } = await startProxy(target);
  await sendBothWays(project, {
    OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
    OTEL_EXPORTER_OTLP_ENDPOINT: target,
    ...{ http_proxy: url, https_proxy: url, no_proxy: '', NO_PROXY: '' },
    ...variables,
  });
  for (const credentials of seen) expect(credentials).toBe(`Basic ${btoa('me:p@ss')}`);
  return seen.length;
}

export function testSameRequest(project: Project, protocols = Object.keys(PACKAGES)) {
  const cases = protocols.flatMap((protocol) => ['variables', 'code'].map((by) => [protocol, by]));
  it.each(cases)('makes the same request at exit: %s, set up by %s', async (protocol, by) => {
    const { url, accepted } = await receiverFor(protocol);
    const URL_IN_CODE = protocol === 'grpc' ? url : `${url}/own/path`;
    await sendBothWays(project, {
      OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
      OTEL_EXPORTER_OTLP_HEADERS: 'x-team=a%20b,x-key=general',
      OTEL_EXPORTER_OTLP_TRACES_HEADERS: 'x-key=own',
      OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
      ...(by === 'code'
        ? { PACKAGE: PACKAGES[protocol], URL_IN_CODE }
        : { OTEL_EXPORTER_OTLP_ENDPOINT: url }),
    });
    expect(accepted).toHaveLength(2);
    const [flushed, last] = accepted.map(sender);
    expect(last).toEqual(flushed);
    expect(last).toMatchObject({ 'x-team': 'a b', 'x-key': by === 'code' ? 'in code' : 'own' });
  });

  it.each(protocols)('hears a partial success, and hides its echo: %s', async (protocol) => {
    const name = `trace-otlp-${PACKAGES[protocol]}`;
    const { receiver, port } = await stockExporter(name);
    receiver.answer = () => partialSuccess(name, 1, 'hunter2 is over quota');
    const program = `require('@opentelemetry/api').trace.getTracer('app').startSpan('job').end()`;
    const { stderr } = await runApp(project, [...IMPORT, '--eval', program], {
      OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: protocol,
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://127.0.0.1:${port}`,
      OTEL_EXPORTER_OTLP_TRACES_HEADERS: 'x-key=hunter2',
      OTEL_LOG_LEVEL: 'warn',
    });
    expect(stderr).toMatch(/are lost .* rejected 1 of a batch: … is over quota/);
    expect(stderr).not.toContain('hunter2');
  });

  it.each(protocols.filter((protocol) => protocol !== 'http/protobuf'))(
    'uses a proxy at exit if the exporter does: %s',
    async (protocol) => {
      const { url, accepted } = await receiverFor(protocol);
      // Only the newer HTTP exporters follow the variables.
      expect(protocol === 'grpc' ? [2] : [0, 2]).toContain(
        await usesOfProxy(project, protocol, url),
      );
      expect(accepted).toHaveLength(2);
    },
  );
}
