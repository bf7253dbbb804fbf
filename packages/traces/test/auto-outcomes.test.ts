import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { autoStrata } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { values } from './path-traffic.ts';

const tracer = new BasicTracerProvider({
  resource: resourceFromAttributes({ 'service.name': 'shop' }),
}).getTracer('test');

function spanOf({ failed, code, type, thrown, kind, attributes }, parent) {
  const span = tracer.startSpan(
    'work',
    {
      kind,
      attributes: { 'http.response.status_code': code, 'error.type': type, ...attributes },
    },
    parent ? trace.setSpan(ROOT_CONTEXT, parent) : ROOT_CONTEXT,
  );
  if (thrown) span.recordException(thrown);
  if (failed) span.setStatus({ code: SpanStatusCode.ERROR, message: 'for ada@example.com' });
  span.end();
  return span;
}

/** The spans in `inner` have failed. */
function request({ route = '/a', millis = 10, inner = [], loggedError, ...shape } = {}) {
  const attributes = { 'http.request.method': 'GET', 'http.route': route };
  const root = spanOf({ kind: SpanKind.SERVER, attributes, ...shape });
  const spans = [...inner.map((one) => spanOf({ failed: true, ...one }, root)), root];
  const hasError = Boolean(shape.failed) || inner.length > 0;
  return { root, spans, hasError, durationMillis: millis, loggedError };
}

const outcomeOf = (stratify, shape) => stratify(request(shape)).replace(/^shop GET \S+ ?/, '');

function after(durations) {
  const stratify = autoStrata();
  for (const millis of durations) stratify(request({ millis }));
  return stratify;
}

const typeError = { name: 'TypeError', message: 'no user 17' };
const handled404 = { kind: SpanKind.CLIENT, code: 404, type: '404' };
const socket = (code) => ({ kind: SpanKind.CLIENT, type: 'Error', thrown: { code } });

describe('failures', () => {
  it.each([
    ['', { code: 200 }],
    ['', { code: 302 }],
    ['error', { failed: true }],
    ['error 503', { failed: true, code: 503, type: '503' }],
    [
      'error -32602',
      { failed: true, inner: [{ attributes: { 'rpc.jsonrpc.error_code': -32602 } }] },
    ],
    ['error Error', { failed: true, code: 500, type: 'Error' }],
    ['error TypeError timeout', { failed: true, code: 500, type: 'timeout', thrown: typeError }],
    ['error TypeError', { failed: true, code: 500, type: '500', thrown: typeError }],
    ['error TypeError', { failed: true, type: '_OTHER', thrown: typeError }],
    ['error TypeError', { failed: true, code: 500, inner: [{ thrown: typeError }] }],
    [
      'error TypeError',
      { failed: true, type: 'Error', inner: [{ failed: false, thrown: typeError }] },
    ],
    ['error TypeError', { failed: true, code: 500, type: 'Error', loggedError: 'TypeError' }],
    ['error 502 ECONNRESET', { failed: true, code: 502, inner: [socket('ECONNRESET')] }],
    [
      'error 502 HPE_INVALID_CONSTANT',
      { failed: true, code: 502, inner: [socket('HPE_INVALID_CONSTANT')] },
    ],
    ['error EPIPE TypeError', { failed: true, thrown: typeError, inner: [socket('EPIPE')] }],
    ['error 500 23505', { failed: true, code: 500, inner: [socket('23505')] }],
    ['error ORA-00942', { failed: true, type: 'ORA-00942' }],
    ['error missing-order-:id', { failed: true, type: 'missing-order-4711203' }],
    ['error 500 404', { failed: true, code: 500, inner: [handled404], millis: 1e4 }],
    [
      'error 14',
      { inner: [{ kind: SpanKind.SERVER, attributes: { 'rpc.grpc.status_code': 14 } }] },
    ],
    ['refused 404', { code: 404 }],
    [
      'refused 5',
      { attributes: { 'http.method': 'GET', 'http.route': '/a', 'rpc.grpc.status_code': 5 } },
    ],
    [
      'refused NOT_FOUND',
      {
        attributes: {
          'http.method': 'GET',
          'http.route': '/a',
          'rpc.response.status_code': 'NOT_FOUND',
        },
      },
    ],
    ['refused 400 ZodError', { code: 400, inner: [{ type: 'ZodError' }] }],
    ['handled', { code: 200, inner: [{}] }],
    ['handled 404', { code: 200, inner: [handled404] }],
    ['handled 404 ECONNRESET', { code: 200, inner: [{ type: 'ECONNRESET' }, handled404] }],
    ['handled RangeError', { code: 200, loggedError: 'RangeError' }],
    ['handled 404 slow 16x', { inner: [handled404], millis: 400 }],
  ])('gives "%s" to case %#', (outcome, shape) => {
    expect(outcomeOf(after(Array(50).fill(10)), shape)).toBe(outcome);
  });

  it('bounds the kinds of each class by itself', () => {
    const stratify = autoStrata();
    const { word } = values(1);
    const flood = Array.from({ length: 1000 }, () =>
      outcomeOf(stratify, { inner: [{ type: word() }] }),
    );
    expect(new Set(flood).size).toBeLessThanOrEqual(81);
    expect(flood).toContain('handled :id');
    expect(outcomeOf(stratify, { failed: true, type: 'timeout' })).toBe('error timeout');
    expect(outcomeOf(stratify, { failed: true, type: 'x'.repeat(1e4) })).toBe('error :id');
  });
});

