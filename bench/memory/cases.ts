import type { Span, Tracer } from '@opentelemetry/api';
import type { SpanExporter } from '@opentelemetry/sdk-trace-base';
import type { ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { calledBy, routes, runQueries, serve, startRequest } from '../support/workload.ts';

export interface Case {
  /** Called `steps` times a window. Default: 10,000. */
  step(tracer: Tracer, index: number): void;
  steps?: number;
  /** Default: 12, which is past the time for which decisions are remembered. */
  windows?: number;
  options?: ReservoirSpanProcessorOptions;
  limitMiB: number;
}

const ROUTES = routes(10);
const ordinary = (tracer: Tracer, index: number): void => serve(tracer, ROUTES[index % 10]!);
export const hanging: SpanExporter = { export: () => undefined, shutdown: () => Promise.resolve() };
const sockets: Span[] = [];

export const CASES: Record<string, Case> = {
  'Ordinary traffic, 10,000 traces a window': { step: ordinary, limitMiB: 5 },
  'Ordinary traffic, 100,000 traces a window': {
    step: ordinary,
    steps: 100_000,
    windows: 4,
    limitMiB: 5,
  },
  'Spans that never end': {
    step: (tracer) => runQueries(tracer, startRequest(tracer), 4),
    limitMiB: 100,
  },
  '100 sockets whose roots stay open': {
    step: (tracer, index) => runQueries(tracer, (sockets[index % 100] ??= startRequest(tracer)), 5),
    limitMiB: 100,
  },
  'A trace of 200,000 spans among small ones': {
    step: (tracer, index) => serve(tracer, ROUTES[index % 10]!, index === 5000 ? 200_000 : 4),
    limitMiB: 100,
  },
  'One `traceparent` for ever': {
    step: (tracer) => serve(tracer, '/', 4, calledBy('f'.repeat(32))),
    limitMiB: 100,
  },
  'A new route per request': {
    step: (tracer) => serve(tracer, `/${Math.random()}`),
    limitMiB: 100,
  },
  'Stratum keys of 1 MB': {
    step: ordinary,
    steps: 200,
    options: { stratify: ({ root }) => root.spanContext().traceId.repeat(32_768) },
    limitMiB: 100,
  },
  'An exporter that hangs, 5,000 one-span traces kept a window': {
    step: (tracer) => serve(tracer, '/', 0),
    options: { exporter: hanging, tracesPerWindow: 5000 },
    limitMiB: 100,
  },
  'An exporter that hangs, 750,000 one-span traces in windows of 20 ms': {
    step: (tracer) => serve(tracer, '/', 0),
    steps: 62_500,
    options: { exporter: hanging, tracesPerWindow: 5000, windowMillis: 20 },
    limitMiB: 100,
  },
  'An exporter that hangs, 100 spans a trace': {
    step: (tracer) => serve(tracer, '/', 99),
    steps: 200,
    options: { exporter: hanging },
    limitMiB: 100,
  },
  'An exporter that hangs, 1,000 spans a trace': {
    step: (tracer) => serve(tracer, '/', 999),
    steps: 100,
    options: { exporter: hanging },
    limitMiB: 100,
  },
};
