// The processor's options for memory and delivery.
import type { ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { flushGivesUp, pass, type Effect, type Service } from './service.ts';

async function anyOpenTraceIsExported(service: Service): Promise<boolean> {
  for (let i = 0; i < 5; i++) service.begin({ children: 1 });
  await pass();
  return service.spans.length > 0;
}

/** Twenty traces compete for one place, and ten losers return. Gives the count of those returns. */
const countOfReturns = (seconds: number) => async (service: Service) => {
  const ids = service.serve(20).map((root) => root.spanContext().traceId);
  await pass(seconds);
  const winner = service.traces.batches.splice(0).flat()[0]?.spanContext().traceId;
  for (const id of ids.filter((id) => id !== winner).slice(0, 10))
    service.serve(1, { caller: [id] });
  await pass();
  return service.values();
};

async function spansAfterOutage(service: Service): Promise<number> {
  service.traces.state = 'down';
  for (let window = 0; window < 3; window++) {
    service.serve(2);
    await pass();
  }
  service.traces.state = 'up';
  await pass();
  return service.spans.length;
}

export const LIMITS: Effect<ReservoirSpanProcessorOptions>[] = [
  {
    options: { maxOpenTraces: 2 },
    variables: { MAX_OPEN_TRACES: '2' },
    observe: anyOpenTraceIsExported,
    expected: true,
  },
  {
    options: { maxTraceAgeMillis: 1000 },
    variables: { MAX_TRACE_AGE_MILLIS: '1000' },
    observe: anyOpenTraceIsExported,
    expected: true,
  },
  {
    options: { maxSpansPerTrace: 3 },
    variables: { MAX_SPANS_PER_TRACE: '3' },
    observe: async (service) => {
      service.serve(1, { children: 9 });
      await pass();
      return service.values('sampling.truncated');
    },
    expected: [true, true, true],
  },
  {
    options: { maxBufferedSpans: 20 },
    variables: { MAX_BUFFERED_SPANS: '20' },
    observe: async (service) => {
      service.serve(60);
      await pass();
      const total = service.values().reduce((sum: number, count) => sum + Number(count), 0);
      return { fits: service.spans.length <= 20, total: Math.round(total) };
    },
    expected: { fits: true, total: 60 },
  },
  {
    options: { tracesPerWindow: 1, lateSpanHorizonMillis: 1000 },
    variables: { TRACES_PER_WINDOW: '1', LATE_SPAN_HORIZON_MILLIS: '1s' },
    observe: countOfReturns(181),
    expected: [10],
  },
  {
    options: { tracesPerWindow: 1, maxRememberedTraces: 2 },
    variables: { TRACES_PER_WINDOW: '1', MAX_REMEMBERED_TRACES: '2' },
    observe: countOfReturns(61),
    expected: [10],
  },
  {
    options: { maxQueueSize: 2 },
    variables: { MAX_QUEUE_SIZE: '2' },
    // The queue holds one window, and the batch in flight may be another.
    observe: async (service) => [2, 4].includes(await spansAfterOutage(service)),
    expected: true,
  },
  {
    options: { maxRetryMillis: 0 },
    variables: { MAX_RETRY_MILLIS: '0' },
    observe: spansAfterOutage,
    expected: 0,
  },
  {
    options: { maxExportBatchSize: 4 },
    variables: { MAX_EXPORT_BATCH_SIZE: '4' },
    observe: async (service) => {
      service.serve(10);
      await pass();
      return service.traces.batches.map(({ length }) => length);
    },
    expected: [4, 4, 2],
  },
  {
    options: { exportTimeoutMillis: 1000 },
    variables: { EXPORT_TIMEOUT_MILLIS: '1s' },
    observe: async (service) => {
      service.traces.state = 'hung';
      service.serve(1);
      await pass(70);
      return service.traces.attempts > 1;
    },
    expected: true,
  },
  {
    options: { exportJitterMillis: 30_000 },
    variables: { EXPORT_JITTER_MILLIS: '0.5m' },
    // The test holds `Math.random` at one half.
    observe: async (service) => {
      service.serve(1);
      await pass(70);
      const early = service.spans.length;
      await pass(21);
      return [early, service.spans.length];
    },
    expected: [0, 1],
  },
  {
    options: { flushTimeoutMillis: 1000 },
    variables: { FLUSH_TIMEOUT_MILLIS: '1000ms' },
    observe: (service) => {
      service.traces.state = 'hung';
      service.serve(1);
      return flushGivesUp(service);
    },
    expected: true,
  },
];
