// An Express server with one of the set-ups, named by the argument.
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { routes } from '../support/workload.ts';
import { TRACING } from './set-ups.ts';

const [name, url] = process.argv.slice(2) as [string, string];
const tracing = TRACING[name]?.(new OTLPTraceExporter({ url }));
if (tracing) {
  new NodeSDK({
    autoDetectResources: false,
    metricReaders: [],
    logRecordProcessors: [],
    instrumentations: [new HttpInstrumentation(), new ExpressInstrumentation()],
    spanProcessors: [tracing.processor],
    sampler: tracing.sampler,
  }).start();
}

const express = createRequire(import.meta.url)('express') as typeof import('express');
const app = express().use(express.json(), express.urlencoded());
for (const route of routes(10))
  app.get(route, ({ params }, response) => void response.json(params));
const server = app.listen(0, '127.0.0.1', () =>
  process.send?.((server.address() as AddressInfo).port),
);
process.on('disconnect', () => process.exit());
