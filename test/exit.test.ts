// One case of each promise about signals and natural ends. endings/exit.slow.test.ts has the rest.
import { expect, it } from 'vitest';
import {
  EXITS_IN_HANDLER,
  expectAllSent,
  lifecycle,
  never,
  ready,
  runBoth,
  testSignals,
} from './endings/lifecycle.ts';
import { CHECKOUT, IMPORT, startApp } from './support/app.ts';

testSignals([
  ['drains', 'SIGTERM', 2, { code: 8 }],
  ['dies only if alone', 'SIGTERM', 1, { signal: 'SIGTERM' }],
  ['no handler', 'SIGUSR2', 1, { signal: 'SIGUSR2' }],
]);

it('sends observables, exemplars and logs when a handler of a signal exits', () =>
  expectAllSent(EXITS_IN_HANDLER, 'cumulative', 10));

it.each([
  ['emits events itself', 'false,false,false\nready\n', 2],
  ['starts more work at beforeExit', 'ready\nturn 1\nturn 2\nturn 3\nturn 4\nturn 5\n', 5],
])('goes on tracing an app that %s, and changes nothing else', async (how, stdout, spans) => {
  const { receiver, ...ended } = await runBoth(lifecycle(how));
  expect(ended).toMatchObject({ code: 0, stdout });
  expect(receiver.spans()).toHaveLength(spans);
});

it('waits for a silent receiver no longer than it may', async () => {
  const atSignal = async () => {
    const app = await ready(lifecycle('exits at once'), {
      OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '300ms',
      OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'runtime-node',
    });
    app.receiver.answer = never;
    const { code, stderr } = await app.signal();
    expect(code).toBe(7);
    expect(stderr).toContain('no answer within a third of signalTimeoutMillis (100)');
    expect(stderr).toContain('no answer within signalTimeoutMillis (300)');
  };
  const atEnd = async () => {
    const app = await startApp(CHECKOUT, [...IMPORT, 'apps/worker.mjs'], {
      OTEL_RESERVOIR_EXIT_TIMEOUT_MILLIS: '500ms',
      // Left to itself, the exporter would outlast the test.
      OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
    });
    app.receiver.answer = never;
    const { code, stderr } = await app.ended;
    expect(code).toBe(0);
    expect(stderr).toContain('no answer within exitTimeoutMillis (500)');
  };
  await Promise.all([atSignal(), atEnd()]);
});

it('holds a signal no longer once an attempt has failed', async () => {
  const app = await ready(lifecycle('exits at once'), {
    OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '10m',
    OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
    OTEL_METRIC_EXPORT_TIMEOUT: '600000',
    OTEL_RESERVOIR_METRICS_FLUSH_TIMEOUT_MILLIS: '10m',
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'runtime-node',
  });
  app.receiver.answer = () => (app.receiver.attempts.length === 1 ? 503 : never());
  void app.signal('SIGINT');
  await app.printed(/got SIGINT/);
  expect(app.receiver.attempts[0].path).toBe('/v1/metrics');
});
