import { SpanKind, type Attributes } from '@opentelemetry/api';
import { autoStrata } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { service } from '../../../test/support/service.ts';
import { PROCEDURES, TRAFFIC, values } from './path-traffic.ts';
import { nested, type Shape } from './shapes.ts';

useFakeTime();

const readable = () => autoStrata({ exportLearnedNames: true });

const { SERVER, CLIENT, CONSUMER, INTERNAL } = SpanKind;

const http = (path: string, route?: string, more: Attributes = {}): Shape => [
  SERVER,
  { 'http.request.method': 'GET', 'url.path': path, 'http.route': route, ...more },
];
const POST = { 'http.request.method': 'POST' };
const status = (code: number) => ({ 'http.response.status_code': code });
const tool = (name: string, kind = INTERNAL): Shape => [kind, { 'gen_ai.tool.name': name }];
const event = (name: string, namespace = '/'): Shape => [
  CONSUMER,
  { 'messaging.destination': namespace, 'messaging.socket.io.event_name': name },
  `receive ${namespace}`,
];

/** A new learner, which gives a request's name without the service and `GET`. */
function learner(budget = 100) {
  const stratify = readable();
  return (...request: Parameters<typeof http>) =>
    stratify({ ...nested(http(...request)), notes: { budget } }).replace(/^shop (GET )?/, '');
}
const times = <T>(length: number, make: (i: number) => T) =>
  Array.from({ length }, (_, i) => make(i));

describe('the first request', () => {
  it.each([
    '7',
    '-12.5',
    '3f2504e0-4f89-41d3-9a0c-0305e82c3301',
    'abcdefab-cdef-abcd-efab-cdefabcdefab',
    '507f1f77bcf86cd799439011',
    'e83c5ad',
    '01ARZ3NDEKTSV4RRFFQ69G5FAV',
    'V1StGXR8_Z5jdHi6B-myT',
    'cus_NffrFeUfNV2Hib',
    'YWRhQGV4YW1wbGUuY29t',
    'c2VjcmV0IHRva2Vu==',
    'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhZGEifQ.kXw',
    '2026-12-20',
    '2026-12-20T05%3A00%3A00Z',
    'ORD-123',
    'ada@example.com',
    'ada%40example.com',
    'ada%2540example.com',
    '@ada',
    '%2B442079460000',
    '10.0.0.1',
    'Ada%20Lovelace',
    'a,17',
    '%E0%A4%A',
    'line%0Abreak',
    'how-we-keep-rare-traces',
    'x'.repeat(65),
  ])('keeps %s out of its name', (value) => {
    expect(learner()(`/items/${value}/history`)).toBe('/items/:id/history');
  });

  it.each([
    '/',
    '/api/v2beta1/oauth2/callback',
    '/i18n/s3/2fa/sha256/html2pdf',
    '/b2b-orders/terms-of-service/export.csv',
    '/.well-known/openid-configuration',
    '/rpc/organizationInvitations.listPendingByOrgId',
    '/shop.v1.CartService/AddItem',
    '/to-do/sign-in',
  ])('for %s keeps its words', (path) => {
    expect(learner()(path)).toBe(path);
  });

  it.each([
    ['//items//7/', '/items/:id'],
    ['/cart;jsessionid=secret', '/cart'],
    ['/caf%C3%A9', '/café'],
    ['/pt-BR/cart', '/cart'],
    ['/_app/immutable/chunks/index.Bq3x.js', '/_app/:file'],
    ['/favicon.ico', '/:file'],
    ['/a'.repeat(5000), '/a/a/a/a/a/a/a/a/*'],
  ])('is normalised (case %#)', (path, name) => {
    expect(learner()(path)).toBe(name);
  });

  it.each([
    { 'http.target': '/cart?token=secret/more' },
    { 'http.target': 'http://ada:secret@host/cart#secret' },
    { 'url.full': 'https://host:8080/cart?q=secret' },
  ])('uses only the path of %o', (attributes) => {
    const trace = nested([SERVER, { 'http.method': 'GET', ...attributes }]);
    expect(readable()(trace)).toBe('shop GET /cart');
  });
});

