// Prints how many of a latency histogram's non-empty buckets get an exemplar of an exported span.
import { Agent, type get as httpGet } from 'node:http';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { metrics } from '@opentelemetry/api';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import {
  AggregationTemporality,
  type Histogram,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import { NodeSDK } from '@opentelemetry/sdk-node';
import type { ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { byAttributes, byLatency, ReservoirSpanProcessor } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import {
  ExemplarMeterProvider,
  WindowMetricReader,
  type ExemplarDataPoint,
} from 'otel-reservoir/exemplars';
import { accepting } from './exporters.ts';

const [WINDOWS, WINDOW_MILLIS, REQUESTS_PER_WINDOW] = [10, 4000, 2500];
const BOUNDARIES_MILLIS = [5, 10, 25, 50, 75, 100, 250, 500, 750, 1000, 2500, 5000, 7500, 10_000];
const [strata, budget] = [process.argv[2], Number(process.argv[3])];

const stored = new Set<string>();
const windows: ExemplarDataPoint<Histogram>[][] = [];
const traces = new ReservoirSpanProcessor({
  exporter: accepting((spans: ReadableSpan[]) =>
    spans.forEach((span) => stored.add(span.spanContext().spanId)),
  ),
  tracesPerWindow: budget,
  windowMillis: WINDOW_MILLIS,
  ...(strata === 'latency' && {
    stratify: byLatency(
      BOUNDARIES_MILLIS,
      byAttributes('http.request.method', 'http.route', 'http.response.status_code'),
    ),
    maxStrata: budget - 1,
  }),
});
const exporter = {
  ...accepting(({ scopeMetrics }: ResourceMetrics) => {
    const all = scopeMetrics.flatMap((scope) => scope.metrics);
    const duration = all.find(
      ({ descriptor }) => descriptor.name === 'http.server.request.duration',
    );
    if (duration) windows.push(duration.dataPoints as ExemplarDataPoint<Histogram>[]);
  }),
  selectAggregationTemporality: () => AggregationTemporality.DELTA,
};
const meters = new ExemplarMeterProvider({
  traces,
  readers: [new WindowMetricReader({ exporter, traces })],
});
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

const require = createRequire(import.meta.url);
const { get } = require('node:http') as { get: typeof httpGet };
const app = (require('express') as typeof import('express'))();
for (const route of ['/products', '/search']) {
  app.get(
    route,
    ({ query }, response) => void sleep(Number(query.millis)).then(() => response.end()),
  );
}
const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

// Nine in ten requests go to one route. Delays have a heavy tail: a tenth exceed 20 ms, a hundredth 200.
const random = seededRandom(1);
const agent = new Agent({ keepAlive: true, maxSockets: 200 });
const start = Math.ceil(Date.now() / WINDOW_MILLIS) * WINDOW_MILLIS;
const answers: Promise<unknown>[] = [];
for (let i = 0; i < WINDOWS * REQUESTS_PER_WINDOW; i++) {
  const wait = start + (i / REQUESTS_PER_WINDOW) * WINDOW_MILLIS - Date.now();
  if (wait > 0) await sleep(wait);
  const url = `${origin}/${random() < 0.9 ? 'products' : 'search'}?millis=${Math.min(2 / (1 - random()), 2000)}`;
  answers.push(
    new Promise((resolve) =>
      get(url, { agent }, (response) => response.resume().on('end', resolve)),
    ),
  );
}
await Promise.all(answers);
agent.destroy();
server.close();
await Promise.all([sdk.shutdown(), meters.shutdown()]);

/** For each non-empty bucket of a point, fastest first, whether it has a live exemplar. */
function covered({ value: { buckets }, exemplars = [] }: ExemplarDataPoint<Histogram>): boolean[] {
  const live = exemplars.filter(({ spanId }) => stored.has(spanId!));
  const hit = live.map(({ value }) => buckets.boundaries.filter((limit) => limit < value).length);
  return buckets.counts.flatMap((count, bucket) => (count > 0 ? hit.includes(bucket) : []));
}

const percent = (hits: unknown[]): string =>
  `${((100 * hits.filter(Boolean).length) / hits.length).toFixed(1)}%`;
// What follows the last full window is a few stragglers, which would flatter either set-up.
const full = windows.slice(0, WINDOWS);
const points = full.flat().map(covered);
const sizes = full.map((window) => window.flatMap(covered).length);
const exemplars = windows.flat().flatMap((point) => point.exemplars ?? []);
console.log(
  JSON.stringify([
    `${Math.min(...sizes)} to ${Math.max(...sizes)}`,
    percent(points.flat()),
    percent(points.map((buckets) => buckets.at(-1))),
    exemplars.length,
    exemplars.filter(({ spanId }) => !stored.has(spanId!)).length,
  ]),
);
