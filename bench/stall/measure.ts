// Serves steady traffic in real time, and prints the event loop's longest delay in each window.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  BasicTracerProvider,
  BatchSpanProcessor,
  TraceIdRatioBasedSampler,
} from '@opentelemetry/sdk-trace-base';
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { routes, serializingExporter, serve } from '../support/workload.ts';

const WINDOW_MILLIS = 5000;
const TRACES_PER_WINDOW = 20_000;
const [WARM_WINDOWS, MEASURED_WINDOWS] = [2, 5];

const [kind, budget] = [process.argv[2], Number(process.argv[3])];
let exported = 0;
const exporter = serializingExporter((spans) => (exported += spans));
const ours = {
  exporter,
  tracesPerWindow: budget,
  windowMillis: WINDOW_MILLIS,
  stratify: byRoute(),
};
const tracer = new BasicTracerProvider(
  kind === 'ours'
    ? { spanProcessors: [new ReservoirSpanProcessor(ours)] }
    : {
        spanProcessors: [new BatchSpanProcessor(exporter)],
        sampler: new TraceIdRatioBasedSampler(budget / TRACES_PER_WINDOW),
      },
).getTracer('bench');

// Each measured period has a window's end in its middle.
await sleep(1.5 * WINDOW_MILLIS - (Date.now() % WINDOW_MILLIS));
const names = routes(10);
const start = performance.now();
const delay = monitorEventLoopDelay({ resolution: 1 });
delay.enable();
const windows = [];
for (let served = 0; windows.length < WARM_WINDOWS + MEASURED_WINDOWS; await sleep(1)) {
  const elapsed = (performance.now() - start) / WINDOW_MILLIS;
  while (served < elapsed * TRACES_PER_WINDOW) serve(tracer, names[served++ % 10]!);
  if (elapsed < windows.length + 1) continue;
  windows.push({ longest: delay.max / 1e6, p99: delay.percentile(99) / 1e6, exported });
  delay.reset();
  exported = 0;
}
console.log(JSON.stringify(windows.slice(WARM_WINDOWS)));
