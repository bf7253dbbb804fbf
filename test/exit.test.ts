import { expect, it } from 'vitest';
import {
  CHECKOUT,
  exemplarsOf,
  IMPORT,
  metricsOf,
  runApp,
  startApp,
  strataOf,
} from './support/app.ts';

const WORK_AND_FAIL = `require('@opentelemetry/api').trace.getTracer('app').startSpan('work').end();
  process.exitCode = 5;`;
const lifecycle = (behaviour: string) => [...IMPORT, 'apps/lifecycle.cjs', behaviour];
async function ready(args: string[], variables = {}) {
  const app = await startApp(CHECKOUT, args, variables);
  await app.printed(/ready/);
  return app;
}

it.each([
  ['no handler', 'SIGTERM', 1, { signal: 'SIGTERM' }],
  ['no handler', 'SIGINT', 1, { signal: 'SIGINT' }],
  ['no handler', 'SIGHUP', 1, { signal: 'SIGHUP' }],
  ['has a handler that it prepends once', 'SIGTERM', 2, { code: 8 }],
  ['signals itself after a clean-up', 'SIGTERM', 2, { signal: 'SIGTERM' }],
  ['exits at once', 'SIGINT', 1, { code: 7, stdout: 'ready\ngot SIGINT\n' }],
  ['drains', 'SIGTERM', 2, { code: 8 }],
  ['dies only if alone', 'SIGTERM', 1, { signal: 'SIGTERM' }],
  ['clears the listeners and drains', 'SIGTERM', 2, { code: 8 }],
  ['has a second provider', 'SIGTERM', 1, { signal: 'SIGTERM', stdout: 'ready\nstopped\n' }],
  ['is process 1', 'SIGTERM', 2, { code: 0 }],
] as const)('%s: %s', async (behaviour, signal, spans, ending) => {
  const app = await ready(lifecycle(behaviour));
  expect(await app.signal(signal)).toMatchObject({ ...ending, stderr: '' });
  expect(app.receiver.spans()).toHaveLength(spans);
});

it('keeps the exit code of an app that ends by itself, and runs its handler once', async () => {
  const { receiver, ...ended } = await runApp(CHECKOUT, lifecycle('ends by itself'));
  expect(ended).toMatchObject({ code: 9, stdout: 'ready\nbefore exit\n' });
  expect(receiver.spans()).toHaveLength(1);
});

it.each(['signals itself at exit', 'signals itself before exit'])('%s, and dies', async (how) => {
  expect(await runApp(CHECKOUT, lifecycle(how))).toMatchObject({ signal: 'SIGTERM' });
});

it('goes on tracing an app that survives a signal', async () => {
  const app = await ready(lifecycle('lives on'));
  void app.signal();
  await app.printed(/living on/);
  expect(await app.signal()).toMatchObject({ signal: 'SIGTERM' });
  expect(app.receiver.spans()).toHaveLength(2);
});

it('sends before a handler that was there first exits, despite a second signal', async () => {
  const app = await ready(['--require', './apps/lifecycle-early.cjs', ...lifecycle('no handler')]);
  app.receiver.answer = () => (void app.signal('SIGINT'), 200);
  expect(await app.signal('SIGINT')).toMatchObject({ code: 6 });
  expect(app.receiver.spans()).toHaveLength(1);
});

it.each([
  [
    'another span processor',
    `spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter())]`,
    2,
  ],
  ['metrics without exemplars', `exemplars: { exemplarFilter: 'always_off' }`, 1],
])('holds a signal back for %s, which cannot be sent at exit', async (_, option, copies) => {
  const program = `const { flushOnExit, startReservoirSdk } = require('otel-reservoir/node');
    const { BatchSpanProcessor } = require('@opentelemetry/sdk-trace-base');
    const { OTLPTraceExporter } = require('@opentelemetry/exporter-trace-otlp-http');
    flushOnExit(startReservoirSdk({ ${option} }), { signalTimeoutMillis: 50000 });
    require('@opentelemetry/api').metrics.getMeter('app').createCounter('calls').add(1);
    require('./apps/lifecycle.cjs');`;
  const app = await ready(['--eval', program, '', 'exits at once']);
  expect(await app.signal()).toMatchObject({ code: 7, stderr: '' });
  expect(app.receiver.spans()).toHaveLength(copies);
  expect(metricsOf(app.receiver)).toMatchObject([{ name: 'calls' }]);
});

const BUSY = `const { metrics, trace } = require('@opentelemetry/api');
  const meter = metrics.getMeter('app');
  meter.createObservableGauge('depth').addCallback((result) => result.observe(3));
  const calls = meter.createCounter('calls');
  for (let i = 0; i < 50; i++)
    trace.getTracer('app').startActiveSpan('work', (span) => (calls.add(1), span.end()));`;
const EXITS_IN_HANDLER = `process.on('SIGTERM', () => process.exit(6)).kill(process.pid);
  setInterval(() => {}, 1000);`;

