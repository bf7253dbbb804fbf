// With no argument, prints the names of the cases. Else prints the heap in use during one, with default limits.
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT_CONTEXT, trace, type Attributes, type Span } from '@opentelemetry/api';
import {
  createDenyListAttributesProcessor,
  MeterProvider,
  AggregationTemporality,
} from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { ExemplarMeterProvider, WindowMetricReader } from 'otel-reservoir/exemplars';
import { accepting, hanging } from './exporters.ts';

interface Case {
  /** Default: 200,000. */
  readonly requests?: number;
  /** Default: one finished trace with one measurement. */
  readonly request?: (i: number) => void;
  readonly hangs?: 'traces' | 'metrics';
  readonly unlinked?: boolean;
}

const WINDOW_MILLIS = 100;
let job: Span | undefined;

const CASES: Record<string, Case> = {
  none: { requests: 40_000, request: () => {} },
  ordinary: { requests: 40_000 },
  'ordinary, ten times as much': { requests: 400_000 },
  'spans that never end': { request: (i) => measure(start(), i, 10) },
  'one endless trace': { request: (i) => measure((job ??= start()), i) },
  'a new series per request': { request: (i) => serve(i, { route: `/${i}` }) },
  'the same, without traces': { request: (i) => serve(i, { route: `/${i}` }), unlinked: true },
  'a 100 kB filtered attribute': {
    requests: 20_000,
    request: (i) => measure(start(), i, 1, { body: Buffer.alloc(100_000, `${i}`).toString() }),
  },
  'a hung trace exporter': { requests: 400_000, hangs: 'traces' },
  'a hung metric exporter': {
    hangs: 'metrics',
    unlinked: true,
    request: (i) => serve(i, { route: `/${i % 1999}` }),
  },
};

const [name, providerName] = process.argv.slice(2);
if (name === undefined) {
  console.log(JSON.stringify(Object.keys(CASES)));
  process.exit();
}
const { requests = 200_000, request = serve, hangs, unlinked } = CASES[name]!;

const traces = new ReservoirSpanProcessor({
  exporter: hangs === 'traces' ? hanging() : accepting(),
  windowMillis: WINDOW_MILLIS,
  // A hung exporter's queue should be full well before the first reading.
  tracesPerWindow: hangs === 'traces' ? 5000 : 100,
  // The default is five windows of a minute.
  lateSpanHorizonMillis: 5 * WINDOW_MILLIS,
});
const tracer = new BasicTracerProvider({ spanProcessors: [traces] }).getTracer('bench');
const exporter = {
  ...(hangs === 'metrics' ? hanging() : accepting()),
  // Cumulative series pile up in the SDK itself, whose limit applies to one collection at a time.
  selectAggregationTemporality: () => AggregationTemporality.DELTA,
};
const options = {
  readers: [new WindowMetricReader({ exporter, traces })],
  views: [
    { instrumentName: '*', attributesProcessors: [createDenyListAttributesProcessor(['body'])] },
  ],
};
const provider =
  providerName === 'stock'
    ? new MeterProvider(options)
    : new ExemplarMeterProvider({
        ...options,
        exemplarAttributeFilter: () => true,
        traces: unlinked ? undefined : traces,
      });
const histogram = provider.getMeter('bench').createHistogram('duration');

function start(): Span {
  return tracer.startSpan('request');
}

function measure(span: Span, i: number, times = 1, attributes?: Attributes): void {
  const active = trace.setSpan(ROOT_CONTEXT, span);
  for (let n = 0; n < times; n++)
    histogram.record((i * 7.3) % 900, { route: `/${i % 10}`, ...attributes }, active);
}

function serve(i: number, attributes?: Attributes): void {
  const span = start();
  measure(span, i, 1, attributes);
  span.end();
}

function heap(): number {
  gc!();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const retained: string[] = [];
for (let i = 1; i <= requests; i++) {
  request(i);
  if (i % (requests / 2) === 0) retained.push(heap().toFixed(1));
  if (i % 1000 === 0) await sleep(10);
}
console.log(JSON.stringify(retained.join(' → ')));
