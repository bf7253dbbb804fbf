// The service under observation, in its own process. It exports to OTEL_EXPORTER_OTLP_ENDPOINT.
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { metrics, trace } from '@opentelemetry/api';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { byError, byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import {
  ExemplarMeterProvider,
  OTLPExemplarExporter,
  WindowMetricReader,
} from 'otel-reservoir/exemplars';
import { BUDGET, ROUTES, WINDOW_MILLIS } from './plan.ts';

const processor = new ReservoirSpanProcessor({
  tracesPerWindow: BUDGET,
  windowMillis: WINDOW_MILLIS,
  stratify: byError(byRoute()),
  onWindow: (report) => process.send?.(report),
});
const resource = resourceFromAttributes({ 'service.name': 'demo-shop' });
const exporter = new OTLPExemplarExporter({ protocol: 'http/json' });
const meters = new ExemplarMeterProvider({
  resource,
  traces: processor,
  readers: [new WindowMetricReader({ exporter, traces: processor })],
});
metrics.setGlobalMeterProvider(meters);

// Seeded IDs make one run much like the next.
const random = seededRandom(3);
const hex = (digits: number): string =>
  Array.from({ length: digits }, () => Math.floor(random() * 16).toString(16)).join('');

const sdk = new NodeSDK({
  resource,
  idGenerator: { generateTraceId: () => hex(32), generateSpanId: () => hex(16) },
  autoDetectResources: false,
  spanProcessors: [processor],
  metricReaders: [],
  logRecordProcessors: [],
  instrumentations: [new HttpInstrumentation(), new ExpressInstrumentation()],
});
sdk.start();

// Loaded only now, and by `require`, which the instrumentations patch without a loader hook.
const express = createRequire(import.meta.url)('express') as typeof import('express');
const app = express();
for (const { template } of ROUTES) {
  app.get(template, async ({ query }, response) => {
    await sleep(Number(query.millis));
    response.status(query.fail === 'true' ? 500 : 200);
    response.send(trace.getActiveSpan()?.spanContext().traceId);
  });
}

const server = app.listen(0, '127.0.0.1', () => {
  process.send?.({ port: (server.address() as AddressInfo).port });
});
process.once('message', () => {
  server.close();
  void Promise.all([sdk.shutdown(), meters.shutdown()]).finally(() => process.disconnect());
});
