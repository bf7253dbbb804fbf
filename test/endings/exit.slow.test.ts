// The cases of signals and natural ends that exit.test.ts leaves out.
import { expect, it } from 'vitest';
import { CHECKOUT, IMPORT, metricsOf, runApp, startApp } from '../support/app.ts';
import {
  BUSY,
  EXITS_IN_HANDLER,
  expectAllSent,
  lifecycle,
  never,
  ready,
  runBoth,
  testSignals,
} from './lifecycle.ts';

const WORK_AND_FAIL = `require('@opentelemetry/api').trace.getTracer('app').startSpan('work').end();
  process.exitCode = 5;`;

testSignals([
  ['no handler', 'SIGTERM', 1, { signal: 'SIGTERM' }],
  ['no handler', 'SIGINT', 1, { signal: 'SIGINT' }],
  ['no handler', 'SIGHUP', 1, { signal: 'SIGHUP' }],
  ['no handler', 'SIGQUIT', 1, { signal: 'SIGQUIT' }],
  ['has a handler that it prepends once', 'SIGTERM', 2, { code: 8 }],
  ['signals itself after a clean-up', 'SIGTERM', 2, { signal: 'SIGTERM' }],
  ['exits at once', 'SIGINT', 1, { code: 7, stdout: 'ready\ngot SIGINT\n' }],
  ['clears the listeners and drains', 'SIGTERM', 2, { code: 8 }],
  ['has a second provider', 'SIGTERM', 1, { signal: 'SIGTERM', stdout: 'ready\nstopped\n' }],
  ['is process 1', 'SIGTERM', 2, { code: 0 }],
]);

it('keeps the exit code of an app that ends by itself, and runs its handler once', async () => {
  const { receiver, ...ended } = await runBoth(lifecycle('ends by itself'));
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
    `traceExporter: new OTLPTraceExporter(), spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter())]`,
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

// A delta point takes no exemplars afterwards, so the traces go first and hold places back.
it('sends delta metrics when a handler of a signal exits', () =>
  expectAllSent(EXITS_IN_HANDLER, 'delta', 6));

it.each([
  ['exits', 'cumulative', `process.on('beforeExit', () => process.exit(6))`],
  ['returns', 'cumulative', `process.on('beforeExit', () => (process.exitCode = 6))`],
  ['returns', 'delta', `process.on('beforeExit', () => (process.exitCode = 6))`],
])('sends everything when a handler of beforeExit %s (%s)', (_, temporality, handler) =>
  expectAllSent(handler, temporality, 10),
);

it('sends the metrics and logs of a stock NodeSDK before a handler of beforeExit', async () => {
  const program = `const stock = new (require('@opentelemetry/sdk-node').NodeSDK)();
    stock.start();
    require('otel-reservoir/node').flushOnExit(stock);
    ${BUSY} process.on('beforeExit', () => {});`;
  const { receiver, stderr } = await runApp(CHECKOUT, ['--eval', program]);
  expect(stderr).toBe('');
  expect(receiver.spans()).toHaveLength(50);
  expect(metricsOf(receiver).map(({ name }) => name)).toContain('depth');
  expect(receiver.bodies('/v1/logs').join()).toContain('last words');
});

it('keeps later turns of beforeExit from waiting for a receiver that has failed', async () => {
  const app = await startApp(CHECKOUT, lifecycle('starts more work at beforeExit'));
  app.receiver.answer = () => 401;
  const { code, stdout, stderr } = await app.ended;
  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringMatching(/turn 5\n$/) });
  expect(stderr.match(/may not have been exported/g)).toHaveLength(1);
  expect(stderr).toContain('5 traces were lost at exit');
});

it('holds a signal no longer once an attempt to send traces has failed', async () => {
  const app = await ready(lifecycle('exits at once'), {
    OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '10m',
    OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
    OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'delta',
  });
  app.receiver.answer = ({ path }) => (path === '/v1/traces' ? 401 : never());
  void app.signal('SIGINT');
  await app.printed(/got SIGINT/);
  expect(app.receiver.attempts[0].path).toBe('/v1/traces');
});

it('ends and marks a span that is open when the event loop runs empty', async () => {
  const program = `require('@opentelemetry/api').trace.getTracer('app').startSpan('stuck');`;
  const { receiver } = await runBoth([...IMPORT, '--eval', program]);
  expect(receiver.spans()).toMatchObject([{ attributes: { 'sampling.unfinished': true } }]);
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

it('lets a finished app end when a shutdown has given up for want of an answer', async () => {
  const app = await startApp(CHECKOUT, [...IMPORT, '--eval', WORK_AND_FAIL], {
    OTEL_RESERVOIR_FLUSH_TIMEOUT_MILLIS: '1ms',
    OTEL_METRICS_EXPORTER: 'none',
    // Left to itself, the exporter would outlast the test.
    OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
  });
  app.receiver.answer = never;
  const stderr = expect.stringContaining('flushTimeoutMillis (1)');
  expect(await app.ended).toMatchObject({ code: 5, stderr });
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
