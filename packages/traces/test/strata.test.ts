import { SpanKind } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import {
  byAttributes,
  byError,
  byLatency,
  byRoute,
  byService,
  weightByDuration,
  weightByError,
} from 'otel-reservoir';
import { expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { countOf, service } from '../../../test/support/service.ts';

function traceWith(attributes = {}, more = {}, kind = SpanKind.SERVER, resource = {}) {
  const root = new BasicTracerProvider({
    resource: resourceFromAttributes({ 'service.name': 'shop', ...resource }),
  })
    .getTracer('test')
    .startSpan('the name', { kind, attributes });
  return { root, spans: [root], hasError: false, durationMillis: 1, ...more };
}

it.each([
  [{ 'http.request.method': 'GET', 'http.route': '/a/:id' }, SpanKind.SERVER, 'shop GET /a/:id'],
  [{ 'http.method': 'PUT', 'http.route': '/a/:id' }, SpanKind.SERVER, 'shop PUT /a/:id'],
  [{ 'http.request.method': 'GET', 'url.path': '/wp-admin' }, SpanKind.SERVER, 'shop (unmatched)'],
  [{ 'http.method': 'POST', 'http.route': '' }, SpanKind.SERVER, 'shop (unmatched)'],
  [{ 'http.request.method': 'GET' }, SpanKind.CLIENT, 'shop the name'],
  [{}, SpanKind.CONSUMER, 'shop the name'],
])('byRoute names %o', (attributes, kind, name) => {
  expect(byRoute()(traceWith(attributes, {}, kind))).toBe(name);
});

it('byRoute tells methods and services apart on one route', () => {
  const stratify = byRoute();
  const names = ['shop GET', 'shop PUT', 'bank PUT', 'shop GET'].map((text) => {
    const [service, method] = text.split(' ');
    return stratify(
      traceWith({ 'http.request.method': method, 'http.route': '/' }, {}, SpanKind.SERVER, {
        'service.name': service,
      }),
    );
  });
  expect(names).toEqual(['shop GET /', 'shop PUT /', 'bank PUT /', 'shop GET /']);
});

it('byService does not trip over a resource that is still being detected', () => {
  const messages = captureDiag();
  expect(
    byService()(traceWith({}, {}, SpanKind.SERVER, { 'host.id': new Promise(() => {}) })),
  ).toBe('shop');
  expect(messages).toEqual([]);
});

it('byAttributes reads the root, then the resource, and keeps values apart', () => {
  const stratify = byAttributes('tenant', 'service.name', 'plan');
  expect(stratify(traceWith({ tenant: 'a b', plan: 2 }))).toBe(
    'tenant="a b" service.name="shop" plan=2',
  );
  expect(stratify(traceWith({ plan: '2' }))).toBe('tenant= service.name="shop" plan="2"');
});

it('splits any stratum by error and latency', () => {
  const stratify = byLatency([100, 500], byError(byService()));
  const names = [100, 100.5, 501].map((durationMillis) =>
    stratify(traceWith({}, { durationMillis, hasError: durationMillis > 500 })),
  );
  expect(names).toEqual(['shop ok <=100ms', 'shop ok <=500ms', 'shop error >500ms']);
  expect(byError()(traceWith())).toBe('ok');
});

it('weighs errors and duration', () => {
  expect([true, false].map((hasError) => weightByError()(traceWith({}, { hasError })))).toEqual([
    10, 1,
  ]);
  expect(
    [0, 250, 1e6].map((durationMillis) => weightByDuration()(traceWith({}, { durationMillis }))),
  ).toEqual([1, 2.5, 100]);
});

it.each([
  [() => byAttributes(), /byAttributes keys must be at least one/],
  [() => byAttributes('a', 5), /byAttributes keys .* got 5/],
  [() => byLatency([5, 5]), /boundariesMillis .* rising order, got 5/],
  [() => byLatency(100), /boundariesMillis .* got 100/],
  [() => byError('route'), /byError base must be a function, got "route"/],
  [() => weightByError(NaN), /factor .* got NaN/],
  [() => weightByDuration({ baseMillis: 0 }), /baseMillis .* got 0/],
])('refuses bad arguments: %s', (make, message) => {
  expect(make).toThrow(message);
});

it('reports a base that returns no string, and survives its rejection', async () => {
  const messages = captureDiag();
  const { request, processor, exporter } = service({
    stratify: byError(() => Promise.reject(new Error('async'))),
  });
  request();
  await processor.shutdown();
  expect(exporter.spans[0].attributes['sampling.stratum']).toBe('');
  expect(messages).toEqual([expect.stringContaining('stratify must return a string')]);
});

it('reports no overflow for a budget of 1 without strata', async () => {
  const reports = [];
  const { requests, processor } = service({ tracesPerWindow: 1, onWindow: (w) => reports.push(w) });
  requests(1);
  await processor.shutdown();
  expect(reports.flatMap(({ strata }) => strata)).toMatchObject([{ stratum: '', kept: 1 }]);
});

it.each(['(late)', '(priority)', '(overflow)', '(overflow) error', '(shared trace ID)'])(
  'treats a stratum that is called %s like any other',
  async (name) => {
    const stratify = ({ root }) => root.attributes.tenant;
    const { requests, processor, exporter } = service({ tracesPerWindow: 10, stratify });
    for (const tenant of [name, 'other']) requests(100, { attributes: { tenant } });
    await processor.shutdown();
    const counted = exporter.spans.map((span) => [
      span.attributes['sampling.stratum'],
      countOf(span),
    ]);
    expect(counted.sort()).toEqual([
      ...Array(5).fill([`_${name}`, 20]),
      ...Array(5).fill(['other', 20]),
    ]);
  },
);
