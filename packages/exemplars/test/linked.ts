import type { Attributes } from '@opentelemetry/api';
import type { ReservoirSpanProcessorOptions } from 'otel-reservoir';
import {
  WindowMetricReader,
  type ExemplarMeterProviderOptions,
  type WindowMetricReaderOptions,
} from 'otel-reservoir/exemplars';
import { pass, WINDOW } from '../../../test/support/fake-time.ts';
import { service } from '../../../test/support/service.ts';
import { selfMetrics, CUMULATIVE, inSpan, MemoryMetricExporter, meters } from './support.ts';

export interface LinkedOptions {
  processor?: ReservoirSpanProcessorOptions;
  provider?: ExemplarMeterProviderOptions;
  reader?: Partial<WindowMetricReaderOptions>;
  temporality?: number;
}

/** A traced service with a window reader, and exporters of both signals to look into. */
export function linked({
  processor,
  provider,
  reader,
  temporality = CUMULATIVE,
}: LinkedOptions = {}) {
  const shop = service({ tracesPerWindow: 10, ...processor });
  const metrics = new MemoryMetricExporter(temporality);
  const { selfObsMeterProvider, read: readerCounts } = selfMetrics('otel_reservoir.data_points');
  const windowReader = new WindowMetricReader({
    exporter: metrics,
    traces: shop.processor,
    selfObsMeterProvider,
    ...reader,
  });
  const {
    meter,
    counts,
    provider: meterProvider,
  } = meters({ traces: shop.processor, readers: [windowReader], ...provider });
  const histogram = meter.createHistogram('duration');

  /** A request that is measured after its span has ended, as by the HTTP instrumentation. */
  const serve = (value = 1, attributes: Attributes = {}) => {
    const root = shop.request({ millis: value });
    histogram.record(value, attributes, inSpan(root));
    return root;
  };
  const isStored = ({ traceId, spanId }: { traceId?: string; spanId?: string }) =>
    shop.exporter.spans.some(
      (span) => span.spanContext().traceId === traceId && span.spanContext().spanId === spanId,
    );
  return {
    ...shop,
    metrics,
    meter,
    meterProvider,
    windowReader,
    histogram,
    serve,
    isStored,
    counts,
    readerCounts,
  };
}

/** Lets windows pass one at a time, so that each one's exports happen in it. */
export async function windows(count: number) {
  for (let i = 0; i < count; i++) await pass(WINDOW);
}
