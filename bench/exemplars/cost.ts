// Prints the nanoseconds of CPU that one `record` takes with the stock provider and with a set-up.
// The two take turns every few milliseconds, so that a busy machine slows both alike. Every span is
// sampled, and the time that the same spans take with no `record` is subtracted.
//   ended:      once per trace, after its only span has ended
//   open:       once per trace, in its span, one trace after another
//   concurrent: the same with 500 traces open at a time, so that each measurement is held for long
//   loop:       over and over in one active span
import { context, ROOT_CONTEXT, trace, type Context, type Histogram } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { ExemplarMeterProvider } from 'otel-reservoir/exemplars';
import { median } from '../support/report.ts';
import { accepting } from './exporters.ts';

const BATCH = 500;
/** A stretch is long enough to hold each side's share of young-generation collections. */
const BATCHES_PER_STRETCH = 40;
const [WARM_UP_STRETCHES, STRETCHES] = [2, 15];
const [setUp, pattern, attributeCount] = process.argv.slice(2);

context.setGlobalContextManager(new AsyncLocalStorageContextManager());
const processor = new ReservoirSpanProcessor({ exporter: accepting() });
const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('bench');
const readers = (): PeriodicExportingMetricReader[] => [
  new PeriodicExportingMetricReader({ exporter: accepting() }),
];
const [stock, ours] = [
  new MeterProvider({ readers: readers() }),
  new ExemplarMeterProvider({
    readers: readers(),
    exemplarFilter: setUp === 'off' ? 'always_off' : 'trace_based',
    traces: setUp === 'unlinked' ? undefined : processor,
  }),
].map((provider) => provider.getMeter('bench').createHistogram('duration')) as [
  Histogram,
  Histogram,
];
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

function stretch(): { stock: number; ours: number } {
  const sides = [undefined, stock, ours].map((histogram) => ({ histogram, micros: 0 }));
  for (let i = 0; i < BATCHES_PER_STRETCH; i++) {
    // Each side inherits the garbage of the one before, so the order is left to chance.
    const order = sides.map((side) => ({ side, key: random() })).sort((a, b) => a.key - b.key);
    for (const { side } of order) side.micros += batch(side.histogram);
  }
  const nanos = (index: number): number =>
    (1000 * (sides[index]!.micros - sides[0]!.micros)) / (BATCHES_PER_STRETCH * BATCH);
  return { stock: nanos(1), ours: nanos(2) };
}

const all = Array.from({ length: WARM_UP_STRETCHES + STRETCHES }, stretch).slice(WARM_UP_STRETCHES);
console.log(
  JSON.stringify({
    stock: median(all.map((one) => one.stock)),
    ratio: median(all.map((one) => one.ours / one.stock)),
  }),
);
