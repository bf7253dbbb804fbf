import { SpanStatusCode } from '@opentelemetry/api';
import { autoStrata, byAttributes, byLatency } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  failure,
  handle,
  NEEDLES,
  needlesIn,
  plantNeedles,
  times,
} from '../../../test/support/needles.ts';
import {
  caller,
  countOf,
  onRoute,
  seededIds,
  service,
  totalCount,
} from '../../../test/support/service.ts';
import { meanZ, Z_LIMIT } from '../../../test/support/statistics.ts';

useFakeTime();

const rootsOf = (shop) => shop.exporter.take().filter(({ name }) => name !== 'child');
const stratumOf = (span) => span.attributes['sampling.stratum'];

const FLOODS = {
  routes: (shop, i) => shop.request({ route: `/new/${i}`, millis: 10 }),
  'failing routes': (shop, i) => shop.request({ ...failure('Timeout'), route: `/new/${i % 100}` }),
  'handled kinds': (shop, i) => handle(shop, `E${i % 200}`, { route: `/new/${i % 7}`, millis: 10 }),
  'somewhat slow routes': (shop, i) =>
    shop.request({ route: `/new/${i % 100}`, millis: i < 400 ? 10 : 50 }),
};

describe.each([
  ['traces', {}],
  ['spans', { spansPerWindow: 100 }],
  ['bytes', { bytesPerWindow: 40_000 }],
])('under a budget in %s', (_, budget) => {
  it.each(Object.keys(FLOODS))(
    'keeps rare requests before or after a flood of %s',
    async (name) => {
      const shop = service({ stratify: autoStrata(), ...budget });
      for (const needlesFirst of [false, true]) {
        const planted = needlesFirst ? plantNeedles(shop) : 0;
        times(600, (i) => FLOODS[name](shop, i));
        const total = 600 + (planted || plantNeedles(shop));
        await pass();
        const roots = rootsOf(shop);
        // Failures share their further places, so a flood of them may leave the 503s only one.
        const found = needlesIn(roots);
        if (name === 'failing routes') expect(new Set(found)).toEqual(new Set(NEEDLES));
        else expect(found).toEqual(NEEDLES);
        expect(roots.length).toBeLessThanOrEqual(budget.bytesPerWindow ? 200 : 100);
        expect(totalCount(roots)).toBeCloseTo(total, 6);
      }
    },
  );
});

it('lets a flood of kinds take neither the routes nor a slow request', async () => {
  const shop = service({ stratify: autoStrata() });
  times(2000, (i) => shop.request({ ...failure(`E${i % 500}`), route: `/${i % 40}` }));
  times(400, (i) => shop.request({ route: `/${i % 40}`, millis: 10 }));
  shop.request({ route: '/7', millis: 400 });
  await pass();
  const names = rootsOf(shop).map(stratumOf);
  const routes = times(40, (i) => `shop GET /${i}`);
  expect(names).toEqual(expect.arrayContaining([...routes, 'shop GET /7 slow 16x']));
});

it('lets a flood of very slow routes take no place from a few failures', async () => {
  const shop = service({ stratify: autoStrata() });
  times(1200, (i) => shop.request({ route: `/${i % 60}`, millis: i < 900 ? 10 : 400 }));
  shop.requests(3, failure('503'));
  await pass();
  const names = rootsOf(shop).map(stratumOf);
  expect(names.filter((name) => name === 'shop GET / error 503')).toHaveLength(3);
  expect(names).toContainEqual(expect.stringContaining('slow 16x'));
});

it.each([
  ['a built-in split', (auto) => byLatency([1e6], auto)],
  [
    'an attribute',
    (auto, tenant = byAttributes('tenant.id')) =>
      (trace) =>
        `${tenant(trace)} ${auto(trace)}`,
  ],
  ['a function that rewrites the name', (auto) => (trace) => auto(trace).toUpperCase()],
  ['a function that passes on a copy', (auto) => (trace) => auto({ ...trace })],
])('keeps its rooms inside %s', async (_, wrap) => {
  const shop = service({ stratify: wrap(autoStrata()) });
  times(300, (i) => shop.request({ route: `/${i}`, attributes: { 'tenant.id': i % 3 } }));
  plantNeedles(shop);
  await pass();
  expect(needlesIn(rootsOf(shop))).toEqual(NEEDLES);
});

it('leaves priority traces all but the last place of each stratum', async () => {
  const shop = service({ stratify: autoStrata() });
  shop.requests(50);
  shop.requests(200, { attributes: { 'sampling.priority': 1 } });
  await pass();
  expect(rootsOf(shop).filter((root) => stratumOf(root) === '(priority)')).toHaveLength(99);
});

