// An instrumented Express service that sends itself requests and shuts down.
const { metrics } = require('@opentelemetry/api');
const { ExpressInstrumentation } = require('@opentelemetry/instrumentation-express');
const { HttpInstrumentation } = require('@opentelemetry/instrumentation-http');
const { NodeSDK } = require('@opentelemetry/sdk-node');
const {
  ExemplarMeterProvider,
  OTLPExemplarExporter,
  WindowMetricReader,
} = require('otel-reservoir/exemplars');

const [tracesPerWindow, requestsPerWindow, windows] = process.argv.slice(2).map(Number);

// Windows end when this script says, however slow the machine is.
const HOUR = 3_600_000;
const [wall, monotonic] = [Date.now, performance.now.bind(performance)];
const offset = wall() % HOUR;
let skipped = 0;
Date.now = () => wall() - offset + skipped;
performance.now = () => monotonic() + skipped;

async function main() {
  // The processor is from the ESM build, and the rest from the CJS one.
  const { ReservoirSpanProcessor } = await import('otel-reservoir');
  const traces = new ReservoirSpanProcessor({ tracesPerWindow, windowMillis: HOUR });
  const reader = new WindowMetricReader({ exporter: new OTLPExemplarExporter(), traces });
  const meters = new ExemplarMeterProvider({ traces, readers: [reader] });
  metrics.setGlobalMeterProvider(meters);
  const sdk = new NodeSDK({
    autoDetectResources: false,
    spanProcessors: [traces],
    metricReaders: [],
    logRecordProcessors: [],
    instrumentations: [
      new HttpInstrumentation({ disableOutgoingRequestInstrumentation: true }),
      new ExpressInstrumentation(),
    ],
  });
  sdk.start();

  const { get } = require('node:http');
  const app = require('express')();
  app.get(
    '/items/:id',
    ({ params }, response) => void setTimeout(() => response.end(), params.id % 30),
  );
  const server = app.listen(0, '127.0.0.1');
  await require('node:events').once(server, 'listening');
  const send = (id) =>
    new Promise((resolve) =>
      get(`http://127.0.0.1:${server.address().port}/items/${id}`, (response) =>
        response.resume().on('end', resolve),
      ),
    );

  for (let window = 0; window < windows; window++) {
    if (window > 0) skipped += HOUR;
    for (let sent = 0; sent < requestsPerWindow; sent += 50) {
      await Promise.all(Array.from({ length: 50 }, (_, i) => send(sent + i)));
    }
  }
  server.close();
  await Promise.all([sdk.shutdown(), meters.shutdown()]);
}
main();
