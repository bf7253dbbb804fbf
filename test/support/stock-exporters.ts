import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

/** The stock exporters are dependencies of `sdk-node`. */
const stock = createRequire(createRequire(import.meta.url).resolve('@opentelemetry/sdk-node'));
export const grpc = createRequire(stock.resolve('@opentelemetry/exporter-trace-otlp-grpc'))(
  '@grpc/grpc-js',
);

/** An HTTP or gRPC status with its text, or a connection that is cut. Nothing means success. */
export type Answer =
  { status: number; text?: string | Buffer; delaySeconds?: number } | 'cut' | undefined;
type Answering = (body: Buffer) => Answer;

async function serveHttp(answer: Answering) {
  const server = createServer(async (request, response) => {
    const reply = answer(await buffer(request)) ?? { status: 200 };
    if (reply === 'cut') return void request.socket.destroy();
    const headers = reply.delaySeconds ? { 'retry-after': reply.delaySeconds } : {};
    response.writeHead(reply.status, headers).end(reply.text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { port, stop: () => server.close().closeAllConnections() };
}

function field(number: number, bytes: Iterable<number>) {
  const content = [...bytes];
  return [8 * number + 2, content.length, ...content];
}

/** The answer that rejects fewer than 128 items of a batch from the exporter of this name. */
export function partialSuccess(name: string, rejected: number, errorMessage: string): Answer {
  const noun = { t: 'Spans', l: 'LogRecords', m: 'DataPoints' }[name[0]];
  const text = name.endsWith('http')
    ? JSON.stringify({ partialSuccess: { [`rejected${noun}`]: String(rejected), errorMessage } })
    : Buffer.from(field(1, [8, rejected, ...field(2, Buffer.from(errorMessage))]));
  return { status: name.endsWith('grpc') ? 0 : 200, text };
}

/** A `google.rpc.Status` with a `RetryInfo`. */
function retryInfo(seconds: number) {
  const type = field(1, Buffer.from('type.googleapis.com/google.rpc.RetryInfo'));
  return Buffer.from([8, 8, ...field(3, [...type, ...field(2, field(1, [8, seconds]))])]);
}

/** A real gRPC server, with its own limit of 4 MiB. */
async function serveGrpc(answer: Answering) {
  const server = new grpc.Server();
  const handle = ({ request }, done) => {
    const reply = answer(request) as Exclude<Answer, 'cut'>;
    if (!reply?.status) return done(null, reply?.text ?? Buffer.alloc(0));
    const metadata = new grpc.Metadata();
    if (reply.delaySeconds) metadata.set('grpc-status-details-bin', retryInfo(reply.delaySeconds));
    done({ code: reply.status, details: reply.text ?? '', metadata });
  };
  const same = (bytes: Buffer) => bytes;
  for (const name of ['trace.v1.TraceService', 'metrics.v1.MetricsService', 'logs.v1.LogsService'])
    server.register(`/opentelemetry.proto.collector.${name}/Export`, handle, same, same, 'unary');
  const credentials = grpc.ServerCredentials.createInsecure();
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', credentials);
  return { port, stop: () => server.forceShutdown() };
}

/**
 * A stock exporter, such as `trace-otlp-grpc`, and a receiver of its own on loopback. The receiver
 * knows what it accepted by names of the form `item-7.`, which every encoding leaves readable.
 */
export async function stockExporter(name: string, options = {}) {
  const receiver = {
    answer: (() => undefined) as Answering,
    sizes: [] as number[],
    items: [] as string[],
  };
  const isGrpc = name.endsWith('grpc');
  const { port, stop } = await (isGrpc ? serveGrpc : serveHttp)((body) => {
    const reply = receiver.answer(body);
    receiver.sizes.push(body.length);
    if (!reply) receiver.items.push(...(body.toString('latin1').match(/item-\d+\./g) ?? []));
    return reply;
  });
  onTestFinished(stop);
  const { OTLPTraceExporter, OTLPMetricExporter, OTLPLogExporter, ZipkinExporter } = stock(
    `@opentelemetry/exporter-${name}`,
  );
  const path = ZipkinExporter ? '/api/v2/spans' : isGrpc ? '' : '/a/path/of/its/own';
  const exporter = new (
    OTLPTraceExporter ??
    OTLPMetricExporter ??
    OTLPLogExporter ??
    ZipkinExporter
  )({
    url: `http://127.0.0.1:${port}${path}`,
    // Below the first pause of the HTTP exporters, which therefore leave all retries to us.
    timeoutMillis: isGrpc ? 10_000 : 750,
    temporalityPreference: 0,
    ...options,
  });
  return { exporter, receiver, port, stop };
}
