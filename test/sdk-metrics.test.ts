import { expect, it } from 'vitest';
import { CHECKOUT, exemplarsOf, runApp } from './support/app.ts';
import { quickOrLong } from './support/form.ts';

/** Runs the application, and returns the values of each metric's points. */
async function run(setUp: string, temporality: string) {
  const { receiver, stdout, stderr } = await runApp(CHECKOUT, ['apps/sdk-metrics.cjs', setUp], {
    OTEL_NODE_EXPERIMENTAL_SDK_METRICS: 'true',
    OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: temporality,
    OTEL_LOG_LEVEL: 'warn',
  });
  const metrics = receiver
    .bodies('/v1/metrics')
    .flatMap((body) => JSON.parse(body.toString()).resourceMetrics[0].scopeMetrics)
    .flatMap((scope) => scope.metrics)
    .map(({ name, sum }) => [
      name,
      sum && [sum.aggregationTemporality, ...sum.dataPoints.map((point) => point.asDouble)],
    ]);
  return { receiver, printed: stdout + stderr, metrics: Object.fromEntries(metrics) };
}

it.each(quickOrLong(['delta'], ['cumulative', 'delta']))(
  "exports the SDK's own metrics as a stock NodeSDK does, %s",
  async (temporality) => {
    const [stock, ours] = [await run('stock', temporality), await run('ours', temporality)];
    // Our queue of log records is bounded in bytes, and is reported as `otel_reservoir.logs.buffered`.
    const names = Object.keys(stock.metrics).filter((name) => !name.includes('log.queue'));
    expect(Object.keys(ours.metrics)).toEqual(expect.arrayContaining(names));
    for (const name of ['otel.sdk.span.started', 'otel.sdk.renamed', 'otel.sdk.log.created']) {
      expect(ours.metrics[name]).toEqual(stock.metrics[name]);
      expect(ours.metrics[name].length).toBeGreaterThan(1);
    }
    // The application and the instrumentation still get the provider with exemplars.
    expect(exemplarsOf(ours.receiver).live).toBeGreaterThanOrEqual(2);
    expect(ours.printed).toBe('');
  },
);