it.each([
  ['a signal', 'cumulative', EXITS_IN_HANDLER, 10],
  // A delta point takes no exemplars afterwards, so the traces go first and hold places back.
  ['a signal', 'delta', EXITS_IN_HANDLER, 6],
  ['beforeExit', 'cumulative', `process.on('beforeExit', () => process.exit(6))`, 10],
])(
  'sends observables and exemplars when a handler of %s exits (%s)',
  async (_, temporality, handler, stored) => {
    const { receiver, ...ended } = await runApp(CHECKOUT, [...IMPORT, '--eval', BUSY + handler], {
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '10',
      OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: temporality,
    });
    expect(ended).toMatchObject({ code: 6, stderr: '' });
    expect(strataOf(receiver)).toEqual({ '': [stored, expect.closeTo(50)] });
    expect(metricsOf(receiver).map(({ name }) => name)).toContain('depth');
    expect(exemplarsOf(receiver)).toMatchObject({ dead: 0 });
    expect(exemplarsOf(receiver).live).toBeGreaterThan(0);
  },
);

it('sends the logs of an app that has a beforeExit handler', async () => {
  const program = `const sdk = require('node:module').createRequire(require.resolve('@opentelemetry/sdk-node'));
    sdk('@opentelemetry/api-logs').logs.getLogger('app').emit({ body: 'last words' });
    process.on('beforeExit', () => {});`;
  const { receiver } = await runApp(CHECKOUT, [...IMPORT, '--eval', program]);
  expect(receiver.bodies('/v1/logs').join()).toContain('last words');
});

it.each([
  ['provider', `flushOnExit(provider)`],
  ['second call', `flushOnExit(reservoir); flushOnExit(batch)`],
])('flushes the stock processor of a %s before a handler exits', async (_, calls) => {
  const program = `const { flushOnExit } = require('otel-reservoir/node');
    const { BasicTracerProvider, BatchSpanProcessor } = require('@opentelemetry/sdk-trace-base');
    const { OTLPTraceExporter } = require('@opentelemetry/exporter-trace-otlp-http');
    const reservoir = new (require('otel-reservoir').ReservoirSpanProcessor)({ tracesPerWindow: 10, windowMillis: 2 ** 31 - 1 });
    const batch = new BatchSpanProcessor(new OTLPTraceExporter());
    const provider = new BasicTracerProvider({ spanProcessors: [reservoir, batch] });
    ${calls};
    for (let i = 0; i < 50; i++) provider.getTracer('app').startSpan('work').end();
    ${EXITS_IN_HANDLER}`.replace(/(flushOnExit\(\w+)/g, '$1, { signalTimeoutMillis: 50000 }');
  const { receiver, ...ended } = await runApp(CHECKOUT, ['--eval', program]);
  expect(ended).toMatchObject({ code: 6, stderr: '' });
  expect(receiver.spans()).toHaveLength(50 + 10);
});

it('passes the signal on when the receiver does not answer', async () => {
  const app = await ready(lifecycle('exits at once'), {
    OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '200ms',
  });
  app.receiver.answer = () => new Promise(() => {});
  expect(await app.signal()).toMatchObject({
    code: 7,
    stderr: expect.stringContaining('no answer within signalTimeoutMillis (200)'),
  });
});

it.each([
  ['has not ended', '10m', 'no answer within exitTimeoutMillis (500)'],
  ['has given up', '1ms', 'flushTimeoutMillis (1)'],
])('lets a finished app end when a shutdown %s for want of an answer', async (_, flush, why) => {
  const app = await startApp(CHECKOUT, [...IMPORT, '--eval', WORK_AND_FAIL], {
    OTEL_RESERVOIR_EXIT_TIMEOUT_MILLIS: '500ms',
    OTEL_RESERVOIR_FLUSH_TIMEOUT_MILLIS: flush,
    OTEL_METRICS_EXPORTER: 'none',
    // Left to itself, the exporter would outlast the test.
    OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
  });
  app.receiver.answer = () => new Promise(() => {});
  expect(await app.ended).toMatchObject({ code: 5, stderr: expect.stringContaining(why) });
});

it('keeps the status of an unsettled await when the receiver refuses', async () => {
  const stuck = `import './apps/worker.mjs'; await new Promise(() => {});`;
  const app = await startApp(CHECKOUT, [...IMPORT, '--input-type=module', '--eval', stuck]);
  app.receiver.answer = () => 401;
  expect(await app.ended).toMatchObject({ code: 13, stderr: expect.stringContaining('401') });
});

it('does not cut short the work that a beforeExit handler starts', async () => {
  const lastWord = `process.once('beforeExit', () => setTimeout(console.log, 300, 'last word'))`;
  const ended = await runApp(CHECKOUT, [...IMPORT, '--eval', lastWord], {
    OTEL_RESERVOIR_EXIT_TIMEOUT_MILLIS: '200ms',
    OTEL_METRICS_EXPORTER: 'none',
  });
  expect(ended).toMatchObject({ code: 0, stdout: 'last word\n' });
});
