import { createRequire } from 'node:module';
import { trace } from '@opentelemetry/api';
import { createAllowListAttributesProcessor as allow } from '@opentelemetry/sdk-metrics';
import { PrometheusExemplarReader } from 'otel-reservoir/exemplars';
import { expect, it, onTestFinished, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, START, useFakeTime } from '../../../test/support/fake-time.ts';
import { linked } from './linked.ts';
import { freePort, inNewSpan, inSpan, meters } from './support.ts';

useFakeTime();

const sdkNode = createRequire(import.meta.url).resolve('@opentelemetry/sdk-node');
const stockPackage = createRequire(sdkNode)('@opentelemetry/exporter-prometheus');
const OPEN_METRICS = 'application/openmetrics-text';

const unserved = (options = {}) =>
  new PrometheusExemplarReader({ preventServerStart: true, ...options });
const scrape = (reader, accept = OPEN_METRICS) =>
  new Promise<{ type: string; body: string }>((resolve) => {
    let type;
    reader.getMetricsRequestHandler(
      { headers: { accept } },
      { setHeader: (_, value) => (type = value), end: (body) => resolve({ type, body }) },
    );
  });
const samplesOf = ({ body }) => body.split('\n').filter((line) => /^[^#]/.test(line));
const exemplarsOf = ({ body }) => body.match(/(?<= # )\{.*/g) ?? [];
const idsOf = (active) => {
  const { traceId, spanId } = trace.getSpanContext(active)!;
  return `trace_id="${traceId}",span_id="${spanId}"`;
};

it('writes OpenMetrics, with exemplars on counters and buckets alone', async () => {
  const reader = unserved({ withoutScopeInfo: true, withoutTargetInfo: true });
  const { meter, provider } = meters({ readers: [reader] });
  const active = inNewSpan();
  const advice = { explicitBucketBoundaries: [1, 5] };
  meter.createCounter('sent', { unit: 'By', description: 'a "b"' }).add(2, {}, active);
  meter.createUpDownCounter('open_total').add(3, {}, active);
  for (const value of [1, 9])
    meter.createHistogram('wait.ms', { unit: 'ms', advice }).record(value, { a: 1 }, active);
  provider.getMeter('other').createCounter('sent').add(4, { b: 2 }, active);
  const example = (value) => `# {${idsOf(active)}} ${value} ${START / 1000}.000`;
  expect(await scrape(reader)).toEqual({
    type: `${OPEN_METRICS}; version=1.0.0; charset=utf-8`,
    body: `# TYPE sent counter
# HELP sent a \\"b\\"
sent_total 2 ${example(2)}
sent_total{b="2"} 4 ${example(4)}
# TYPE open_total gauge
# HELP open_total description missing
open_total 3
# TYPE wait_ms histogram
# UNIT wait_ms ms
# HELP wait_ms description missing
wait_ms_count{a="1"} 2
wait_ms_sum{a="1"} 10
wait_ms_bucket{a="1",le="1"} 1 ${example(1)}
wait_ms_bucket{a="1",le="5"} 1
wait_ms_bucket{a="1",le="+Inf"} 2 ${example(9)}
# EOF
`,
  });
});

it.each([{}, { prefix: 'shop', withResourceConstantLabels: /sdk/ }, { withoutScopeInfo: true }])(
  "has the stock exporter's series, and its very text in the old format, with %o",
  async (options) => {
    const ours = unserved({ ...options, stockPackage });
    const stock = new stockPackage.PrometheusExporter({ ...options, preventServerStart: true });
    const { meter } = meters({ readers: [ours, stock] });
    for (const attributes of [{}, { 'a.b': '"} 1 # {\n\\', list: [1, 2] }]) {
      meter.createCounter('9.lives_total').add(1e21, attributes, inNewSpan());
      meter.createHistogram('h', { unit: 's' }).record(7, attributes, inNewSpan());
      meter.createGauge('g').record(-Infinity, attributes, inNewSpan());
    }
    const expected = await scrape(stock);
    expect(await scrape(ours, 'text/plain')).toEqual(expected);
    const found = await scrape(ours);
    expect(found.body.match(/trace_id/g)).toHaveLength(4);
    expect(samplesOf(found).map((line) => line.replace(/ # \{trace_id.*/, ''))).toEqual(
      samplesOf(expected),
    );
  },
);

it("leaves a counter untyped if another metric has its family's name", async () => {
  const reader = unserved();
  const { meter } = meters({ readers: [reader] });
  meter.createGauge('jobs').record(1);
  meter.createCounter('jobs.total').add(1, {}, inNewSpan());
  const found = await scrape(reader);
  expect(found.body.match(/TYPE jobs.*/g)).toEqual(['TYPE jobs gauge', 'TYPE jobs_total unknown']);
  expect(exemplarsOf(found)).toEqual([]);
});

it.each([
  ['', false],
  ['*/*', false],
  ['text/plain;version=0.0.4;q=1,*/*;q=0.1', false],
  [`${OPEN_METRICS};q=0`, false],
  [`${OPEN_METRICS};q=0.4,text/plain;q=0.5`, false],
  [`${OPEN_METRICS};version=2.0.0,text/plain;q=0.1`, false],
  [`${OPEN_METRICS}; version=0.0.1; q=0.75, text/plain;version=0.0.4;q=0.5`, true],
  [`application/vnd.google.protobuf;q=0.6,Application/OpenMetrics-Text;q=0.5`, true],
])('for Accept: %s, OpenMetrics is %s', async (accept, expected) => {
  const reader = unserved();
  meters({ readers: [reader] });
  const { type, body } = await scrape(reader, accept);
  expect([type.startsWith(OPEN_METRICS), body.endsWith('\n# EOF\n')]).toEqual([expected, expected]);
});

it('fills the 128 code points of an exemplar, and no more', async () => {
  const reader = unserved();
  const views = [{ instrumentName: 'c', attributesProcessors: [allow([])] }];
  const active = inNewSpan();
  // The IDs take 63.
  const attributes = { a: 'x'.repeat(65), b: `"${'😀'.repeat(62)}`, c: 1 };
  meters({ readers: [reader], views })
    .meter.createCounter('c')
    .add(1, attributes, active);
  expect(exemplarsOf(await scrape(reader))).toEqual([
    `{${idsOf(active)},b="\\${attributes.b}"} 1 ${START / 1000}.000`,
  ]);
});

it('shows every scraper the same exemplar, until a newer one comes', async () => {
  const reader = unserved();
  const { begin, serve, histogram } = linked({ provider: { readers: [reader] } });
  const values = async () => exemplarsOf(await scrape(reader)).map((text) => text.split(' ')[1]);
  const long = begin();
  histogram.record(1, {}, inSpan(long));
  await pass(10);
  serve(2);
  expect(await values()).toEqual([]);
  await pass();
  await scrape(reader, 'text/plain');
  expect(await Promise.all([values(), values()])).toEqual([['2'], ['2']]);
  // Prometheus would refuse this older one.
  long.end();
  await pass();
  expect(await values()).toEqual(['2']);
  serve(3);
  serve(7);
  await pass();
  await pass();
  expect(await values()).toEqual(['3', '7']);
});

it('listens where the variables say, reports a port in use, and stops', async () => {
  const messages = captureDiag();
  const port = await freePort();
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('OTEL_EXPORTER_PROMETHEUS_HOST', '127.0.0.1');
  vi.stubEnv('OTEL_EXPORTER_PROMETHEUS_PORT', String(port));
  const reader = new PrometheusExemplarReader({ endpoint: 'stats' });
  const { provider } = meters({ readers: [reader] });
  await reader.startServer();
  const status = async (path) => (await fetch(`http://127.0.0.1:${port}${path}`)).status;
  expect([await status('/stats?a=1'), await status('/metrics')]).toEqual([200, 404]);

  const error = await new Promise((resolve) => new PrometheusExemplarReader({}, resolve));
  expect(error).toMatchObject({ code: 'EADDRINUSE' });
  expect(messages).toContainEqual(expect.stringContaining('endpoint did not start'));
  await provider.shutdown();
  await expect(status('/stats')).rejects.toThrow();
});

it.each([
  [{ port: 70_000 }, /port must be .*70000/],
  [{ prefix: 1 }, /prefix must be a string.*, got 1/],
  [{ appendTimestamp: 'yes' }, /appendTimestamp must be true or false, got "yes"/],
  [{ withResourceConstantLabels: 'a' }, /withResourceConstantLabels must be a RegExp/],
  [{ stockPackage: {} }, /stockPackage must be the exports of @opentelemetry\/exporter-prometheus/],
])('refuses %o', (options, message) => {
  expect(() => unserved(options)).toThrow(message);
});

it('takes an empty text for the default, as the stock exporter does', () => {
  expect(() => unserved({ host: '', endpoint: '', prefix: '' })).not.toThrow();
});