describe('a reported route', () => {
  it.each([
    ...['/', '*', '/*', '/**', '/{*splat}', '/*splat', '/(.*)', '/[[...all]]', '/{any*}'],
    ...['/api', '/api/', '/api/*', '/api*', '/api{/*rest}', '/api/[...all]', '/api/:rest+'],
  ])('%s is completed from the path', (route) => {
    expect(learner()('/api/items/7', route)).toBe('/api/items/:id');
  });

  it.each([
    ['/orgs/:org', '/orgs/acme/items/7', '/orgs/:org/items/:id'],
    ['/api/trpc/[trpc]', '/api/trpc/user.me', '/api/trpc/user.me'],
    ['/trpc/:path', '/trpc/user.me', '/trpc/user.me'],
  ])('%s keeps its own parameters', (route, path, name) => {
    expect(learner()(path, route)).toBe(name);
  });

  it.each([
    ['/', '/'],
    ['/users/:name', '/users/ada'],
    ['/users/:name', '/users/ada/'],
    ['/users/[name]', '/base/users/ada'],
    ['/:name', '/base/ada'],
    ['/users{/:name}', '/users/ada'],
    ['/users/:name?', '/users/ada'],
    ['/^\\/users\\/(\\w+)/', '/users/ada/a/b/c'],
  ])('%s is trusted for %s', (route, path) => {
    expect(learner()(path, route)).toBe(route);
  });
});

it.each<[string, Shape[]]>([
  ['GET /items/:id', [http('/items/7'), [SERVER, { 'http.method': 'GET', 'http.route': '/*' }]]],
  ['POST /mcp tool search', [http('/mcp', '/mcp', POST), tool('search')]],
  ['POST /mcp tool search', [http('/mcp', undefined, POST), tool('search')]],
  ['POST /chat', [http('/chat', '/chat', POST), tool('theirs', CLIENT)]],
  ['tool search', [tool('search', SERVER)]],
  ['receive / move', [event('move')]],
  ['receive / move', [http('/socket.io/', undefined, POST), event('move')]],
  ['receive /rooms/:id move', [event('move', '/rooms/17')]],
  ['(unmatched)', [http('/items/7', undefined, { 'http.request.method': 'OPTIONS' })]],
  ['the name', [[CLIENT, { 'url.path': '/theirs' }]]],
])('auto gives %s (case %#)', (name, shapes) => {
  expect(readable()(nested(...shapes))).toBe(`shop ${name}`);
});

describe.each(Object.keys(TRAFFIC))('among %s', (kind) => {
  // The rare request comes first, while a position makes up its mind, or late.
  it.each(quickOrLong([20], [0, 5, 13, 20, 60, 199]))(
    'a rare endpoint that first comes at %i has a name of its own from a cold start',
    (first) => {
      const { flood, rare, name = rare } = TRAFFIC[kind](values(7919 * (first + 1)));
      const nameOf = learner();
      const names = times(600, (i) =>
        nameOf(i % 200 !== first ? flood(i) : typeof rare === 'string' ? rare : rare()),
      );
      for (const one of names.filter((_, i) => i % 200 === first))
        expect(names.filter((other) => other === one).length).toBeLessThanOrEqual(3);
      expect(names[400 + first]).toBe(name);
      // The default budget is 100, which other outcomes need a part of. A tree is cut in two steps.
      expect(new Set(names).size).toBeLessThan(kind.includes('tree') ? 90 : 50);
    },
  );
});

it('names no owner or repository once it has learned', () => {
  const { flood } = TRAFFIC['owners and repositories'](values(1));
  const nameOf = learner();
  const names = times(600, (i) => nameOf(flood(i)));
  expect(new Set(names.slice(100))).toEqual(new Set(['/repos/:id/:id/issues/:id']));
});

it('names each of 30 procedures from the first request on', () => {
  const nameOf = learner();
  const paths = times(90, (i) => `/trpc/${PROCEDURES[i % 30]}`);
  expect(paths.map((path) => nameOf(path, '/trpc'))).toEqual(paths);
});

it('names a batch after its rarest call, or after its new ones', () => {
  const nameOf = learner();
  const names = ['a.x,b.x', 'a.x,a.x', 'a.x,b.x', 'a.x%2Cc.x'].map((calls) =>
    nameOf(`/t/${calls}`),
  );
  expect(names).toEqual(['/t/a.x,b.x', '/t/a.x', '/t/b.x', '/t/c.x']);
});

it.each([401, 404, 405])('learns nothing from a scanner that gets %i', (code) => {
  const { word } = values(1);
  const nameOf = learner();
  nameOf('/items/7');
  const scan = times(300, (i) => nameOf(`/${word()}/${word()}`, i % 2 ? '/' : '', status(code)));
  expect(new Set(scan)).toEqual(new Set([`(unmatched) refused ${code}`]));
  expect(nameOf('/billing/refund')).toBe('/billing/refund');
  expect(nameOf('/items/8', undefined, status(code))).toBe(`/items/:id refused ${code}`);
  expect(nameOf('/trpc/guess', '/trpc', status(code))).toBe(`/trpc refused ${code}`);
});

