// Prints the CPU time per span of one set-up, named by the argument.
import { setImmediate } from 'node:timers/promises';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { skippingClock } from '../support/skip-time.ts';
import { routes, serializingExporter, serve } from '../support/workload.ts';
import { SET_UPS, WINDOW_MILLIS, type SetUp, type SetUpName } from './set-ups.ts';

const WARM_UP_TRACES = 200_000;
const MEASURED_TRACES = 400_000;

let exported = 0;
const setUp: SetUp = SET_UPS[process.argv[2] as SetUpName](
  serializingExporter((spans) => (exported += spans)),
);
const { processor, sampler, routeCount = 10, windowTraces = 200_000 } = setUp;
const tracer = new BasicTracerProvider({
  spanProcessors: [processor],
  ...(sampler && { sampler }),
}).getTracer('bench');
const names = routes(routeCount);
let windows = 0;

async function run(traces: number): Promise<void> {
  for (let i = 1; i <= traces; i++) {
    serve(tracer, names[i % routeCount]!);
    // Often enough that the batch processor drops nothing.
    if (i % 100 === 0) await setImmediate();
    if (i % windowTraces === 0) await endWindow();
  }
}

/** The clock is tampered with for this instant only, so that reading it costs what it really does. */
function endWindow(): Promise<void> {
  const clock = skippingClock(Date.now());
  clock.skip(++windows * 2 * WINDOW_MILLIS);
  const flushed = processor.forceFlush();
  clock.restore();
  return flushed;
}

await run(WARM_UP_TRACES);
exported = 0;
const before = process.cpuUsage();
await run(MEASURED_TRACES);
const { user, system } = process.cpuUsage(before);
console.log(
  JSON.stringify({ nanosPerSpan: (1000 * (user + system)) / (5 * MEASURED_TRACES), exported }),
);
