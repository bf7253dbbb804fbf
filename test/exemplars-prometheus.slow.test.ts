// These tests are scraped by a real Prometheus.
import { AggregationType, createAllowListAttributesProcessor } from '@opentelemetry/sdk-metrics';
import { PrometheusExemplarReader } from 'otel-reservoir/exemplars';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { freePort, inNewSpan, meters } from '../packages/exemplars/test/support.ts';
import { hasPrometheus } from './support/announce-skips.ts';
import { CHECKOUT, IMPORT, startApp } from './support/app.ts';
import { startPrometheus } from './support/prometheus.ts';
import { ROOT } from './support/run.ts';

const eventually = <T>(check: () => Promise<T>) =>
  vi.waitFor(check, { timeout: 50_000, interval: 250 });

function deadLinks(exemplars, { receiver }) {
  const stored = new Set(receiver.spans().map(({ traceId, spanId }) => traceId + spanId));
  return exemplars.filter(({ labels }) => !stored.has(labels.trace_id + labels.span_id));
}

describe.runIf(hasPrometheus())('Prometheus', () => {
  it('stores only exemplars of stored spans from the preload, window after window', async () => {
    const port = await freePort();
    const app = await startApp(CHECKOUT, [...IMPORT, 'apps/express.mjs'], {
      OTEL_METRICS_EXPORTER: 'prometheus',
      OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1',
      OTEL_EXPORTER_PROMETHEUS_PORT: String(port),
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '3',
      OTEL_RESERVOIR_WINDOW_MILLIS: '500ms',
    });
    const prometheus = await startPrometheus(port);
    const exemplars = await eventually(async () => {
      await app.get(...Array(20).fill('/items/1'));
      const found = await prometheus.exemplars('{__name__=~"http_server.*_bucket"}');
      const perSeries = Map.groupBy(found, ({ series }) => JSON.stringify(series));
      expect([...perSeries.values()].some(({ length }) => length >= 3)).toBe(true);
      return found;
    });
    expect(deadLinks(exemplars, app)).toEqual([]);
    expect(await prometheus.refused()).toBe('0');
  });

  it("gets a stored span for the example's counter and for each of its buckets", async () => {
    const port = await freePort();
    const app = await startApp({ ...CHECKOUT, cwd: ROOT }, ['examples/prometheus.mjs'], {
      OTEL_EXPORTER_PROMETHEUS_PORT: String(port),
    });
    const prometheus = await startPrometheus(port);
    const exemplars = await eventually(async () => {
      const found = await prometheus.exemplars('checkout_duration_bucket or orders_total');
      expect(new Set(found.map(({ series }) => parseFloat(series.le ?? '0'))).size).toBe(5);
      return found;
    });
    expect(deadLinks(exemplars, app)).toEqual([]);
  });

  it("reads users' text back as it was written, whatever else the scrape holds", async () => {
    const port = await freePort();
    const reader = new PrometheusExemplarReader({ host: '127.0.0.1', port, appendTimestamp: true });
    const { meter, provider } = meters({
      readers: [reader],
      views: [
        { instrumentName: 'c', attributesProcessors: [createAllowListAttributesProcessor(['a'])] },
        { instrumentName: 'e', aggregation: { type: AggregationType.EXPONENTIAL_HISTOGRAM } },
      ],
    });
    onTestFinished(() => provider.shutdown());
    const text = '"} 1 # {x="\\n\n\r\u2028é😀';
    const options = { unit: '{request}', description: text };
    const filtered = { '1.b': text, nul: 'a\0b', long: 'x'.repeat(70), trace_id: 'forged' };
    meter.createCounter('c', options).add(1, { a: text, ...filtered }, inNewSpan());
    meter.createHistogram('e', options).record(1, {}, inNewSpan());
    meter.createGauge('g', options).record(NaN, { a: '\0' }, inNewSpan());

    const prometheus = await startPrometheus(port);
    await eventually(async () => expect(await prometheus.exemplars('c_total')).toHaveLength(1));
    const [{ series, labels }] = await prometheus.exemplars('c_total');
    expect([series.a, Object.keys(labels).sort()]).toEqual([text, ['_1_b', 'span_id', 'trace_id']]);
    expect(labels.trace_id).toMatch(/^[0-9a-f]{32}$/);
    // Prometheus does not undo the escapes in an exemplar's labels.
    expect(labels._1_b).toBe(text.replace(/["\\]/g, '\\$&').replace('\n', '\\n'));
  });
});
