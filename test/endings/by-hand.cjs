// Ends 200 traces under a budget of 10, and then the process. The arguments say how it is set up.
const { once } = require('node:events');
const { readFileSync, writeSync } = require('node:fs');
const { Agent } = require('node:http');
const { isMainThread, Worker } = require('node:worker_threads');
const { context, trace } = require('@opentelemetry/api');
const { AsyncLocalStorageContextManager } = require('@opentelemetry/context-async-hooks');
const { OTLPTraceExporter: Json } = require('@opentelemetry/exporter-trace-otlp-http');
const { OTLPTraceExporter: Protobuf } = require('@opentelemetry/exporter-trace-otlp-proto');
const { NodeSDK } = require('@opentelemetry/sdk-node');
const { BasicTracerProvider } = require('@opentelemetry/sdk-trace-base');
const { ReservoirSpanProcessor } = require('otel-reservoir');
const { flushOnExit } = require('otel-reservoir/node');
const { RedisFleet } = require('otel-reservoir/redis');

const { URL_IN_CODE: url, CA_FILE, GRPC_EXPORTER, GRPC, REDIS_URL } = process.env;
const ca = CA_FILE && readFileSync(CA_FILE);
const options = { url, headers: { 'x-key': 'secret' }, compression: 'gzip' };
const say = (text) => writeSync(1, `${text}\n`);
const renamed = (span) => ({ ...span, name: 'redacted' });
const shutdown = async () => {};

const exporters = {
  default: () => undefined,
  'http/json': () => new Json({ ...options, httpAgentOptions: { ca } }),
  'http/protobuf': () => new Protobuf({ ...options, httpAgentOptions: { ca } }),
  grpc: () => {
    const { credentials, Metadata } = require(GRPC);
    const metadata = new Metadata();
    metadata.set('x-key', 'secret');
    const own = { url, compression: 'gzip', metadata, credentials: credentials.createSsl(ca) };
    return new (require(GRPC_EXPORTER).OTLPTraceExporter)(own);
  },
  wrapped: (inner = new Json({ url, headers: async () => ({ 'x-key': 'secret' }) })) => ({
    export: (spans, done) => inner.export(spans.map(renamed), done),
    forceFlush: () => inner.forceFlush(),
    shutdown: () => inner.shutdown(),
  }),
  subclass: () =>
    new (class extends Json {
      export(spans, done) {
        say(`${spans.length} spans`);
        super.export(spans.map(renamed), done);
      }
    })({ url }),
  'own agent': () => new Json({ url, httpAgentOptions: () => new (class extends Agent {})() }),
  synchronous: () => ({
    export: (spans, done) => (say(`${spans.length} spans`), done({ code: 0 })),
    shutdown,
  }),
  asynchronous: (inner = exporters.synchronous()) => ({
    export: (spans, done) => setTimeout(inner.export, 10, spans, done),
    shutdown,
  }),
};

const boom = () => {
  throw new Error('boom');
};
const inJob = (work) => () => trace.getTracer('app').startActiveSpan('job', work);
const endings = {
  exit: () => process.exit(7),
  'looks at emit': () => say(Object.hasOwn(process, 'emit')),
  'throws in a span': inJob(boom),
  'records and rethrows': inJob(async (span) => {
    try {
      await Promise.resolve().then(boom);
    } catch (error) {
      span.recordException(error);
      throw error;
    } finally {
      span.end();
    }
  }),
  'throws beside a span': () => (inJob(() => {})(), boom()),
  'exits in an exit listener': () => {
    process.prependListener('exit', () => process.exit(4));
    setImmediate(() => process.exit(7));
  },
  'exits in its handler': () => {
    process.on('SIGTERM', () => process.exit(6)).kill(process.pid);
    setInterval(() => {}, 1000);
  },
  'has a beforeExit handler': () => process.on('beforeExit', () => say('before exit')),
};

const clients = {
  ioredis: async () => new (require('ioredis').Redis)(REDIS_URL),
  redis: () => require('redis').createClient({ url: REDIS_URL }).connect(),
};

async function main(exporter, ending, host) {
  const client = clients[host] && (await clients[host]());
  const made = exporters[exporter]();
  const processor = new ReservoirSpanProcessor({
    exporter: made,
    fleet: client && new RedisFleet({ client, name: 'jobs' }),
    tracesPerWindow: 10,
    windowMillis: 2 ** 31 - 1,
  });
  const spanProcessors = [processor];
  const sdk = host === 'NodeSDK' && new NodeSDK({ spanProcessors, autoDetectResources: false });
  if (sdk) sdk.start();
  else {
    context.setGlobalContextManager(new AsyncLocalStorageContextManager());
    trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors }));
  }
  flushOnExit(sdk || processor, { signalTimeoutMillis: 50_000 });
  for (let i = 0; i < 200; i++) trace.getTracer('app').startSpan('work').end();
  // The test says when it has seen the TLS handshake that gRPC credentials given in code need.
  if (exporter === 'grpc') await once(process.stdin, 'data');
  if (host === 'at once') endings[ending]();
  else setImmediate(endings[ending]);
}

const argv = process.argv.slice(2);
if (argv[2] === 'thread' && isMainThread)
  new Worker(__filename, { argv }).on('exit', (code) => say(`thread ended with ${code}`));
else main(...argv);
