import { expect, it } from 'vitest';
import { CHECKOUT, IMPORT, runApp, startApp } from './support/app.ts';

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
  ['exits at once', 'SIGINT', 1, { code: 7, stdout: 'ready\ngot SIGINT\n' }],
  ['drains', 'SIGTERM', 2, { code: 8 }],
  ['dies only if alone', 'SIGTERM', 1, { signal: 'SIGTERM' }],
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

it('goes on tracing an app that survives a signal', async () => {
  const app = await ready(lifecycle('lives on'));
  void app.signal();
  await app.printed(/living on/);
  expect(await app.signal()).toMatchObject({ signal: 'SIGTERM' });
  expect(app.receiver.spans()).toHaveLength(2);
});

it('holds back a handler that was there first, and a second signal', async () => {
  const app = await ready(['--require', './apps/lifecycle-early.cjs', ...lifecycle('no handler')]);
  app.receiver.answer = () => (void app.signal('SIGINT'), 200);
  expect(await app.signal('SIGINT')).toMatchObject({ code: 6 });
  expect(app.receiver.accepted.map(({ path }) => path)).toEqual(['/v1/traces', '/v1/metrics']);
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

it('lets a finished app end when the receiver does not answer', async () => {
  const app = await startApp(CHECKOUT, [...IMPORT, '--eval', WORK_AND_FAIL], {
    OTEL_RESERVOIR_EXIT_TIMEOUT_MILLIS: '200ms',
    // Left to themselves, the exporters would outlast the test.
    OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
    OTEL_RESERVOIR_FLUSH_TIMEOUT_MILLIS: '10m',
  });
  app.receiver.answer = () => new Promise(() => {});
  expect(await app.ended).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('no answer within exitTimeoutMillis (200)'),
  });
});
