import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { autoStrata } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';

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

const typeError = new TypeError('no user 17');
const handled404 = { kind: SpanKind.CLIENT, code: 404, type: '404' };

describe('failures', () => {
  it.each([
    ['', { code: 200 }],
    ['', { code: 404 }],
    ['error', { failed: true }],
    ['error 503', { failed: true, code: 503, type: '503' }],
    ['error timeout', { failed: true, code: 500, type: 'timeout', thrown: typeError }],
    ['error TypeError', { failed: true, code: 500, type: '500', thrown: typeError }],
    ['error TypeError', { failed: true, type: '_OTHER', thrown: typeError }],
    ['error TypeError', { failed: true, code: 500, inner: [{ thrown: typeError }] }],
    ['error TypeError', { failed: true, inner: [{ type: 'NotFound' }, { thrown: typeError }] }],
    ['error TypeError', { failed: true, code: 500, loggedError: 'TypeError' }],
    ['error 502 TypeError', { failed: true, code: 502, inner: [{ thrown: typeError }] }],
    ['error 503', { failed: true, code: 503, inner: [handled404] }],
    ['error 500', { failed: true, code: 500, inner: [handled404], millis: 1e4 }],
    [
      'error 14',
      { inner: [{ kind: SpanKind.SERVER, attributes: { 'rpc.grpc.status_code': 14 } }] },
    ],
    ['handled', { code: 200, inner: [{}] }],
    ['handled 404', { code: 200, inner: [handled404] }],
    ['handled ECONNRESET', { code: 200, inner: [{ type: 'ECONNRESET' }, handled404] }],
    ['handled RangeError', { code: 200, loggedError: 'RangeError' }],
    ['handled 404', { inner: [handled404], millis: 50 }],
    ['handled 404 slow 16x', { inner: [handled404], millis: 400 }],
  ])('gives "%s" to case %#', (outcome, shape) => {
    expect(outcomeOf(after([10]), shape)).toBe(outcome);
  });

  it('bounds the kinds of each class by itself', () => {
    const stratify = autoStrata();
    const flood = Array.from({ length: 1000 }, (_, i) =>
      outcomeOf(stratify, { inner: [{ type: `E${i}` }] }),
    );
    // The flood may straddle two minutes.
    expect(new Set(flood).size).toBeLessThanOrEqual(101);
    expect(flood).toContain('handled (other)');
    expect(outcomeOf(stratify, { failed: true, thrown: typeError })).toBe('error TypeError');
    expect(outcomeOf(stratify, { failed: true, type: 'x'.repeat(1e4) })).toBe('error (other)');
  });
});

describe('slow requests', () => {
  it.each([
    [39, ''],
    [40, 'slow 4x'],
    [159, 'slow 4x'],
    [160, 'slow 16x'],
    [640, 'slow 64x'],
    [1e7, 'slow 64x'],
  ])('calls %d ms "%s" where 10 ms is usual', (millis, outcome) => {
    expect(outcomeOf(after(Array(100).fill(10)), { millis })).toBe(outcome);
  });

  it('judges each route by itself, and its first request by nothing', () => {
    const stratify = after([10, 10]);
    for (let i = 0; i < 2; i++) expect(outcomeOf(stratify, { route: '/b', millis: 5000 })).toBe('');
  });

  it('is not misled by a cold start, an outlier or failures', () => {
    const stratify = after([3000, 10, 1e6, 10]);
    for (let i = 0; i < 300; i++) stratify(request({ failed: true, millis: 30_000 }));
    expect(outcomeOf(stratify, { millis: 400 })).toBe('slow 16x');
  });

  it('works below a millisecond, and takes no noise of the clock for slowness', () => {
    expect(outcomeOf(after(Array(50).fill(0.2)), { millis: 8 })).toBe('slow 16x');
    expect(outcomeOf(after(Array(50).fill(0)), { millis: 0.3 })).toBe('');
    expect(outcomeOf(after(Array(50).fill(0)), { millis: 50 })).toBe('slow 64x');
  });

  it.each([1, 100])('follows the median from 10 ms to %d ms within 100 requests', (median) => {
    const random = seededRandom(median);
    const around = (millis, length) => Array.from({ length }, () => millis * 2 ** (random() - 0.5));
    const stratify = after([...around(10, 500), ...around(median, 100)]);
    const outcomes = [3, 5].map((times) => outcomeOf(stratify, { millis: times * median }));
    expect(outcomes).toEqual(['', 'slow 4x']);
  });

  it('learns once from a request that it is asked about again', () => {
    const stratify = after([10, 10]);
    const slow = { ...request({ millis: 400 }), notes: {} };
    stratify(slow);
    for (let i = 0; i < 5; i++) expect(stratify({ ...slow })).toBe('shop GET /a slow 16x');
  });

  it('remembers a route through a flood of others', () => {
    const stratify = after(Array(20).fill(10));
    const job = request({ kind: SpanKind.INTERNAL, attributes: {} });
    for (let i = 0; i < 10_000; i++)
      stratify({ ...job, root: Object.assign(job.root, { name: `job ${i}` }) });
    expect(outcomeOf(stratify, { millis: 400 })).toBe('slow 16x');
  });
});
