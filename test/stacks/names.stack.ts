import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { IMPORT, startApp } from '../support/app.ts';
import { environment } from '../support/run.ts';
import { AUTO, digest, outcomesOf, send, stack, times, type App } from './support/stack.ts';

function run(folder: string, args: string[], more = {}) {
  const { cwd, node } = stack(folder);
  return promisify(execFile)(node, args, { cwd, env: environment('', more) });
}

async function start(folder: string, ...args: string[]) {
  const address = { HOST: '127.0.0.1', PORT: String(await freePort()) };
  return startApp(stack(folder), [...IMPORT, ...args], { ...AUTO, ...address });
}

/** Of 1,000 calls, 5 are rare. */
const calls = (rare: string, usual: (i: number) => string) =>
  times(1000, (i) => (i % 200 === 100 ? rare : usual(i)));

/** Stops the server, checks that it counted all 5 rare requests, and returns the other counts. */
async function othersThan(rare: string, app: App, places = 5) {
  await app.signal();
  const { stored, counts, traces } = outcomesOf(app);
  const { [rare]: count, ...others } = counts;
  expect(stored[rare]).toBeGreaterThanOrEqual(places);
  expect([Math.round(count), traces]).toEqual([5, 100]);
  return others;
}

it.each([
  {
    folder: 'react-router',
    build: ['../node_modules/.bin/react-router', 'build'],
    serve: ['../node_modules/.bin/react-router-serve', 'build/server/index.js'],
  },
  { folder: 'sveltekit', build: ['../node_modules/.bin/vite', 'build'], serve: ['build'] },
  { folder: 'hono5', serve: ['server.mjs'] },
])('$folder has its routes learned from paths', async ({ folder, build, serve }) => {
  if (build) await run(folder, build);
  const app = await start(folder, ...serve);
  await send(
    app,
    calls('/account/export', (i) => (i % 50 === 1 ? `/scan${i}/.env` : `/items/${i}?token=a`)),
  );
  expect(await othersThan(`shop GET ${digest('/account/export')} ok`, app)).toEqual({
    [`shop GET ${digest('/items/:id')} ok`]: 975,
    'shop (unmatched) refused': 20,
  });
});

it.each([
  ['alone', 'account.export'],
  ['in a batch', 'item.list,account.export,user.me?batch=1'],
])('tRPC on Express has a rare procedure named, %s', async (_, rare) => {
  const app = await start('trpc', 'server.mjs');
  const usual = ['item.byId', 'item.list,user.me?batch=1', 'user.me,item.byId,item.byId?batch=1'];
  await send(
    app,
    calls(`/trpc/${rare}`, (i) => `/trpc/${usual[i % 3]}`),
  );
  // Beside three busy procedures, the square root of its traffic gives it 3 or 4 places.
  const others = await othersThan(`shop GET /trpc${digest('/account.export')} ok`, app, 3);
  for (const name in others) expect(name).toMatch(/^shop GET \/trpc#\w{8} ok$/);
  expect(Object.values(others).reduce((sum, count) => sum + count)).toBeCloseTo(995);
});

it('socket.io has its events named', async () => {
  const app = await start('socket-io', 'server.mjs');
  const [, PORT] = await app.printed(/port (\d+)/);
  await run('socket-io', ['client.mjs'], { PORT });
  expect(await othersThan('shop receive / resign ok', app)).toMatchObject({
    'shop receive / move ok': 995,
  });
});
