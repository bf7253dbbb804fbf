// Prints, for several windows of 50,000 kept spans, the longest turn of the event loop between the
// boundary and the last batch, and how long one full batch takes to serialize.
import { setImmediate } from 'node:timers/promises';
import { GCProfiler } from 'node:v8';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { median } from '../support/report.ts';
import { skippingClock } from '../support/skip-time.ts';
import { routes, serializingExporter, serve, startRequest } from '../support/workload.ts';

const clock = skippingClock(0);
const batchMillis: number[] = [];
let exported = 0;
const exporter = serializingExporter((spans, millis) => {
  exported += spans;
  batchMillis.push(millis);
});
const processor = new ReservoirSpanProcessor({
  exporter,
  tracesPerWindow: 10_000,
  stratify: byRoute(),
});
const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('bench');
const names = routes(10);

const windows = [];
for (let window = 0; window < 8; window++) {
  for (let i = 0; i < 20_000; i++) serve(tracer, names[i % 10]!);
  exported = batchMillis.length = 0;
  clock.skip(60_000);
  const turns: number[] = [];
  const profiler = new GCProfiler();
  const withoutGc: number[] = [];
  profiler.start();
  let last = performance.now();
  startRequest(tracer);
  while (exported < 50_000) {
    await setImmediate();
    const millis = performance.now() - last;
    const gcMicros = profiler.stop().statistics.reduce((total, { cost }) => total + cost, 0);
    turns.push(millis);
    withoutGc.push(millis - gcMicros / 1000);
    profiler.start();
    last = performance.now();
  }
  profiler.stop();
  windows.push({
    longest: Math.max(...turns),
    withoutGc: Math.max(...withoutGc),
    batch: median(batchMillis),
  });
}
// The first windows run code that is not compiled yet.
console.log(JSON.stringify(windows.slice(3)));
