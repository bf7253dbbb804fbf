import type { Span } from '@opentelemetry/api';
import {
  NoopSpanProcessor,
  type SpanExporter,
  type SpanProcessor,
} from '@opentelemetry/sdk-trace-base';
// A namespace, so that an older build may lack what a newer set-up uses.
import * as reservoir from 'otel-reservoir';

export interface SetUp {
  processor: SpanProcessor;
  /** More work for each request, done just before its root ends. */
  beforeEnd?: (root: Span, route: string) => void;
}

/** Longer than any run, so that no window ends at a moment that depends on the machine's speed. */
const windowMillis = 2 ** 31 - 1;

function sampled(options: reservoir.ReservoirSpanProcessorOptions): SetUp {
  return { processor: new reservoir.ReservoirSpanProcessor({ windowMillis, ...options }) };
}

export const SET_UPS: Record<string, (exporter: SpanExporter) => SetUp> = {
  noop: () => ({ processor: new NoopSpanProcessor() }),
  uniform: (exporter) => sampled({ exporter }),
  'route,error': (exporter) =>
    sampled({ exporter, stratify: reservoir.byError(reservoir.byRoute()) }),
  auto: (exporter) => sampled({ exporter, stratify: reservoir.autoStrata() }),
};
