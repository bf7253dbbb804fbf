// A Collector in front of Jaeger refuses exports for reasons of its own, and nothing may be lost.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { startReceiver } from '../support/receiver.ts';
import { forwardingTo, startCollector } from './support/collector.ts';
import type { Jaeger } from './support/jaeger.ts';
import { PROTOCOLS, type Protocol, type Service, type Settings } from './support/service.ts';
import { it } from './support/shared-jaeger.ts';
import { eventually, requestsIn, sendingTo, startShop } from './support/shop.ts';

const MIB = 2 ** 20;
/** A stock exporter retries for this long. */
const EXPORTER_MILLIS = 3000;
/** JSON meets the same code as protobuf, except where the Collector's answer has to be read. */
const TRANSPORTS = ['http/protobuf', 'grpc'] as const;

function startInFrontOf(jaeger: Jaeger, more: Partial<Settings> = {}) {
  return startCollector({
    ...more,
    exporters: { otlp_http: forwardingTo(jaeger), ...more.exporters },
    pipelines: { traces: { exporters: ['otlp_http'] }, ...more.pipelines },
  });
}

/** Waits for a refusal that comes after the exporter has given up, so that our queue must retry. */
async function outlastExporter(refusals: () => number | Promise<number>) {
  await eventually(async () => expect(await refusals()).toBeGreaterThan(0));
  await sleep(EXPORTER_MILLIS);
  const earlier = await refusals();
  await eventually(async () => expect(await refusals()).toBeGreaterThan(earlier));
}

/** Starts a shop whose windows are short. Uniform counts are exact, so a lost trace shows. */
async function startCounted(jaeger: Jaeger, service: string, to: Service, protocol: Protocol) {
  const shop = await startShop({
    ...sendingTo(to, protocol),
    OTEL_SERVICE_NAME: service,
    OTEL_RESERVOIR_TRACES_PER_WINDOW: '10',
    OTEL_RESERVOIR_WINDOW_MILLIS: '2s',
    OTEL_EXPORTER_OTLP_TIMEOUT: String(EXPORTER_MILLIS),
  });
  return {
    request: (count: number) => shop.request(count, (i) => `/route-1/${i}`),
    async expectStored(requests: number) {
      await eventually(async () => {
        const traces = await jaeger.search(service);
        expect(requestsIn(traces)).toBeCloseTo(requests);
        shop.expectWhole(traces);
      });
    },
  };
}

it.for([...PROTOCOLS.map((protocol) => [protocol, 'none']), ['http/protobuf', 'gzip']])(
  'splits a body that is too large, over %s with compression %s',
  async ([protocol, compression], { jaeger, service }) => {
    const collector = await startInFrontOf(jaeger, {
      receiver: { http: { max_request_body_size: MIB }, grpc: { max_recv_msg_size_mib: 1 } },
    });
    const shop = await startShop({
      ...sendingTo(collector, protocol as Protocol),
      OTEL_EXPORTER_OTLP_COMPRESSION: compression,
      OTEL_SERVICE_NAME: service,
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '25',
      OTEL_RESERVOIR_MAX_EXPORT_BATCH_BYTES: '3MiB',
    });
    // The 25 traces make one batch of 2.5 MB.
    await shop.request(50, (i) => `/route-1/${i}?pad=100000`);
    await shop.stop();

    const traces = await jaeger.search(service);
    expect(traces).toHaveLength(25);
    shop.expectWhole(traces);
  },
);

it.for(TRANSPORTS)(
  'waits out the memory limiter, over %s',
  async (protocol, { jaeger, service }) => {
    // The Collector's memory is filled with logs that it cannot pass on until the test lets it.
    const stalled = await startReceiver();
    const { promise: released, resolve: release } = Promise.withResolvers<number>();
    stalled.answer = () => released;
    const collector = await startInFrontOf(jaeger, {
      processors: {
        memory_limiter: {
          check_interval: '100ms',
          limit_mib: 60,
          spike_limit_mib: 10,
          min_gc_interval_when_soft_limited: '500ms',
          min_gc_interval_when_hard_limited: '500ms',
        },
      },
      exporters: { 'otlp_http/stalled': { endpoint: stalled.url, timeout: '3m' } },
      pipelines: {
        traces: { processors: ['memory_limiter'], exporters: ['otlp_http'] },
        logs: { exporters: ['otlp_http/stalled'] },
      },
    });
    const shop = await startCounted(jaeger, service, collector, protocol);
    const logRecords = [{ body: { stringValue: 'x'.repeat(10 * MIB) } }];
    const body = JSON.stringify({ resourceLogs: [{ scopeLogs: [{ logRecords }] }] });
    const headers = { 'content-type': 'application/json' };
    for (let i = 0; i < 7; i++)
      await fetch(`${collector.endpoint()}/v1/logs`, { method: 'POST', headers, body });

    await shop.request(100);
    await outlastExporter(() => collector.counter('otelcol_receiver_refused_spans'));
    await shop.request(100);
    expect(await jaeger.search(service)).toEqual([]);
    release(200);
    await shop.expectStored(200);
  },
);

it.for(TRANSPORTS)(
  'bridges a restart in mid-window, over %s',
  async (protocol, { jaeger, service }) => {
    const collector = await startInFrontOf(jaeger);
    const shop = await startCounted(jaeger, service, collector, protocol);
    await shop.request(50);
    await shop.expectStored(50);

    await shop.request(50);
    await collector.restart(async () => {
      // This stands on the port only to count the app's attempts, and drops each one.
      let attempts = 0;
      const witness = createServer((socket) => (attempts++, socket.destroy()));
      witness.listen(Number(new URL(collector.endpoint(protocol)).port), '127.0.0.1');
      await shop.request(50);
      await outlastExporter(() => attempts);
      await once(witness.close(), 'close');
    });
    await shop.request(50);
    await shop.expectStored(200);
  },
);