describe('the place of a throw', () => {
  const thrownFrom = (frames, message = 'failed') => ({
    name: 'Error',
    message,
    stack: [`Error: ${message}`, ...frames].join('\n    at '),
  });
  function noted(thrown) {
    const notes = { budget: 100 };
    const name = autoStrata()({ ...request({ failed: true, inner: [{ thrown }] }), notes });
    return { name, outcome: notes.outcome, learned: notes.learned };
  }

  it('tells two lines apart, and not their messages or callers', () => {
    const here = (message) => new Error(message);
    const [first, second] = [here('a'), here('b')].map(noted);
    expect(first).toEqual(second);
    expect(first.name).toMatch(/^shop GET \/a error Error at #[\da-f]{8}$/);
    expect(first.name).toBe(`shop GET /a ${first.outcome}`);
    expect(noted(new Error('a')).name).not.toBe(first.name);
  });

  it.each([
    ['cart.js:4:9', ['pay (/srv/release 7/cart.js:4:9)', 'main (/srv/app.js:1:1)']],
    ['cart.js:4:9', ['async file:///app/cart.js:4:9']],
    ['cart.js:4:9', ['Object.pay (C:\\app\\cart.js:4:9)']],
    ['cart.js:4:9', ['JSON.parse (<anonymous>)', 'open (node:fs:5:3)', 'pay (/app/cart.js:4:9)']],
    [
      'pg.js:7:1 cart.js:4:9',
      [
        'q (/app/node_modules/pg/pg.js:7:1)',
        '/app/node_modules/pg/pool.js:2:2',
        '/app/cart.js:4:9',
      ],
    ],
    [undefined, ['TCP.onStreamRead (node:internal/stream_base_commons:216:20)', 'node:net:3:1']],
  ])('is %s (case %#)', (place, frames) => {
    expect(noted(thrownFrom(frames)).learned).toBe(place);
  });

  it('is never taken from a message', () => {
    const thrown = thrownFrom(['/app/cart.js:4:9'], 'it said\n    at /theirs/ada.js:1:1');
    expect(noted(thrown).learned).toBe('cart.js:4:9');
  });
});

describe('slow requests', () => {
  it.each([
    [39, ''],
    [40, 'slow 4x'],
    [79, 'slow 4x'],
    [80, 'slow 8x'],
    [159, 'slow 8x'],
    [160, 'slow 16x'],
    [640, 'slow 64x'],
    [2559, 'slow 64x'],
    [2560, 'slow 256x'],
    [1e7, 'slow 4096x'],
  ])('calls %d ms "%s" where 10 ms is usual', (millis, outcome) => {
    expect(outcomeOf(after(Array(100).fill(10)), { millis })).toBe(outcome);
  });

  it('judges each route by itself, and its first request by nothing', () => {
    const stratify = after([10, 10]);
    for (let i = 0; i < 2; i++) expect(outcomeOf(stratify, { route: '/b', millis: 5000 })).toBe('');
  });

  it('is not misled by a cold start, failures or refusals', () => {
    const stratify = after([3000, 10, 10, 10]);
    for (let i = 0; i < 300; i++) stratify(request({ failed: true, millis: 30_000 }));
    for (let i = 0; i < 300; i++) stratify(request({ code: 429, millis: 0.5 }));
    expect([30, 400].map((millis) => outcomeOf(stratify, { millis }))).toEqual(['', 'slow 4x']);
  });

  it.each([0, 0.01, 0.2, 1, 1.6])('calls nothing slow within 5 ms of %d ms', (usual) => {
    const stratify = after(Array(200).fill(usual));
    expect([usual + 5, 8].map((millis) => outcomeOf(stratify, { millis }))).toEqual([
      '',
      'slow 4x',
    ]);
  });

  it.each([0.1, 0.3, 0.7])('calls nothing slow when a share of %d misses a cache', (share) => {
    const random = seededRandom(1);
    const draw = () => (random() < share ? 1000 : 10) * 2 ** (random() - 0.5);
    const stratify = after(Array.from({ length: 500 }, draw));
    const outcomes = Array.from({ length: 1000 }, () => outcomeOf(stratify, { millis: draw() }));
    expect(outcomes.filter(Boolean)).toEqual([]);
    expect(outcomeOf(stratify, { millis: 10_000 })).toMatch(/^slow [48]x$/);
  });

  it.each([10, 1000])('follows a change from 100 ms to %d ms within 128 requests', (usual) => {
    const random = seededRandom(usual);
    const around = (millis, length) => Array.from({ length }, () => millis * 2 ** (random() - 1));
    const stratify = after([...around(100, 500), ...around(usual, 128)]);
    const outcomes = [3, 6].map((times) => outcomeOf(stratify, { millis: times * usual }));
    expect(outcomes).toEqual(['', 'slow 4x']);
  });

  it('learns once from a request that it is asked about again', () => {
    const stratify = after(Array(50).fill(10));
    const slow = { ...request({ millis: 400 }), notes: { budget: 100 } };
    stratify(slow);
    for (let i = 0; i < 9; i++) expect(stratify({ ...slow })).toBe('shop GET /a slow 16x');
  });

  it('remembers a route through a flood of others', () => {
    const stratify = after(Array(20).fill(10));
    for (let i = 0; i < 10_000; i++) stratify(request({ route: `/${i}/:id` }));
    expect(outcomeOf(stratify, { millis: 400 })).toBe('slow 16x');
  });
});
