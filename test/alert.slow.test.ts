// The manual's alerting rule, in a real Prometheus.
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { PrometheusExemplarReader } from 'otel-reservoir/exemplars';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { freePort } from '../bench/support/redis-server.ts';
import { hasPrometheus } from './support/announce-skips.ts';
import { startPrometheus } from './support/prometheus.ts';
import { readBlocks } from './support/samples.ts';
import { service } from './support/service.ts';

const RULES = readBlocks()
  .find(({ page, language }) => page === 'docs/production.md' && language === 'yaml')!
  .code.replaceAll('10m', '8s');
const REJECTED = 'otel_sdk_processor_span_processed_total{error_type="rejected"}';
const EVER_FIRED = 'max_over_time(ALERTS{alertstate="firing"}[10m])';

const eventually = (check: () => Promise<void>) =>
  vi.waitFor(check, { timeout: 80_000, interval: 250 });

/** A service that has exported some traces, and has lost none. */
async function startService() {
  const port = await freePort();
  const readers = [new PrometheusExemplarReader({ host: '127.0.0.1', port })];
  const selfObsMeterProvider = new MeterProvider({ readers });
  onTestFinished(() => selfObsMeterProvider.shutdown());
  const { requests, processor, exporter } = service({ tracesPerWindow: 20, selfObsMeterProvider });
  requests(5);
  const lose = async () => {
    exporter.fail = () => Object.assign(new Error('Unauthorized'), { code: 401 });
    requests(100);
    await expect(processor.shutdown()).rejects.toThrow();
  };
  await processor.forceFlush();
  return { port, lose };
}

describe.runIf(hasPrometheus())('the alert on lost spans', () => {
  it('is silent until the first loss, which shows as an increase', async () => {
    const { port, lose } = await startService();
    const { series } = await startPrometheus(port, RULES);
    await eventually(async () =>
      expect(await series(`count_over_time(${REJECTED}[1m]) > 2`)).toHaveLength(1),
    );
    expect(await series(EVER_FIRED)).toEqual([]);
    await lose();
    await eventually(async () =>
      expect(await series(EVER_FIRED)).toMatchObject([{ error_type: 'rejected' }]),
    );
    expect(await series(`increase(${REJECTED}[10m]) > 0`)).toHaveLength(1);
  });

  it('fires for a loss before the first scrape, and then ends', async () => {
    const { port, lose } = await startService();
    await lose();
    const { series } = await startPrometheus(port, RULES);
    await eventually(async () => expect(await series(EVER_FIRED)).toHaveLength(1));
    await eventually(async () => expect(await series('ALERTS')).toEqual([]));
    expect(await series(`increase(${REJECTED}[10m]) > 0`)).toEqual([]);
  });
});