it('keeps the names in use while junk is answered with 200, and recovers from it', async () => {
  const { word } = values(1);
  const nameOf = learner();
  times(1000, (i) => nameOf(i % 20 ? '/app/home' : '/app/faq'));
  times(1000, () => nameOf(`/app/${word()}`));
  expect([nameOf('/app/faq'), nameOf('/app/tour')]).toEqual(['/app/faq', '/app/:id']);
  for (let i = 0; i < 4; i++) {
    times(1000, () => nameOf('/app/home'));
    await pass(300_000);
  }
  expect(nameOf('/app/tour')).toBe('/app/tour');
});

it('does not name users again as time passes', async () => {
  const { word } = values(1);
  const nameOf = learner();
  times(100, () => nameOf(`/users/${word()}`));
  for (const requests of [1000, 1000, 3, 1000]) {
    const names = times(requests, () => nameOf(`/users/${word()}`));
    expect(new Set(names)).toEqual(new Set(['/users/:id']));
    await pass(300_000);
  }
});

it('forgets the least used when its memory is full', () => {
  const { word } = values(1);
  const nameOf = learner();
  times(100, () => nameOf(`/users/${word()}`));
  nameOf('/items/7');
  times(1000, (i) => nameOf(`/m${i}/a/b/c/d/e/f`, `/m${i}/*`));
  expect(nameOf('/users/ada')).toBe('/users/:id');
  expect(nameOf('/items/7', undefined, status(404))).toBe('(unmatched) refused 404');
});

describe('a large API', () => {
  const { word, below } = values(3);
  const words = [...new Set(times(1000, word))];
  const APIS = {
    '40 resources of 8 routes': (i) =>
      `/v1/${words[i % 40]}/:id/${words[500 + Math.floor(i / 40)]}`,
    '80 resources of 4 routes': (i) =>
      `/v1/${words[i % 80]}/:id/${words[500 + Math.floor(i / 80)]}`,
    '320 words': (i) => `/v1/${words[i]}`,
  };
  const namesOf = (route, budget) => {
    const nameOf = learner(budget);
    return new Set(
      times(6000, () => nameOf(route(below(320)).replace(':id', below(1e6)))).slice(3000),
    );
  };

  it.each(Object.keys(APIS))('of %s keeps its names if the budget has room', (api) => {
    expect(namesOf(APIS[api], 640)).toEqual(new Set(times(320, APIS[api])));
  });

  it('is otherwise cut to its resources', () => {
    const names = namesOf((i) => `/v1/${words[i % 40]}/:id/${words[100 + i]}`, 100);
    expect(names).toEqual(new Set(times(40, (i) => `/v1/${words[i]}/:id/*`)));
  });
});

it('takes a word for a language only on a site that has languages', () => {
  const nameOf = learner();
  const paths = ['/hr/jobs', '/my/cart', '/db/cart', '/mt/cart', '/ga-IE/cart', '/hr/cart', '/de'];
  expect(paths.map((path) => nameOf(path))).toEqual([
    ...paths.slice(0, 3),
    '/cart',
    '/cart',
    '/cart',
    '/',
  ]);
});

it('finds a language after a country or a section, but not at the end of a path', () => {
  const nameOf = learner();
  const paths = ['/ch/fr/cart', '/ch-fr/cart', '/docs/de/intro', '/de/my/cart', '/countries/de'];
  expect(paths.map((path) => nameOf(path))).toEqual([
    '/cart',
    '/cart',
    '/docs/intro',
    '/my/cart',
    '/countries/de',
  ]);
});

it('drops the language from raw paths that are given as routes, once it has seen three', () => {
  const nameOf = learner();
  const routes = ['/ml/predict', '/de/cart', '/fr/cart', '/de/cart', '/cart'];
  expect(routes.map((route) => nameOf(route, route))).toEqual([
    '/ml/predict',
    '/de/cart',
    ...times(3, () => '/cart'),
  ]);
});

