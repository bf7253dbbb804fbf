import {
  AlwaysOffSampler,
  BatchSpanProcessor,
  NoopSpanProcessor,
  TraceIdRatioBasedSampler,
  type Sampler,
  type SpanExporter,
  type SpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { byRoute, ReservoirSpanProcessor } from 'otel-reservoir';

/** Longer than any run, so that windows end only when the benchmark says. */
export const WINDOW_MILLIS = 2 ** 31 - 1;

export interface SetUp {
  processor: SpanProcessor;
  sampler?: Sampler;
  /** Default: 10. */
  routeCount?: number;
  /** Traces between boundaries. Default: 200,000. */
  windowTraces?: number;
}

function withSampler(exporter: SpanExporter): SetUp {
  const processor = new ReservoirSpanProcessor({ exporter, windowMillis: WINDOW_MILLIS });
  return { processor, sampler: processor.createSampler() };
}

function stratified(exporter: SpanExporter, tracesPerWindow: number): SetUp {
  const stratify = byRoute();
  return {
    processor: new ReservoirSpanProcessor({
      exporter,
      windowMillis: WINDOW_MILLIS,
      tracesPerWindow,
      stratify,
    }),
  };
}

export const SET_UPS = {
  noop: () => ({ processor: new NoopSpanProcessor() }),
  stratified: (exporter) => stratified(exporter, 100),
  large: (exporter) => ({ ...stratified(exporter, 10_000), routeCount: 1000 }),
  batch: (exporter) => ({ processor: new BatchSpanProcessor(exporter) }),
  off: () => ({ processor: new NoopSpanProcessor(), sampler: new AlwaysOffSampler() }),
  sampler: withSampler,
  ratio: (exporter) => ({
    processor: new BatchSpanProcessor(exporter),
    sampler: new TraceIdRatioBasedSampler(0.01),
  }),
  quietSampler: (exporter) => ({ ...withSampler(exporter), windowTraces: 10_000 }),
} satisfies Record<string, (exporter: SpanExporter) => SetUp>;

export type SetUpName = keyof typeof SET_UPS;
