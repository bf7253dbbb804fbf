// Serves requests in turns: with no `record`, with the stock provider's and with ours. The spans
// and contexts are the same in all, so the difference of two turns is the `record` alone. It runs
// under Callgrind, which writes out a count for each turn. Prints the turns, in that order.
import { execFile } from 'node:child_process';
import { loadavg, uptime } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { context, ROOT_CONTEXT, trace, type Histogram, type Span } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { ExemplarMeterProvider, WindowMetricReader } from 'otel-reservoir/exemplars';
import { accepting } from '../exemplars/exporters.ts';
import { routes } from '../support/workload.ts';

export interface Turn {
  readonly pattern: string;
  readonly provider: 'none' | 'stock' | 'ours';
  readonly records: number;
}

const IN_FLIGHT = 50;
const TURN_REQUESTS = 500;
const WARM_ROUNDS = 12;
const ROUTES = routes(10);
/** Longer than any run, so that nothing is collected at a moment that depends on the machine. */
const NEVER = 2 ** 31 - 1;
/** The HTTP instrumentation's boundaries, in seconds. */
const BOUNDARIES = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

context.setGlobalContextManager(new AsyncLocalStorageContextManager());
const traces = new ReservoirSpanProcessor({ exporter: accepting(), windowMillis: NEVER });
const tracer = new BasicTracerProvider({ spanProcessors: [traces] }).getTracer('bench');
const stock = new MeterProvider({
  readers: [
    new PeriodicExportingMetricReader({ exporter: accepting(), exportIntervalMillis: NEVER }),
  ],
});
const ours = new ExemplarMeterProvider({
  readers: [new WindowMetricReader({ exporter: accepting(), traces })],
  traces,
});

function histogramOf(provider: MeterProvider): Histogram {
  const advice = { explicitBucketBoundaries: BOUNDARIES };
  return provider.getMeter('bench').createHistogram('duration', { advice });
}

const HISTOGRAMS = { none: undefined, stock: histogramOf(stock), ours: histogramOf(ours) };

function httpAttributes(i: number): Record<string, string | number> {
  return {
    'http.request.method': 'GET',
    'url.scheme': 'http',
    'network.protocol.version': '1.1',
    'http.response.status_code': 200,
    'http.route': ROUTES[i % ROUTES.length]!,
  };
}

/** Each ends one request, with its span active. The HTTP instrumentation does as the second does. */
const PATTERNS: Record<string, (span: Span, i: number, histogram?: Histogram) => void> = {
  '5 attributes, in an open span': (span, i, histogram) => {
    histogram?.record(i / 64, httpAttributes(i));
    span.end();
  },
  '5 attributes, just after its end': (span, i, histogram) => {
    span.end();
    histogram?.record(i / 64, httpAttributes(i));
  },
  '1 attribute, in an open span': (span, i, histogram) => {
    histogram?.record(i / 64, { 'http.route': ROUTES[i % ROUTES.length] });
    span.end();
  },
};

async function serve({ pattern, provider, records }: Turn): Promise<void> {
  const [finish, histogram] = [PATTERNS[pattern]!, HISTOGRAMS[provider]];
  for (let served = 0; served < records; served += IN_FLIGHT) {
    const spans = Array.from({ length: IN_FLIGHT }, () => tracer.startSpan('GET'));
    spans.forEach((span, i) =>
      context.with(trace.setSpan(ROOT_CONTEXT, span), finish, undefined, span, i, histogram),
    );
    await setImmediate();
  }
}

/** Callgrind is many times faster while it does not count. It listens only while code is running. */
async function startCounting(): Promise<void> {
  const args = [`--pid=${process.pid}`, '--max-invoke-ms=0', 'instrumentation', 'on'];
  const vgdb = execFile('vgdb', args, (error) => {
    if (error) throw new Error('vgdb could not reach Callgrind', { cause: error });
  });
  while (vgdb.exitCode === null) await setImmediate();
}

const round = Object.keys(PATTERNS).flatMap((pattern) =>
  (['none', 'stock', 'ours'] as const).map((provider) => ({
    pattern,
    provider,
    records: TURN_REQUESTS,
  })),
);
const rounds = (count: number): Turn[] => Array.from({ length: count }, () => round).flat();
for (const turn of rounds(WARM_ROUNDS)) await serve(turn);
const counted = rounds(Number(process.argv[2]));
await startCounting();
for (const turn of counted) {
  // A collection in a turn would mostly move spans, and cost more than the difference to be found.
  gc!({ type: 'minor' });
  // Callgrind zeroes its count at `loadavg`, and writes it out at `uptime`.
  loadavg();
  await serve(turn);
  uptime();
}
console.log(JSON.stringify(counted));
