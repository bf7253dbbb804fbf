import { expect, it } from 'vitest';
import { IMPORT, startApp } from '../support/app.ts';
import { expectItemsSampled, ITEMS } from './support/items.ts';
import { recipeStart } from './support/recipes.ts';
import { send, stack } from './support/stack.ts';

/** The OTLP receiver stands in for Sentry's server too. */
const withDsn = (url: string) => ({ SENTRY_DSN: `${url.replace('//', '//key@')}/1` });

it('warns when Sentry has registered its provider first', async () => {
  const args = ['--require', './first.cjs', ...IMPORT, 'server.mjs'];
  const app = await startApp(stack('sentry'), args, withDsn);
  await send(app, ITEMS.slice(0, 5));
  const { stderr } = await app.signal();
  expect(app.receiver.spans()).toEqual([]);
  expect(stderr.match(/^otel-reservoir: another tracer provider.*/gm)).toEqual([
    expect.stringContaining('skipOpenTelemetrySetup'),
  ]);
});

it('samples beside Sentry, whose errors lead to the stored traces', async () => {
  const app = await startApp(stack('sentry'), recipeStart('Sentry').args, withDsn);
  expect((await expectItemsSampled(app)).stderr).toBe('');

  const reported = app.receiver.accepted
    .filter(({ path }) => path.startsWith('/api/1/envelope'))
    .flatMap(({ body }) => body.toString().split('\n'))
    .map((line) => JSON.parse(line))
    .filter(({ exception }) => exception)
    .map(({ contexts }) => contexts.trace.trace_id);
  const failed = app.receiver.spans().filter(({ status }) => status?.code === 2);
  expect(reported.length).toBeGreaterThan(0);
  expect(failed.map(({ traceId }) => traceId)).toEqual(expect.arrayContaining(reported));
});
