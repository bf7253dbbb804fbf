import { SpanKind } from '@opentelemetry/api';
import { expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { service } from '../../../test/support/service.ts';
import { TRACE_OPTIONS } from '../src/config/options.ts';

const PATHS = ['/healthz', '/ready', '/health.json', '/orders', '/orders/ready-to-ship', '/'];
const BOTH = ['/healthz', '/ready'];
const HEALTH = ['/healthz', '/health.json'];

/** The paths whose requests are left out. Their spans have no route, as on a bare server. */
async function leftOut(exclude, paths = PATHS) {
  const { tracer, processor, exporter } = service({ exclude });
  for (const path of paths) {
    const attributes = { 'http.request.method': 'GET', 'url.path': path };
    tracer.startSpan('GET', { kind: SpanKind.SERVER, attributes }).end();
  }
  await processor.shutdown();
  return paths.filter((path) => !exporter.spans.some((one) => one.attributes['url.path'] === path));
}

const parse = (text, notes = []) =>
  TRACE_OPTIONS.exclude.parse(text, { note: (one) => notes.push(one) });

it.each([
  ['/healthz /ready', BOTH],
  ['/healthz;/ready;', BOTH],
  ['/healthz\n/ready', BOTH],
  ['["/healthz", "\\/ready"]', BOTH],
  ["['/healthz', '/ready']", BOTH],
  ['[/healthz, /ready]', BOTH],
  ['"/healthz" "/ready"', BOTH],
  ['healthz,ready', BOTH],
  ['- /healthz\n- /ready', BOTH],
  ['get /healthz, GET:/ready', BOTH],
  ['GET,HEAD /healthz, head|get /ready', BOTH],
  ['["GET/HEAD /healthz", "/ready/?"]', BOTH],
  ['/healthz?,/[0-9r]eady', BOTH],
  ['/healthz/, ready/', BOTH],
  ['GET /healthz GET /ready POST /orders', BOTH],
  ['kind: client /healthz /ready kind:internal', BOTH],
  ['http://127.0.0.1:3000/healthz, /ready', BOTH],
  ['/{healthz,ready}', BOTH],
  ['/healthz|/ready', BOTH],
  ['healthz | ready', BOTH],
  ['/(healthz|ready)', BOTH],
  ['^/(healthz|ready)$', BOTH],
  ['^/[a-z]{5,5}$ ^/healthz?$', BOTH],
  ['/^\\/(HEALTHZ|ready)$/i', BOTH],
  ['^/health', HEALTH],
  ['^/health.*', HEALTH],
  ['.*health.*', HEALTH],
  ['health*', HEALTH],
  ['/health\\.json', ['/health.json']],
  ['*.json', ['/health.json']],
  ['/orders/.*', ['/orders/ready-to-ship']],
  ['/orders/**', ['/orders/ready-to-ship']],
  ['/', ['/']],
  ['process orders,', []],
  ['/.*', []],
  ['none', []],
])('reads the text %j', async (text, paths) => {
  const notes = [];
  expect(await leftOut(parse(text, notes))).toEqual(paths);
  expect(notes).toHaveLength(text === '/.*' ? 1 : 0);
});

it.each([
  [['healthz', 'ready'], BOTH],
  [['/healthz, /ready'], BOTH],
  [['/healthz,/ready'], BOTH],
  [['GET|HEAD /healthz'], ['/healthz']],
  [['^/health'], HEALTH],
  [[/^\/health/g], HEALTH],
])('reads %o in code', async (patterns, paths) => {
  expect(await leftOut(patterns)).toEqual(paths);
});

it.each([
  '/items/:id?',
  '/items/{id}',
  '/items{/:id}',
  '/items/:id(\\d+)',
  '/api/(.*)',
  '/(shop)/items/[...slug]',
  '/static/*.*',
  'render route (app) /api/items',
  'SELECT a, b',
  '/chat receive',
  'POST /graphql query Ping',
])('leaves the route or name %j as it is', (pattern) => {
  expect(TRACE_OPTIONS.exclude.resolve('exclude', [pattern], {})).toEqual([pattern]);
});

it('says once how it reads a pattern that could be either kind', async () => {
  const messages = captureDiag();
  service({ exclude: ['/health.*'] }).processor.update({ tracesPerWindow: 5 });
  expect(messages).toEqual([expect.stringContaining('For any ending, leave out the dot')]);
  expect(await leftOut(['/health.*'])).toEqual(['/health.json']);
});

it.each([
  'C:/Program Files/Git/healthz',
  '127.0.0.1:3000/healthz',
  '/a:/b',
  'url.path=/healthz',
  '`/a`',
  '!/api/*',
  '{"/a","/b"}',
])('says that %j is unlike a path', (text) => {
  const notes = [];
  parse(text, notes);
  expect(notes).toEqual([expect.stringContaining('no path looks like that')]);
});

it.each(['healthz /ready', 'api/health health/live'])('asks for a comma in %j', (text) => {
  const notes = [];
  parse(text, notes);
  expect(notes).toEqual([expect.stringContaining('Put a comma after each pattern')]);
});

it('shows a regular expression no long path', async () => {
  const [short, long] = ['/a'.repeat(128), '/a'.repeat(129)];
  expect(await leftOut([/a$/], [short, long])).toEqual([short]);
});

it.each([
  ['kind:clinet', 'one of kind:internal, kind:server'],
  ['^/(health', 'a valid regular expression'],
  ['/healthz?full=1', 'a path without its query'],
  [7, 'a pattern or a RegExp'],
])('refuses %j', (pattern, rule) => {
  expect(() => service({ exclude: [pattern] })).toThrow(`exclude must be ${rule}`);
});
