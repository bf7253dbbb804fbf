// Prints the MiB that one case retains just before each boundary. Needs --expose-gc.
import { setImmediate } from 'node:timers/promises';
import { diag, DiagConsoleLogger, DiagLogLevel } from '@opentelemetry/api';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';
import { skippingClock } from '../support/skip-time.ts';
import { localExporter } from '../support/workload.ts';
import { CASES } from './cases.ts';
import { LARGE_CASES } from './large-cases.ts';
import { usedMiB } from './used.ts';

// Most cases lose spans on purpose, and need not say so.
diag.setLogger(new DiagConsoleLogger(), DiagLogLevel.NONE);
const chosen = { ...CASES, ...LARGE_CASES }[process.argv[2]!]!;
const { steps = 10_000, windows = 12 } = chosen;
const clock = skippingClock(0);
// Loading TypeScript leaves garbage that takes a few turns to go.
for (let turn = 0; turn < 10; turn++) await setImmediate(usedMiB());
const baseline = usedMiB();
const processor = new ReservoirSpanProcessor({
  exporter: localExporter(() => undefined),
  stratify: byRoute(),
  ...chosen.options,
});
const tracer = new BasicTracerProvider({
  spanProcessors: [processor],
  spanLimits: { eventCountLimit: Infinity },
}).getTracer('bench');

const retained: number[] = [];
for (let window = 0; window < windows; window++) {
  for (let i = 0; i < steps; i++) {
    chosen.step(tracer, i);
    if (i % 20 === 0 || steps < 1000) await setImmediate();
  }
  await setImmediate();
  retained.push(usedMiB() - baseline);
  clock.skip(60_000);
  // A trace that finishes lets the processor notice the boundary, whatever the case does.
  tracer.startSpan('tick').end();
}
console.log(JSON.stringify(retained));
