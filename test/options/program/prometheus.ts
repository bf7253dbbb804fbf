// The options of the Prometheus reader.
import { createRequire } from 'node:module';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { MeterProvider, type MetricProducer } from '@opentelemetry/sdk-metrics';
import {
  ExemplarMeterProvider,
  PrometheusExemplarReader,
  type PrometheusExemplarReaderOptions,
} from 'otel-reservoir/exemplars';

const sdkNode = createRequire(import.meta.url).resolve('@opentelemetry/sdk-node');
const stockPackage = createRequire(sdkNode)('@opentelemetry/exporter-prometheus') as object;

/** Has one counter, `other`. */
export function otherProducer(): MetricProducer {
  const reader = new PrometheusExemplarReader({ preventServerStart: true });
  new MeterProvider({ readers: [reader] }).getMeter('other').createCounter('other').add(1);
  return reader;
}

/** Each option, with text that a scrape has only with it, or only without it. */
export const PROMETHEUS: [PrometheusExemplarReaderOptions, 'adds' | 'removes', RegExp][] = [
  [{ prefix: 'shop' }, 'adds', /^shop_jobs_total/m],
  [{ appendTimestamp: true }, 'adds', /^jobs_total\S* 3 \d+/m],
  [{ withResourceConstantLabels: /^service/ }, 'adds', /^jobs_total.*service_name="shop"/m],
  [{ withoutScopeInfo: true }, 'removes', /otel_scope_name/],
  [{ withoutTargetInfo: true }, 'removes', /^target_info/m],
  [{ metricProducers: [otherProducer()] }, 'adds', /^other_total/m],
];

/** A provider whose counter `jobs` stands at 3. */
function countJobs(reader: PrometheusExemplarReader): ExemplarMeterProvider {
  const resource = resourceFromAttributes({ 'service.name': 'shop' });
  const provider = new ExemplarMeterProvider({ resource, readers: [reader] });
  provider.getMeter('test').createCounter('jobs').add(3);
  return provider;
}

export function scrapeByHandler(options: PrometheusExemplarReaderOptions): Promise<string> {
  const reader = new PrometheusExemplarReader({
    ...options,
    preventServerStart: true,
    stockPackage,
  });
  countJobs(reader);
  return new Promise((resolve) => {
    const response = {
      statusCode: 0,
      setHeader: () => undefined,
      end: (body = '') => resolve(body),
    };
    reader.getMetricsRequestHandler({ headers: {} }, response);
  });
}

/** Scrapes the reader's own server, then again after it has been stopped and started. */
export async function scrapeByServer(port: number): Promise<string[]> {
  let reader!: PrometheusExemplarReader;
  await new Promise<void>((resolve, reject) => {
    const options = { host: '127.0.0.1', port, endpoint: '/scrape' };
    reader = new PrometheusExemplarReader(options, (error) => (error ? reject(error) : resolve()));
  });
  const provider = countJobs(reader);
  const scrape = async (): Promise<string> =>
    (await fetch(`http://127.0.0.1:${port}/scrape`, { headers: { connection: 'close' } })).text();
  try {
    const first = await scrape();
    await reader.stopServer();
    await reader.startServer();
    return [first, await scrape()];
  } finally {
    await provider.shutdown();
  }
}
