// The three ways to configure a service: by hand, by `startReservoirSdk` and by a file.
import { context, metrics, propagation, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, type Sampler } from '@opentelemetry/sdk-trace-base';
import {
  ReservoirSpanProcessor,
  type ReservoirSpanProcessorOptions,
  type SamplerOptions,
} from 'otel-reservoir';
import {
  ExemplarMeterProvider,
  WindowMetricReader,
  type ExemplarMeterProviderOptions,
  type TraceSource,
  type WindowMetricReaderOptions,
} from 'otel-reservoir/exemplars';
import {
  reservoirComponents,
  startReservoirSdk,
  type ReservoirSdk,
  type ReservoirSdkOptions,
} from 'otel-reservoir/node';
import { vi } from 'vitest';
import { seededIds, Service, type Started } from './service.ts';

const resource = resourceFromAttributes({ 'service.name': 'shop' });

function tracing(processor: ReservoirSpanProcessor, sampler?: Sampler, seed = 1): Started {
  const provider = new BasicTracerProvider({
    resource,
    sampler,
    spanProcessors: [processor],
    idGenerator: seededIds(seed),
  });
  return {
    tracer: provider.getTracer('test'),
    flush: () => processor.forceFlush(),
    shutdown: () => processor.shutdown(),
  };
}

export function byHand(
  options: ReservoirSpanProcessorOptions,
  { sampler, seed }: { sampler?: SamplerOptions; seed?: number } = {},
): Service {
  return new Service(({ traces: exporter }) => {
    const processor = new ReservoirSpanProcessor({ exporter, ...options });
    return tracing(processor, sampler && processor.createSampler(sampler), seed);
  });
}

export function byHandWithMetrics(
  options: ExemplarMeterProviderOptions,
  readerOptions: Partial<WindowMetricReaderOptions> = {},
): Service {
  return new Service((service) => {
    const processor = new ReservoirSpanProcessor({ exporter: service.traces });
    const traces: TraceSource = processor;
    const readers = [
      new WindowMetricReader({ exporter: service.metrics, traces, ...readerOptions }),
    ];
    const provider = new ExemplarMeterProvider({ resource, traces, readers, ...options });
    return {
      ...tracing(processor),
      meter: provider.getMeter('test'),
      flush: () => provider.forceFlush({ timeoutMillis: 30_000 }),
      shutdown: () => provider.shutdown({ timeoutMillis: 30_000 }),
    };
  });
}

/** `variables` are named without `OTEL_RESERVOIR_`. This replaces the SDK that was started last. */
export function bySdk(
  variables: Record<string, string>,
  options: ReservoirSdkOptions = {},
): Service {
  for (const api of [context, metrics, propagation, trace]) api.disable();
  vi.unstubAllEnvs();
  for (const [name, text] of Object.entries(variables)) vi.stubEnv(`OTEL_RESERVOIR_${name}`, text);
  return new Service((service) => {
    const sdk: ReservoirSdk = startReservoirSdk({
      serviceName: 'shop',
      autoDetectResources: false,
      idGenerator: seededIds(1),
      logRecordProcessors: [],
      traceExporter: service.traces,
      metricExporter: service.metrics,
      ...options,
    });
    return {
      tracer: trace.getTracer('test'),
      meter: metrics.getMeter('test'),
      flush: () => sdk.forceFlush(),
      shutdown: () => sdk.shutdown(),
    };
  });
}

/** Calls the components as the SDK does for a file whose properties are these variables. */
export function byFile(
  variables: Record<string, string>,
  { sampler, seed }: { sampler?: Record<string, unknown>; seed?: number } = {},
): Service {
  const properties = Object.entries(variables).map(([name, text]) => [name.toLowerCase(), text]);
  return new Service(({ traces }) => {
    const registry = { SpanExporter: { memory: () => traces } };
    const processor = reservoirComponents.SpanProcessor.reservoir(registry, {
      ...Object.fromEntries(properties),
      exporter: { memory: null },
    });
    return tracing(
      processor,
      sampler && reservoirComponents.Sampler.reservoir(registry, sampler),
      seed,
    );
  });
}
