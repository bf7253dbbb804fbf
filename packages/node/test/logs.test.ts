import { createRequire } from 'node:module';
import { context, metrics, propagation, trace } from '@opentelemetry/api';
import { ProtobufLogsSerializer } from '@opentelemetry/otlp-transformer';
import { SimpleLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { startReservoirSdk, type ReservoirSdkOptions } from 'otel-reservoir/node';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { startReceiver } from '../../../test/support/receiver.ts';
import { MemoryExporter, seededIds } from '../../../test/support/service.ts';

const require = createRequire(import.meta.url);
const { logs } = createRequire(require.resolve('@opentelemetry/sdk-logs'))(
  '@opentelemetry/api-logs',
);

let printed: string[];
let receiver: Awaited<ReturnType<typeof startReceiver>>;
beforeEach(async () => {
  printed = [];
  receiver = await startReceiver();
  vi.spyOn(console, 'warn').mockImplementation((message) => void printed.push(message));
  vi.stubEnv('OTEL_EXPORTER_OTLP_ENDPOINT', receiver.url);
  vi.stubEnv('OTEL_NODE_RESOURCE_DETECTORS', 'env');
  vi.stubEnv('OTEL_RESERVOIR_SAMPLE_LOGS', 'true');
});
afterEach(() => {
  for (const api of [context, logs, metrics, propagation, trace]) api.disable();
  vi.unstubAllEnvs().restoreAllMocks();
});

/** Starts an SDK with a budget of 2, and runs 20 jobs that each log a quiet line and a warning. */
function start(options: ReservoirSdkOptions = {}, body = 'an order of three items was priced') {
  const sdk = startReservoirSdk({
    traceExporter: new MemoryExporter(),
    metricReaders: [],
    idGenerator: seededIds(1),
    reservoir: { tracesPerWindow: 2, windowMillis: 2 ** 31 - 1 },
    ...options,
  });
  const attributes = { order: { id: 1234, total: 9.5, items: ['tea', 'cup'] }, user: 'u-17' };
  for (let i = 0; i < 20; i++) {
    trace.getTracer('test').startActiveSpan('job', (span) => {
      logs.getLogger('test').emit({ severityNumber: 9, body, attributes });
      logs.getLogger('test').emit({ severityNumber: 13, body: 'slow', attributes });
      span.end();
    });
  }
  return sdk;
}

it('flushes sampled logs, shows other processors every record, and warns of one that exports', async () => {
  const [exporter, all] = [new MemoryExporter(), new MemoryExporter()];
  const logRecordProcessors = [new SimpleLogRecordProcessor({ exporter: all })];
  const sdk = start({ sampleLogs: { exporter }, logRecordProcessors });
  await sdk.forceFlush();
  expect([exporter.spans.length, all.spans.length]).toEqual([22, 40]);
  expect(printed).toEqual([expect.stringContaining('still export every record')]);
  await sdk.shutdown();
});

it('takes options from variables, and names a bad one', async () => {
  vi.stubEnv('OTEL_RESERVOIR_LOGS_SAMPLE_BELOW', 'ERROR');
  vi.stubEnv('OTEL_RESERVOIR_LOGS_MAX_BUFFERED_BYTES', '1kB');
  vi.stubEnv('OTEL_BLRP_MAX_EXPORT_BATCH_SIZE', '1');
  const exporter = new MemoryExporter();
  await start({ sampleLogs: { exporter } }).shutdown();
  expect(exporter.batches).toEqual([1, 1, 1, 1]);
  expect(printed).toEqual([expect.stringContaining('LOGS_MAX_BUFFERED_BYTES is ignored')]);
});

it.each([
  ['OTEL_LOGS_EXPORTER', {}, 'none'],
  ['an empty list of processors', { logRecordProcessors: [] }, 'otlp'],
])('leaves logs off where %s turns them off', async (_, options, exporter) => {
  vi.stubEnv('OTEL_LOGS_EXPORTER', exporter);
  await start(options).shutdown();
  expect(receiver.attempts).toEqual([]);
});

it('prints losses beside what was seen and kept', async () => {
  vi.stubEnv('OTEL_RESERVOIR_LOG', 'windows');
  const sampleLogs = { exporter: new MemoryExporter(), maxBufferedBytes: 200_000 };
  await start({ sampleLogs }, 'x'.repeat(60_000)).shutdown();
  expect(printed.join('\n')).toMatch(
    /logs: kept 20 of 40 lines, .*; lost: 20 lines \(buffer_full\)/,
  );
});

it('gives a dry run the size that its lines have as OTLP, to within a tenth', async () => {
  vi.stubEnv('OTEL_RESERVOIR_DRY_RUN', 'true');
  const exporter = new MemoryExporter();
  await start({ sampleLogs: { exporter } }).shutdown();
  const [, kB] = /would have kept 22 of 40 lines, .* of ([\d.]+) kB/.exec(printed.join('\n'))!;
  const { length } = ProtobufLogsSerializer.serializeRequest(exporter.spans)!;
  expect(exporter.spans).toHaveLength(40);
  expect(Math.abs((1000 * Number(kB)) / length - 1)).toBeLessThan(0.1);
});
