// Prints the nanoseconds of CPU that one `record` takes with the stock provider and with a set-up.
// The two take turns every few milliseconds, so that a busy machine slows both alike. Every span is
// sampled, and the time that the same spans take with no `record` is subtracted.
//   ended:      once per trace, after its only span has ended
//   open:       once per trace, in its span, one trace after another
//   concurrent: the same with 500 traces open at a time, so that each measurement is held for long
//   loop:       over and over in one active span
import { context, ROOT_CONTEXT, trace, type Context, type Histogram } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import {
  MeterProvider,
  PeriodicExportingMetricReader,
  type IMetricReader,
} from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { ExemplarMeterProvider, WindowMetricReader } from 'otel-reservoir/exemplars';
import { accepting } from './exporters.ts';

const BATCH = 500;
const [WARM_UP_TURNS, TURNS] = [60, 120];
const [setUp, pattern, attributeCount] = process.argv.slice(2);

context.setGlobalContextManager(new AsyncLocalStorageContextManager());
const processor = new ReservoirSpanProcessor({ exporter: accepting() });
const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('bench');
const periodic = (): IMetricReader => new PeriodicExportingMetricReader({ exporter: accepting() });
const provider = new ExemplarMeterProvider({
  readers: [
    setUp === 'preload'
      ? new WindowMetricReader({ exporter: accepting(), traces: processor })
      : periodic(),
  ],
  exemplarFilter: setUp === 'off' ? 'always_off' : 'trace_based',
  traces: setUp === 'unlinked' ? undefined : processor,
});
// From now on the provider keeps totals of its own, to send from an exiting process.
if (setUp === 'preload') (await import('otel-reservoir/node')).flushOnExit(provider);
const [stock, ours] = [new MeterProvider({ readers: [periodic()] }), provider].map((one) =>
  one.getMeter('bench').createHistogram('duration'),
);
const routes = Array.from({ length: 10 }, (_, i) => `/route/${i}/:id`);

function record(histogram: Histogram | undefined, i: number, active?: Context): void {
  const route = routes[i % routes.length];
  const attributes =
    attributeCount === '1'
      ? { 'http.route': route }
      : {
          'http.request.method': 'GET',
          'url.scheme': 'http',
          'network.protocol.version': '1.1',
          'http.response.status_code': 200,
          'http.route': route,
        };
  histogram?.record((i * 7.3) % 900, attributes, active);
}

function microsOf(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

const looping = trace.setSpan(ROOT_CONTEXT, tracer.startSpan('job'));

/** Without a histogram, it does all but record. */
function batch(histogram: Histogram | undefined): number {
  if (pattern === 'loop') {
    return context.with(looping, microsOf, undefined, () => {
      for (let i = 0; i < BATCH; i++) record(histogram, i);
    });
  }
  if (pattern === 'open') {
    return microsOf(() => {
      for (let i = 0; i < BATCH; i++) {
        const span = tracer.startSpan('request');
        record(histogram, i, trace.setSpan(ROOT_CONTEXT, span));
        span.end();
      }
    });
  }
  const spans = Array.from({ length: BATCH }, () => tracer.startSpan('request'));
  const contexts = spans.map((span) => trace.setSpan(ROOT_CONTEXT, span));
  const end = (): void => spans.forEach((span) => span.end());
  if (pattern === 'ended') end();
  return microsOf(() => {
    contexts.forEach((active, i) => record(histogram, i, active));
    if (pattern === 'concurrent') end();
  });
}

const random = seededRandom(1);
const sides = [undefined, stock, ours].map((histogram) => ({ histogram, micros: [] as number[] }));
for (let turn = 0; turn < WARM_UP_TURNS + TURNS; turn++) {
  // Each side inherits the caches of the one before, so the order is left to chance.
  const order = sides.map((side) => ({ side, key: random() })).sort((a, b) => a.key - b.key);
  for (const { side } of order) side.micros.push(batch(side.histogram));
}

// The slower batches met a garbage collection, which mostly moves spans, or another process. They
// vary by more than a `record` costs, so the batch at the 20th percentile stands for each side.
const [none, before, after] = sides.map(
  ({ micros }) => (1000 * micros.slice(WARM_UP_TURNS).sort((a, b) => a - b)[TURNS / 5]!) / BATCH,
) as [number, number, number];
console.log(JSON.stringify({ stock: before - none, ratio: (after - none) / (before - none) }));
