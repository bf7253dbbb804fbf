// Prints the MiB that one case retains just before each boundary. Needs --expose-gc.
import { setImmediate } from 'node:timers/promises';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { skippingClock } from '../support/skip-time.ts';
import { localExporter } from '../support/workload.ts';
import { CASES } from './cases.ts';

const WINDOWS = 24;

function used(): number {
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

const chosen = CASES[process.argv[2]!]!;
const clock = skippingClock(0);
// Loading TypeScript leaves garbage that takes a few turns to go.
for (let turn = 0; turn < 10; turn++) await setImmediate(used());
const baseline = used();
const processor = new ReservoirSpanProcessor({
  exporter: localExporter(() => undefined),
  stratify: byRoute(),
  ...chosen.options,
});
const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('bench');

const retained: number[] = [];
for (let window = 0; window < WINDOWS; window++) {
  for (let i = 0; i < (chosen.steps ?? 10_000); i++) {
    chosen.step(tracer, i);
    if (i % 20 === 0) await setImmediate();
  }
  retained.push(used() - baseline);
  clock.skip(60_000);
  // A trace that finishes lets the processor notice the boundary, whatever the case does.
  tracer.startSpan('tick').end();
}
console.log(JSON.stringify(retained));