it('calls a failure after the response handled, and counts the request once', async () => {
  const shop = service({ stratify: autoStrata() });
  const root = shop.begin();
  const late = shop.child(root);
  root.end();
  await pass();
  late.setAttribute('error.type', 'ECONNRESET').setStatus({ code: SpanStatusCode.ERROR }).end();
  await pass();
  const { spans } = shop.exporter;
  expect(spans.map((span) => [stratumOf(span), countOf(span)])).toEqual([
    ['shop GET /', 1],
    [expect.stringMatching(/ handled ECONNRESET$/), 1],
  ]);
});

it.each([1, 2, 3, 5, 10, 20])('keeps the cap and the total with a budget of %d', async (budget) => {
  const shop = service({ stratify: autoStrata(), tracesPerWindow: budget });
  times(50, (i) => shop.request({ route: `/${i}` }));
  const total = 50 + plantNeedles(shop);
  await pass();
  const roots = rootsOf(shop);
  expect(roots.length).toBeLessThanOrEqual(budget);
  expect(totalCount(roots)).toBeCloseTo(total, 6);
  if (budget >= 10) expect(needlesIn(roots)).toEqual(expect.arrayContaining(['slow', 'TypeError']));
});

it.each([
  ['traces of their own', {}, 1],
  ['a budget in spans', { spansPerWindow: 6 }, 1],
  ['pairs that share a trace', {}, 2],
])('counts each request without bias as names are taken back: %s', async (_, budget, perTrace) => {
  const shop = service({ stratify: autoStrata(), tracesPerWindow: 8, maxStrata: 5, ...budget });
  const ids = seededIds(7);
  // Five routes take the names, and then failures and handled failures take three of them back.
  const script = [...'aaabbcdabcdeeefFGFHHaf'];
  const estimates = script.map(() => []);
  for (let window = quickOrLong(300, 10_000); window > 0; window--) {
    let parent;
    script.forEach((letter, item) => {
      if (item % perTrace === 0) parent = caller(ids.generateTraceId());
      const shape = { route: letter, parent, millis: 1, attributes: { item } };
      if (letter === 'H') handle(shop, '404', shape);
      else shop.request({ ...shape, error: letter < 'a' });
    });
    await pass();
    const roots = rootsOf(shop);
    if (perTrace === 1) expect(totalCount(roots)).toBeCloseTo(script.length, 6);
    estimates.forEach((values, item) =>
      values.push(totalCount(roots.filter(({ attributes }) => attributes.item === item))),
    );
  }
  expect(Math.max(...estimates.map((values) => meanZ(values, 1)))).toBeLessThan(Z_LIMIT);
  expect(meanZ(estimates.flat(), 1.15)).toBeGreaterThan(Z_LIMIT);
});

it.each([
  [100, 80, 25, 40],
  [10, 8, 2, 3],
])(
  'keeps requests with priority at a budget of %d, although %d routes and %d kinds want a place',
  async (tracesPerWindow, routes, kinds, favoured) => {
    const shop = service({ tracesPerWindow, stratify: autoStrata() });
    for (let i = 0; i < 400; i++) shop.request({ route: `/r${i % routes}/:id` });
    for (let i = 0; i < kinds; i++) shop.request(failure(`K${String.fromCharCode(97 + i)}Error`));
    shop.requests(favoured, { route: '/vip', attributes: { 'sampling.priority': 1 } });
    await pass();
    expect(onRoute(shop.exporter.spans, '/vip')).toHaveLength(favoured);
  },
);

it('gives its outcome to a root that ends after its request has competed', async () => {
  const shop = service({ stratify: autoStrata(), maxTraceAgeMillis: 30_000 });
  const root = shop.begin();
  shop.child(root).end();
  await pass();
  root.end();
  await pass();
  expect(rootsOf(shop).map(({ attributes }) => attributes['sampling.outcome'])).toEqual(['ok']);
});

it('a new kind of failure leaves at once, although an outage has thrown from 50 new places', async () => {
  const shop = service({ stratify: autoStrata() });
  const fail = (name: string, line: number) => {
    const root = shop.begin();
    root.recordException({ name, stack: `${name}\n    at pay (/app/cart.js:${line}:9)` });
    root.setStatus({ code: SpanStatusCode.ERROR }).end();
  };
  for (let line = 1; line <= 50; line++) fail('ECONNREFUSED', line);
  await pass(2000);
  expect(rootsOf(shop)).toHaveLength(5);
  fail('TypeError', 99);
  await pass(2000);
  expect(rootsOf(shop).map(stratumOf)).toEqual([expect.stringContaining('error TypeError')]);
});
