// The Collector's span_metrics connector counts by `th`, and takes a span without one as 1.
import { expect, it } from 'vitest';
import { readSpans, type StoredSpan } from '../../examples/demo/otlp-json.ts';
import { startRedis } from '../support/redis.ts';
import { sum, Z_LIMIT } from '../support/statistics.ts';
import { outputFile, startCollector } from './support/collector.ts';
import { eventually, sendingTo, startShop } from './support/shop.ts';
import { countByThreshold } from './support/threshold.ts';

const REQUESTS = 2000;
const FAILURES = REQUESTS / 4;
const SERVER = 2;
const ERROR = 2;

const pathOf = (i: number) => `/route-${1 + (i % 3)}/${i}${i % 4 === 0 ? '?fail=TypeError' : ''}`;
const countOf = ({ attributes }: StoredSpan) => Number(attributes['sampling.adjusted_count']);

async function startCounting() {
  const [traces, metrics] = [outputFile(), outputFile()];
  const collector = await startCollector({
    connectors: { span_metrics: { metrics_flush_interval: '250ms', histogram: { disable: true } } },
    exporters: { 'file/traces': traces.settings, 'file/metrics': metrics.settings },
    pipelines: {
      traces: { exporters: ['file/traces', 'span_metrics'] },
      metrics: { receivers: ['span_metrics'], exporters: ['file/metrics'] },
    },
  });
  const spans = () => traces.bodies().flatMap(readSpans);

  /** Returns the connector's series of calls, from the second flush after now. The first gives a new series as 0. */
  async function series() {
    const now = Date.now();
    return eventually(() => {
      const [before, points] = metrics
        .bodies()
        .slice(-2)
        .map((body) =>
          JSON.parse(body)
            .resourceMetrics.flatMap(({ scopeMetrics }) => scopeMetrics)
            .flatMap((scope) => scope.metrics)
            .flatMap((metric) => metric.sum.dataPoints),
        );
      expect(Number(before[0].timeUnixNano) / 1e6).toBeGreaterThan(now + 1);
      return points.map(({ asInt, attributes }) => ({
        calls: Number(asInt),
        ...Object.fromEntries(attributes.map(({ key, value }) => [key, value.stringValue])),
      }));
    });
  }

  /** Checks a service's calls, and its failed calls, against the truth. */
  async function expectCounted(service: string, requests: number, failures: number) {
    const own = (await series()).filter(
      (one) => one['service.name'] === service && one['span.kind'] === 'SPAN_KIND_SERVER',
    );
    const stored = spans().filter(
      ({ kind, resource }) => kind === SERVER && resource['service.name'] === service,
    );
    expectNear(own, stored, requests);
    expectNear(
      own.filter((one) => one['status.code'] === 'STATUS_CODE_ERROR'),
      stored.filter(({ status }) => status?.code === ERROR),
      failures,
    );
  }
  return { collector, spans, expectCounted };
}

/**
 * A stored request that stands for c adds c(c - 1) to the variance of an estimate by `th`, and the
 * connector's random rounding adds at most 1/4. With 400 of 2,000 requests stored, the limit is about 20%.
 */
function expectNear(series: { calls: number }[], stored: StoredSpan[], truth: number) {
  const counted = sum(series.map(({ calls }) => calls));
  const counts = stored.map(({ traceState }) => countByThreshold(traceState) ?? 1);
  const variance = sum(counts.map((count) => count * (count - 1) + 1 / 4));
  const limit = Z_LIMIT * Math.sqrt(variance);
  expect(Math.abs(counted - truth)).toBeLessThan(limit);
  // The limit is so narrow that counting each stored span as 1 would not have passed.
  expect(truth - stored.length).toBeGreaterThan(limit);
}

it.for([
  ['uniformly', {}],
  ['with auto', { OTEL_RESERVOIR_STRATIFY: 'auto' }],
  ['with a salt', { OTEL_RESERVOIR_SALT: 'a secret that callers do not know' }],
] as const)('counts requests and failures that are sampled %s', async ([, variables]) => {
  const { collector, expectCounted } = await startCounting();
  const shop = await startShop({
    ...sendingTo(collector),
    OTEL_RESERVOIR_TRACES_PER_WINDOW: '400',
    ...variables,
  });
  await shop.request(REQUESTS, pathOf, 1);
  await shop.stop();
  await expectCounted('shop', REQUESTS, FAILURES);
});

it('counts both services of a fleet that stores context spans', async () => {
  const { collector, spans, expectCounted } = await startCounting();
  const redis = await startRedis();
  const member = (name: string) =>
    startShop({
      ...sendingTo(collector),
      OTEL_SERVICE_NAME: name,
      OTEL_RESERVOIR_STRATIFY: 'auto',
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '250',
      OTEL_RESERVOIR_WINDOW_MILLIS: '10s',
      OTEL_RESERVOIR_REDIS_URL: redis.url,
      OTEL_RESERVOIR_FLEET_NAME: 'shop',
      OTEL_RESERVOIR_FLEET_COMPLETE_TRACES: 'true',
    });
  const [front, back] = await Promise.all([member('front'), member('back')]);
  const calling = (path: string) => `/route-1/0?call=${encodeURIComponent(back.port + path)}`;
  await front.request(REQUESTS, (i) => calling(pathOf(i)), 2);

  // A last request on a route of its own shows when the fleet has decided the last window.
  await Promise.all([front, back].map((shop) => shop.request(1, () => '/route-40/0')));
  await eventually(() =>
    expect(spans().filter(({ name }) => name === 'GET /route-40/:id')).toHaveLength(2),
  );
  await Promise.all([front.stop(), back.stop()]);

  await expectCounted('front', REQUESTS + 1, FAILURES);
  await expectCounted('back', REQUESTS + 1, FAILURES);
  const context = spans().filter((span) => span.kind === SERVER && countOf(span) === 0);
  expect(context.length).toBeGreaterThan(10);
});
