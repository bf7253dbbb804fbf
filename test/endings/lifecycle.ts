// What the quick and the slow tests of signals and natural ends share.
import { expect, it } from 'vitest';
import {
  CHECKOUT,
  exemplarsOf,
  IMPORT,
  metricsOf,
  runApp,
  startApp,
  strataOf,
} from '../support/app.ts';

export const lifecycle = (behaviour: string) => [...IMPORT, 'apps/lifecycle.cjs', behaviour];

export async function ready(args: string[], variables = {}) {
  const app = await startApp(CHECKOUT, args, variables);
  await app.printed(/ready/);
  return app;
}

export const never = () => new Promise<number>(() => {});

export function testSignals(rows: [string, NodeJS.Signals, spans: number, ending: object][]) {
  it.each(rows)('%s: %s', async (behaviour, signal, spans, ending) => {
    const app = await ready(lifecycle(behaviour));
    expect(await app.signal(signal)).toMatchObject({ ...ending, stderr: '' });
    expect(app.receiver.spans()).toHaveLength(spans);
  });
}

/** Runs an app that ends by itself with and without the preload, and expects the same of both. */
export async function runBoth(args: string[], variables = {}) {
  const [{ receiver, ...ended }, without] = await Promise.all([
    runApp(CHECKOUT, args, variables),
    runApp(CHECKOUT, args.slice(IMPORT.length)),
  ]);
  expect(ended).toEqual({ ...without, receiver: undefined });
  return { receiver, ...ended };
}

export const BUSY = `const { metrics, trace } = require('@opentelemetry/api');
  const meter = metrics.getMeter('app');
  meter.createObservableGauge('depth').addCallback((result) => result.observe(3));
  const sdk = require('node:module').createRequire(require.resolve('@opentelemetry/sdk-node'));
  sdk('@opentelemetry/api-logs').logs.getLogger('app').emit({ body: 'last words' });
  const calls = meter.createCounter('calls');
  for (let i = 0; i < 50; i++)
    trace.getTracer('app').startActiveSpan('work', (span) => (calls.add(1), span.end()));`;
export const EXITS_IN_HANDLER = `process.on('SIGTERM', () => process.exit(6)).kill(process.pid);
  setInterval(() => {}, 1000);`;

/** Expects the traces, observables, exemplars and logs of an app whose `handler` exits with 6. */
export async function expectAllSent(handler: string, temporality: string, stored: number) {
  const args = [...IMPORT, '--eval', BUSY + handler];
  const { receiver, ...ended } = await runApp(CHECKOUT, args, {
    OTEL_RESERVOIR_TRACES_PER_WINDOW: '10',
    OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: temporality,
  });
  expect(ended).toMatchObject({ code: 6, stderr: '' });
  expect(strataOf(receiver)).toEqual({ '': [stored, expect.closeTo(50)] });
  expect(metricsOf(receiver).map(({ name }) => name)).toContain('depth');
  expect(exemplarsOf(receiver)).toMatchObject({ dead: 0 });
  expect(exemplarsOf(receiver).live).toBeGreaterThan(0);
  expect(receiver.bodies('/v1/logs').join()).toContain('last words');
}
