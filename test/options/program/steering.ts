// The processor's options, methods and report fields for costs, exclusions and steering.
import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import {
  ReservoirSpanProcessor,
  type BudgetOptions,
  type Fleet,
  type ReservoirSpanProcessorOptions,
  type SamplerOptions,
  type WindowReport,
} from 'otel-reservoir';
import { getReservoirSdk, type ReservoirSdk } from 'otel-reservoir/node';
import { RedisFleet, type RedisFleetOptions } from 'otel-reservoir/redis';
import { pass, seededIds, Service, type Effect } from './service.ts';

/** Serves 20 requests that each have one span of about 10 kB. */
async function serveLarge(service: Service): Promise<Service> {
  for (let i = 0; i < 20; i++) service.begin().setAttribute('text', 'x'.repeat(10_000)).end();
  await pass();
  return service;
}

export const STEERING: Effect<ReservoirSpanProcessorOptions>[] = [
  {
    options: { spansPerWindow: 12 },
    variables: { SPANS_PER_WINDOW: '12' },
    observe: async (service) => {
      service.serve(20, { children: 2 });
      await pass();
      return service.values();
    },
    expected: Array(12).fill(5),
  },
  {
    options: { bytesPerWindow: 45_000 },
    variables: { BYTES_PER_WINDOW: '45kB' },
    observe: async (service) => (await serveLarge(service)).values(),
    expected: [5, 5, 5, 5],
  },
  {
    options: { maxExportBatchBytes: 55 * 1024 },
    variables: { MAX_EXPORT_BATCH_BYTES: '55 KiB' },
    observe: async (service) => (await serveLarge(service)).traces.batches.map((all) => all.length),
    expected: [5, 5, 5, 5],
  },
  {
    options: { maxBufferedBytes: 100_000 },
    variables: { MAX_BUFFERED_BYTES: '0.1MB' },
    observe: async (service) => {
      const { length } = (await serveLarge(service)).spans;
      return length > 0 && length < 10;
    },
    expected: true,
  },
  {
    options: { exclude: ['/health*', 'kind:internal'] },
    variables: { EXCLUDE: '/health*,kind:internal' },
    observe: async (service) => {
      for (const route of ['/healthz', '/items']) service.serve(1, { route });
      service.sdk.tracer.startSpan('tick').end();
      await pass();
      return service.values('http.route');
    },
    expected: ['/items'],
  },
];

export const IGNORE_SAMPLED_FLAG: SamplerOptions = { ignoreSampledFlag: true };

export function recordsUnsampledCaller({ sdk }: Service): boolean {
  const caller = { traceId: 'f'.repeat(32), spanId: '1'.repeat(16), traceFlags: 0, isRemote: true };
  return sdk.tracer.startSpan('GET', {}, trace.setSpanContext(ROOT_CONTEXT, caller)).isRecording();
}

/** For each change of budget: whether it was taken, and how many of 40 spans the next window kept. */
export async function keptAfter(changes: BudgetOptions[]): Promise<[boolean, number][]> {
  let processor!: ReservoirSpanProcessor;
  const service = new Service(({ traces: exporter }) => {
    processor = new ReservoirSpanProcessor({ exporter });
    const provider = new BasicTracerProvider({
      spanProcessors: [processor],
      idGenerator: seededIds(1),
    });
    return {
      tracer: provider.getTracer('test'),
      flush: () => provider.forceFlush(),
      shutdown: () => provider.shutdown(),
    };
  });
  service.serve(1);
  const results: [boolean, number][] = [];
  for (const change of changes) {
    const taken: boolean = processor.update(change);
    await pass(60);
    service.traces.batches.length = 0;
    service.serve(20, { children: 1 });
    await pass(60);
    results.push([taken, service.spans.length]);
  }
  return results;
}

export function describeCosts({ spans, bytes, lost, strata }: WindowReport): object {
  const lostSpans: Readonly<Record<string, number>> = lost;
  return {
    spans: [spans.kept, spans.seen],
    bytes: [bytes.kept, bytes.seen],
    lost: lostSpans,
    failures: strata.map(({ stratum, failures }) => `${stratum}: ${failures}`).sort(),
  };
}

export function runningSdk(): ReservoirSdk | undefined {
  return getReservoirSdk();
}

export function completingFleet(client: RedisFleetOptions['client'], holdMillis: number): Fleet {
  return new RedisFleet({ client, name: 'shop', completeTraces: true, holdMillis });
}
