import { ROOT_CONTEXT, SpanKind, trace, type Attributes } from '@opentelemetry/api';
import { autoStrata, byAttributes, byError, byRoute } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { caller, countOf, service, traceIdOf } from '../../../test/support/service.ts';
import { values } from './path-traffic.ts';
import { nested, type Shape } from './shapes.ts';

useFakeTime();

const { SERVER, CLIENT, CONSUMER, INTERNAL } = SpanKind;

const http = (route?: string, method = 'GET', more = {}): Shape => [
  SERVER,
  { 'http.request.method': method, 'url.path': '/items/7', 'http.route': route, ...more },
];
const middleware: Shape = [INTERNAL, { 'http.route': '/items', 'express.type': 'middleware' }];
const query = (name?: string, kind = INTERNAL): Shape => [
  kind,
  { 'graphql.operation.type': 'query', 'graphql.operation.name': name },
];
const job = (name: string): Shape => [
  CONSUMER,
  { 'bullmq.queue.name': 'emails', 'bullmq.job.name': name },
];
const given = (name: string): Shape => [INTERNAL, { 'sampling.name': name }];
const OLD_RPC = { 'rpc.system': 'grpc', 'rpc.service': 'shop.Cart', 'rpc.method': 'Add' };
const NEW_RPC = { 'rpc.system.name': 'grpc', 'rpc.method': 'shop.Cart/Add' };
const message = (name: string, attributes: Attributes): Shape[] => [[CONSUMER, attributes, name]];

it.each<[string, Shape[]]>([
  ['GET /items/[id]', [http(), http(), http('/items/[id]')]],
  ['GET /items/[id]', [http('/{*rest}'), http('/items/[id]')]],
  ['GET /files/*', [http('/files/*'), middleware]],
  ['GET /outer', [http('/outer'), http('/inner')]],
  ['(unmatched)', [http(), middleware]],
  ['(unmatched)', [http(), [CLIENT, { 'http.route': '/theirs', ...OLD_RPC }]]],
  ['POST /api query Items', [http('/api', 'POST'), query('Items')]],
  ['GET /graphql query', [http('/graphql'), query()]],
  ['query Items', [http(), query('Items')]],
  ['query Items', [query('Items')]],
  ['POST /pay', [http('/pay', 'POST'), query('Theirs', CLIENT)]],
  ['query :id', [query('x'.repeat(5000))]],
  ['grpc.shop.Cart/Add', [[SERVER, OLD_RPC]]],
  ['grpc.shop.Cart/Add', [[SERVER, NEW_RPC]]],
  ['grpc.shop.Cart/Add', [http(), [SERVER, NEW_RPC]]],
  ['process emails welcome', [job('welcome')]],
  ['process emails welcome', [[SERVER, { 'faas.coldstart': true }], job('welcome')]],
  [
    'process emails a',
    message('x', { 'messaging.destination': 'emails', 'messaging.bullmq.job.name': 'a' }),
  ],
  ['process orders', message('process orders', { 'messaging.destination.name': 'orders' })],
  ['orders receive', message('orders receive', { 'messaging.destination.name': 'orders' })],
  ['process orders', message('orders 17', { 'messaging.destination': 'orders' })],
  [
    'mail process',
    message('mail process', {
      'messaging.destination': 'events',
      'messaging.rabbitmq.routing_key': 'a.7',
    }),
  ],
  [
    'process user/{id}',
    message('process user/7', {
      'messaging.destination.name': 'user/7',
      'messaging.destination.template': 'user/{id}',
    }),
  ],
  ['process (temporary)', message('process q-81', { 'messaging.destination.temporary': true })],
  ['process (anonymous)', message('process q-81', { 'messaging.destination.anonymous': true })],
  ['process (anonymous)', message('x', { 'messaging.destination.name': 'logs:a:amq.gen-Jz_T' })],
  [
    'process (anonymous)',
    message('amq.gen-Jz_T process', {
      'messaging.destination': 'logs',
      'messaging.rabbitmq.routing_key': '',
    }),
  ],
  ['checkout', [http('/pay'), middleware, given('checkout')]],
  ['checkout', [job('welcome'), given('checkout')]],
  ['outer', [given('outer'), given('inner')]],
  ['GET /pay', [http('/pay'), given('')]],
])('byRoute gives %s (case %#)', (name, shapes) => {
  expect(byRoute()(nested(...shapes))).toBe(`shop ${name}`);
  const learned = name === '(unmatched)' ? 'GET /items/:id' : name;
  expect(autoStrata({ exportLearnedNames: true })(nested(...shapes))).toBe(`shop ${learned}`);
});

