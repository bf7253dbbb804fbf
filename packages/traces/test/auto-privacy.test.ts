import { SpanKind, SpanStatusCode, type Attributes } from '@opentelemetry/api';
import { autoStrata, byRoute } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { service } from '../../../test/support/service.ts';
import { nested, type Shape } from './shapes.ts';

useFakeTime();

const { SERVER, CLIENT, CONSUMER, INTERNAL } = SpanKind;

const http = (path: string, route?: string, more: Attributes = {}): Shape => [
  SERVER,
  { 'http.request.method': 'GET', 'url.path': path, 'http.route': route, ...more },
  `GET ${path}`,
];

const WAYS: Record<string, (path: string) => Shape[]> = {
  'no route': (path) => [http(path)],
  'a catch-all': (path) => [http(path, '/*')],
  'a mount point': (path) => [http(`/api${path}`, '/api')],
  'a raw route': (path) => [http(path, path)],
  'a raw route with a query': (path) => [http(path, `${path}?a[]=*`)],
  'a raw route and a 404': (path) => [http(path, path, { 'http.response.status_code': 404 })],
  "a span's name": (path) => [[INTERNAL, {}, `handle ${path}`]],
  "a server span's name": (path) => [[SERVER, {}, `GET ${path}`]],
  "a call's name": (path) => [[CLIENT, {}, `POST https://example.com${path}`]],
  'sampling.name': (path) => [http(path, '/:a/:b', { 'sampling.name': path })],
  "a job's name": (path) => [[CONSUMER, { 'bullmq.queue.name': 'q', 'bullmq.job.name': path }]],
  'a socket.io namespace': (path) => [
    [
      CONSUMER,
      { 'messaging.destination': path, 'messaging.socket.io.event_name': 'move' },
      `${path} receive`,
    ],
  ],
};

function noted(stratify, trace) {
  const notes = { budget: 100, learned: undefined, outcome: undefined };
  return { name: stratify({ ...trace, notes }), ...notes };
}

describe.each([autoStrata, byRoute])('%o', (strata) => {
  describe.each(Object.keys(WAYS))('with %s', (way) => {
    it.each([
      '/invite/ada.lovelace',
      '/invite/ada@lovelace.example',
      '/invite/Lovelace',
      '/invite/s3cr3tLovelace/x',
    ])('has no text from %s in a name, however often it comes', (path) => {
      const stratify = strata();
      for (let i = 0; i < 40; i++)
        expect(stratify(nested(...WAYS[way](path)))).not.toMatch(/invite|lovelace/i);
    });
  });

  it.each(Object.keys(WAYS).filter((way) => !way.includes('raw route')))(
    'with %s hides even plain words',
    (way) => expect(strata()(nested(...WAYS[way]('/invite/ada')))).not.toMatch(/invite|ada/),
  );

  it.each([
    ['/users/ada.lovelace', '/users/:name'],
    ['/users/ada', '/users/{name}'],
    ...['/', '/account/export', '/api/v2/getUser', '/reset-password', '/.well-known/jwks.json'].map(
      (path) => [path, path],
    ),
  ])('names %s by its true route %s', (path, route) => {
    const { name, learned } = noted(strata(), nested(http(path, route)));
    expect([name, learned]).toEqual([`shop GET ${route}`, undefined]);
  });

  it('hides routes of plain words too, once the application has given raw paths', () => {
    const stratify = strata();
    const nameOf = (path: string, route = path) => stratify(nested(http(path, route)));
    for (let i = 0; i < 40; i++) nameOf('/api/2024-01/orders');
    for (let i = 0; i < 40; i++) expect(nameOf('/invite/ada')).toBe('shop GET /invite/ada');
    for (const id of [4711203, 4711204]) nameOf(`/orders/${id}`);
    expect(nameOf('/invite/ada')).toMatch(/^shop GET #\w{8}$/);
    expect(nameOf('/users/ada', '/users/:name')).toBe('shop GET /users/:name');
  });

  it("keeps a route with parameters in a span's name", () => {
    expect(strata()(nested([INTERNAL, {}, 'handler - /items/:id']))).toBe(
      'shop handler - /items/:id',
    );
  });

  it("believes any route that a router's own span has too", () => {
    const route = '/api/2024-01/User.me';
    expect(strata()(nested(http(route, route), [INTERNAL, { 'http.route': route }]))).toBe(
      `shop GET ${route}`,
    );
  });

  it('gives the text if asked to, and refuses a bad option', () => {
    const trace = nested(...WAYS['a raw route']('/invite/ada.lovelace'));
    expect(strata({ exportLearnedNames: true })(trace)).toBe('shop GET /invite/ada.lovelace');
    expect(() => strata({ exportLearnedNames: 'false' })).toThrow(
      'exportLearnedNames must be true or false, got "false"',
    );
  });
});

it('gives a template the same digest in every process, and notes its text', () => {
  // `printf /items/:id | sha256sum` begins with this.
  for (const path of ['/items/7', '/de/items/8'])
    expect(noted(autoStrata(), nested(http(path)))).toMatchObject({
      name: 'shop GET #771e4c0a',
      learned: '/items/:id',
    });
});

it("hides a path in an error's type, and a type that only a log has", () => {
  const trace = nested(http('/invite/ada', '/:a/:b', { 'error.type': 'Cannot GET /invite/ada' }));
  trace.root.setStatus({ code: SpanStatusCode.ERROR });
  const { name, outcome, learned } = noted(autoStrata(), {
    ...trace,
    hasError: true,
    loggedError: 'CardDeclined at pay.js:3:1',
  });
  expect(outcome).toMatch(/^error Cannot GET #\w{8} #\w{8} at #\w{8}$/);
  expect([name, learned]).toEqual([
    `shop GET /:a/:b ${outcome}`,
    '/invite/ada CardDeclined pay.js:3:1',
  ]);
});

it('adds no text from a path to the spans that are exported', async () => {
  const { request, exporter } = service({ stratify: autoStrata() });
  for (let i = 0; i < 30; i++)
    request({ attributes: { 'http.route': undefined, 'url.path': `/invite/ada.lovelace${i}` } });
  await pass();
  const scrubbed = exporter.spans.map(({ attributes }) => ({ ...attributes, 'url.path': '' }));
  expect(scrubbed).toHaveLength(30);
  expect(JSON.stringify(scrubbed)).not.toMatch(/invite|lovelace/);
});
