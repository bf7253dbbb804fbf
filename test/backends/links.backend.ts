// Metrics and logs pass through a Collector, and their trace IDs are opened in Jaeger.
import { expect } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { startPrometheus } from '../support/prometheus.ts';
import { sum } from '../support/statistics.ts';
import { forwardingTo, outputFile, startCollector } from './support/collector.ts';
import type { Jaeger } from './support/jaeger.ts';
import { PROTOCOLS } from './support/service.ts';
import { it } from './support/shared-jaeger.ts';
import { eventually, sendingTo, startShop } from './support/shop.ts';

async function opens(jaeger: Jaeger, traceId: string, spanId: string) {
  return (await jaeger.open(traceId))?.spans.some(({ spanID }) => spanID === spanId) ?? false;
}

function recordsIn(body: string) {
  return JSON.parse(body)
    .resourceLogs.flatMap(({ scopeLogs }) => scopeLogs)
    .flatMap(({ logRecords }) => logRecords);
}

function countOf({ attributes }): number {
  const { value } = attributes.find(({ key }) => key === 'sampling.adjusted_count');
  return Number(value.doubleValue ?? value.intValue);
}

it.for(PROTOCOLS)(
  'leads from every exemplar and sampled line to a stored span, over %s',
  async (protocol, { jaeger, service }) => {
    const [port, logs] = [await freePort(), outputFile()];
    const collector = await startCollector({
      exporters: {
        otlp_http: forwardingTo(jaeger),
        prometheus: { endpoint: `127.0.0.1:${port}`, enable_open_metrics: true },
        file: logs.settings,
      },
      pipelines: {
        traces: { exporters: ['otlp_http'] },
        metrics: { exporters: ['prometheus'] },
        logs: { exporters: ['file'] },
      },
    });
    const prometheus = await startPrometheus(port);
    const shop = await startShop({
      ...sendingTo(collector, protocol),
      OTEL_SERVICE_NAME: service,
      OTEL_METRICS_EXPORTER: 'otlp',
      OTEL_LOGS_EXPORTER: 'otlp',
      OTEL_RESERVOIR_SAMPLE_LOGS: 'true',
      OTEL_RESERVOIR_STRATIFY: 'route',
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '12',
    });
    await shop.request(300, (i) => `/route-${1 + (i % 3)}/${i}?log=1`);
    await shop.stop();

    const exemplars = await eventually(async () => {
      const found = await prometheus.exemplars('{__name__=~"http_server.*_bucket"}');
      expect(new Set(found.map(({ series }) => series.http_route)).size).toBe(3);
      return found;
    });
    for (const { labels } of exemplars)
      expect(await opens(jaeger, labels.trace_id, labels.span_id)).toBe(true);

    // Each request logs two lines.
    await eventually(() => expect(logs.bodies().flatMap(recordsIn)).toHaveLength(2 * 12));
    const records = logs.bodies().flatMap(recordsIn);
    expect(sum(records.map(countOf))).toBeCloseTo(2 * 300);
    for (const { traceId, spanId } of records)
      expect(await opens(jaeger, traceId, spanId)).toBe(true);
  },
);
