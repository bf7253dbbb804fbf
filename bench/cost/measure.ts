// One set-up, named by the argument. Serves as many traces as it is told, and answers with its totals.
import { setImmediate } from 'node:timers/promises';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { skippingClock } from '../support/skip-time.ts';
import { routes, serializingExporter, serve } from '../support/workload.ts';
import { SET_UPS, WINDOW_MILLIS, type SetUp, type SetUpName } from './set-ups.ts';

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
let served = 0;
let windows = 0;

async function run(traces: number): Promise<void> {
  for (let left = traces; left > 0; left--) {
    const i = ++served;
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

process.on('message', (traces: number) => {
  void run(traces).then(() => {
    const { user, system } = process.cpuUsage();
    process.send?.({ cpuMicros: user + system, exported });
  });
});
