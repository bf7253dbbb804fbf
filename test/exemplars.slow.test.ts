import { expect, it } from 'vitest';
import { bucketOf, readHistogramPoints } from '../examples/demo/otlp-json.ts';
import { startReceiver } from './support/receiver.ts';
import { ON_A_BOUNDARY, runNode } from './support/run.ts';
import { sum } from './support/statistics.ts';

async function run(args: string[], metric: string, env = {}) {
  const receiver = await startReceiver();
  await runNode(args, receiver.url, {
    env: { OTEL_EXPORTER_OTLP_METRICS_PROTOCOL: 'http/json', ...env },
  });
  const spans = receiver.spans();
  return {
    traces: new Set(spans.map(({ traceId }) => traceId)).size,
    points: receiver
      .bodies('/v1/metrics')
      .flatMap((body) => readHistogramPoints(body.toString(), metric)),
    spanOf: ({ traceId, spanId }) =>
      spans.find((span) => span.traceId === traceId && span.spanId === spanId),
  };
}

it('with HTTP and Express at 1%, names only server spans that the receiver got', async () => {
  const { traces, points, spanOf } = await run(
    ['test/support/exemplar-service.cjs', '8', '800', '3'],
    'http.server.request.duration',
    {
      OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'delta',
      OTEL_SEMCONV_STABILITY_OPT_IN: 'http',
    },
  );
  expect([traces, sum(points.flatMap(({ bucketCounts }) => bucketCounts))]).toEqual([24, 2400]);
  expect(points).toHaveLength(3);
  for (const point of points) {
    expect(point.exemplars?.length).toBeGreaterThan(0);
    for (const exemplar of point.exemplars!) expect(spanOf(exemplar)?.name).toBe('GET /items/:id');
    const times = [
      point.startTimeUnixNano,
      ...point.exemplars!.map((e) => e.timeUnixNano),
      point.timeUnixNano,
    ];
    expect(times).toEqual(times.toSorted());
  }
});

it('the example gives every bucket a live exemplar', async () => {
  const { traces, points, spanOf } = await run(
    ['--import', ON_A_BOUNDARY, 'examples/exemplars.mjs'],
    'checkout.duration',
  );
  const [point] = points;
  expect([traces, point.bucketCounts]).toEqual([20, [1801, 180, 18, 1]]);
  expect(
    point
      .exemplars!.filter(spanOf)
      .map((exemplar) => bucketOf(point, exemplar))
      .sort(),
  ).toEqual([0, 1, 2, 3]);
});

it('keeps no process alive, even while a collection waits for a retry', async () => {
  const script = `
    import { ReservoirSpanProcessor } from 'otel-reservoir';
    import { ExemplarMeterProvider, WindowMetricReader } from 'otel-reservoir/exemplars';
    const running = setInterval(() => {}, 1000);
    const exporter = { export: (_, done) => (clearInterval(running), console.log('tried'), done({ code: 1 })), shutdown() {} };
    const traces = new ReservoirSpanProcessor({ exporter, windowMillis: 20 });
    const meters = new ExemplarMeterProvider({ traces, readers: [new WindowMetricReader({ exporter, traces })] });
    meters.getMeter('test').createCounter('c').add(1);`;
  const { stdout } = await runNode(
    ['--input-type=module', '-e', script],
    (await startReceiver()).url,
  );
  expect(stdout).toContain('tried');
});