describe('a reported name', () => {
  const SOURCES: Record<string, (name: string) => Shape> = {
    span: (name) => [INTERNAL, {}, name],
    call: (name) => [CLIENT, {}, name],
    given: (name) => [INTERNAL, { 'sampling.name': name }],
    subject: (name) => [CONSUMER, { 'messaging.destination.name': name }],
    job: (name) => [CONSUMER, { 'bullmq.queue.name': 'q', 'bullmq.job.name': name }],
    rpc: (name) => [SERVER, { 'rpc.method': name }],
    graphql: (name) => [
      INTERNAL,
      { 'graphql.operation.type': 'query', 'graphql.operation.name': name },
    ],
    route: (name) => http(`/${name}`, `/${name}`),
    tool,
    event,
  };

  it.each([
    ['import-4711203', 'import-:id'],
    ['import4711203', 'import:id'],
    ['4711203_Import', ':id_Import'],
    ['orders.new.4711203', 'orders.new.:id'],
    ['sync 3f2504e0-dead-41d3-9a0c-0305e82c3301 done', 'sync :id done'],
    ['sync-3f2504e0-dead-41d3-9a0c-0305e82c3301-done', 'sync-:id-done'],
    ['sendMail:V1StGXR8_Z5jdHi6B-myT', 'sendMail::id'],
    ['deploy(e83c5ad)', 'deploy(:id)'],
    ['mail ada.lovelace@example.com', 'mail :id'],
    ['ping 10.0.0.1:80', 'ping :id'],
    ['ping 2001:db8::8a2e:370:beef', 'ping :id'],
    ['0a:1b:cc:3d:4e:ff sync', ':id sync'],
    ['weather 52.52,-13.40', 'weather :id'],
    ['report 2026-12-20T05:00:00Z', 'report :id'],
    ['GET /items/4711203?token=a', 'GET /items/:id'],
    ...[
      'S3Upload_v2',
      'sha256 shard-7',
      'send-a-mail-to-each-user',
      'pg.query:SELECT db',
      '日次 集計',
    ].map((name) => [name, name]),
  ])('%s becomes %s', (name, template) => {
    expect(readable()(nested(SOURCES.span(name)))).toBe(`shop ${template}`);
  });

  describe.each(Object.keys(SOURCES))('of a %s', (source) => {
    const { below, word, hex } = values(5);
    it.each([
      ['numbers', () => below(1e7), 20],
      ['hashes', () => hex(24), 20],
      ['small numbers', () => below(1000), 95],
      ['words', word, 95],
      ['IDs of short pieces', () => times(3, () => below(30)).join('_'), 130],
    ])('leaves ten others their names beside a flood with %s', (_, value, most) => {
      const stratify = readable();
      const nameOf = (name: string) => stratify(nested(SOURCES[source](name)));
      const flood = times(500, () => nameOf(`import-${value()}`));
      const others = times(10, word);
      expect(others.map(nameOf)).toEqual(others.map((name) => expect.stringContaining(name)));
      expect(new Set(flood).size).toBeLessThan(most);
    });
  });

  it.each(['graphql', 'tool', 'event'])(
    'in a batch of %s is the rarest, or all the new ones',
    (source) => {
      const stratify = readable();
      const names = ['a b', 'a a', 'a b', 'a c', 'c a'].map((batch) => {
        const calls = batch.split(' ').map(SOURCES[source]).reverse();
        return stratify(nested(http('/', undefined, POST), ...calls));
      });
      expect(names.map((name) => name.match(/\b[abc]\b/g).join())).toEqual([
        'a,b',
        'a',
        'b',
        'c',
        'c',
      ]);
    },
  );

  it('keeps 150 reported routes apart, however late they come', () => {
    const nameOf = learner();
    const routes = times(150, (i) => `/route-${i}`);
    times(450, (i) => nameOf(routes[i % 150], routes[i % 150]));
    expect(routes.map((route) => nameOf(route, route))).toEqual(routes);
  });
});

it('keeps a stream that outlives maxTraceAgeMillis apart from the 404s', async () => {
  const { begin, child, requests, exporter } = service({
    stratify: readable(),
    maxTraceAgeMillis: 10_000,
  });
  const unrouted = (path: string, more = {}) => ({
    attributes: { 'http.route': undefined, 'url.path': path, ...more },
  });
  const streams = times(5, (i) => begin(unrouted(`/events/${i}`)));
  for (const stream of streams) child(stream).end();
  requests(995, unrouted('/wp-admin', status(404)));
  await pass();
  // Express reports the route only now.
  for (const stream of streams) stream.setAttribute('http.route', '/events/:channel').end();
  await pass();
  const strata = exporter.spans.map(({ attributes }) => String(attributes['sampling.stratum']));
  expect(strata.filter((name) => name.startsWith('shop GET /events/:id'))).toHaveLength(5);
  expect(
    exporter.spans.filter((span) =>
      streams.some((one) => one.spanContext().spanId === span.spanContext().spanId),
    ),
  ).toHaveLength(5);
});