it("byRoute does not take a piece of a route from a middleware's late work", () => {
  const { spans } = nested(http('/items/:id'), middleware);
  expect(byRoute()({ root: spans[0], spans: [spans[0]] })).toBe('shop the name');
});

describe.each([query, job, given])('names that callers choose, in a %o', (shape) => {
  it('are bounded, and leave the others their names', () => {
    const stratify = byRoute();
    const { word } = values(1);
    const flood = () =>
      new Set(Array.from({ length: 2000 }, () => stratify(nested(shape(word())))));
    stratify(nested(shape('Regular')));
    // The first 80 are trusted, and the rest share `:id`.
    expect(flood().size).toBeLessThanOrEqual(81);
    expect(stratify(nested(shape('Regular')))).toMatch(/ Regular$/);
    expect(stratify(nested(shape('Latecomer')))).toMatch(/ :id$/);
    expect(flood().size).toBeLessThan(10);
  });
});

it('byAttributes looks at the root, then the resource, then the other spans', () => {
  const stratify = byAttributes('a', 'service.name', 'b');
  const child = { a: 'child', 'service.name': 'child', b: 'child' };
  expect(stratify(nested([SERVER, { a: 'root' }], [INTERNAL, child]))).toBe(
    'a="root" service.name="shop" b="child"',
  );
});

describe('warnings', () => {
  const warningsOf = (stratify, shapeOf: (i: number) => Shape) => {
    const messages = captureDiag();
    for (let i = 0; i < 1000; i++) stratify(nested(shapeOf(i)));
    return messages;
  };

  it.each([undefined, '/*', '/{*rest}', '/'])(
    'come once when nearly all routes are %s',
    (route) => {
      expect(warningsOf(byRoute(), (i) => http(i % 50 ? route : '/items/:id'))).toEqual([
        expect.stringMatching(/no route.*auto.*sampling\.name/),
      ]);
    },
  );

  it.each([
    ['half are unmatched', (i) => http(i % 2 ? undefined : '/items/:id')],
    ['all are 404s', () => http(undefined, 'GET', { 'http.response.status_code': 404 })],
    ['there are no requests', () => job('welcome')],
  ])('do not come when %s', (_, shapeOf) => {
    expect(warningsOf(byRoute(), shapeOf)).toEqual([]);
  });

  it('come once for an attribute that never appears, and not for a rare one', () => {
    const shapeOf = (i) => http('/', 'GET', i === 40 ? { plan: 'gold' } : {});
    expect(warningsOf(byAttributes('plan', 'tennant'), shapeOf)).toEqual([
      expect.stringMatching(/"tennant".*spelling/),
    ]);
  });
});

it("waits at a window's end for a route's server span that is still open", async () => {
  const { tracer, exporter } = service({ stratify: byRoute() });
  const root = tracer.startSpan('GET', { kind: SERVER, attributes: { 'http.method': 'GET' } });
  root.end();
  const options = { kind: SERVER, attributes: { 'http.method': 'GET' } };
  const inner = tracer.startSpan('GET', options, trace.setSpan(ROOT_CONTEXT, root));
  await pass();
  inner.setAttribute('http.route', '/slow').end();
  await pass();
  expect(exporter.spans.map(({ attributes }) => attributes['sampling.stratum'])).toEqual([
    'shop GET /slow',
    undefined,
  ]);
});

describe("a server span that gets its parent's ID in a header", () => {
  async function strataAfter(parentRoute?: string, scope = 'test') {
    const { provider, tracer, exporter } = service({ stratify: byError(byRoute()) });
    const attributes = { 'http.method': 'GET', 'http.route': parentRoute };
    const first = tracer.startSpan('GET', { kind: SERVER, attributes });
    first.end();
    const parent = caller(traceIdOf(first), undefined, { spanId: first.spanContext().spanId });
    const options = { kind: SERVER, attributes: { ...attributes, 'http.route': '/items' } };
    provider.getTracer(scope).startSpan('GET', options, parent).end();
    await pass();
    expect(exporter.spans.map(countOf)).toEqual([1, 1]);
    return exporter.spans.flatMap(({ attributes }) => attributes['sampling.stratum'] ?? []).sort();
  }

  it('continues the request of a routeless one from the same tracer', async () => {
    expect(await strataAfter()).toEqual(['shop GET /items ok']);
  });

  it('is otherwise a request of its own', async () => {
    expect(await strataAfter('/')).toEqual(['shop GET / ok', 'shop GET /items ok']);
    expect(await strataAfter(undefined, 'other')).toEqual([
      'shop (unmatched) ok',
      'shop GET /items ok',
    ]);
  });
});
