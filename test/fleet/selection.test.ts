import { context } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { isTracingSuppressed } from '@opentelemetry/core';
import { byRoute, sqrtShare } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { RedisFleet } from 'otel-reservoir/redis';
import { expect, it, onTestFinished } from 'vitest';
import { captureDiag } from '../support/diag.ts';
import { firstOrAll, quickOrLong } from '../support/form.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import {
  caller,
  countOf,
  onRoute,
  seededIds,
  service,
  totalCount,
  traceIds,
} from '../support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../support/statistics.ts';
import { simulation } from './in-process.ts';

const exported = (members) => members.flatMap(({ exporter }) => exporter.take());

describeWithRedis('fleet selection', () => {
  it.each(
    firstOrAll(1, [
      ['uniform', {}],
      [
        'with strata and weights that differ by member',
        { stratify: byRoute(), weight: ({ root }) => root.attributes.weight },
      ],
    ]),
  )('is unbiased for each member where traces overlap: %s', async (_, mode) => {
    const { join, boundary } = simulation((await startRedis()).client);
    const fleets = Array.from({ length: 50 }, (_, i) =>
      [0, 1, 2].map(() => join(`${i}`, { tracesPerWindow: 8, ...mode })),
    );
    const ids = seededIds(1000);
    const reach = [(i) => i < 14, (i) => i >= 10, (i) => i % 4 === 0];
    const estimates = [[], [], []];
    for (let window = 0; window < quickOrLong(3, 16); window++) {
      for (const members of fleets) {
        for (let i = 0; i < 24; i++) {
          const shape = { parent: caller(ids.generateTraceId()), route: i % 3 ? 'a' : 'b' };
          members.forEach(
            ({ request }, m) =>
              reach[m](i) && request({ ...shape, attributes: { weight: 1 + ((i + m) % 3) } }),
          );
        }
      }
      await boundary();
      for (const members of fleets) {
        const spans = members.map(({ exporter }) => exporter.take());
        expect(traceIds(spans.flat()).size).toBe(8);
        spans.forEach((kept, m) => estimates[m].push(sum(kept.map(countOf))));
      }
    }
    [14, 14, 6].forEach((truth, m) => expect(meanZ(estimates[m], truth)).toBeLessThan(Z_LIMIT));
    expect(meanZ(estimates[0], 14 * quickOrLong(1.3, 1.1))).toBeGreaterThan(Z_LIMIT);
  });

  it('counts traces from a gateway exactly when told that members are disjoint', async () => {
    const { join, boundary } = simulation((await startRedis()).client, { disjoint: true });
    const members = [join('shop'), join('shop')];
    const ids = seededIds(1000);
    for (let i = 0; i < 700; i++) members[i % 2].request({ parent: caller(ids.generateTraceId()) });
    await boundary();
    expect(exported(members).map(countOf)).toEqual(Array(100).fill(7));
  });

  it('keeps the cap and the total when members have more routes than places', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [0, 1, 2].map(() => join('shop', { tracesPerWindow: 10, stratify: byRoute() }));
    members.forEach(({ request }, m) =>
      Array.from({ length: 1000 }, (_, i) => request({ route: `/${m}/${i}` })),
    );
    await boundary();
    const spans = exported(members);
    expect(spans).toHaveLength(10);
    expect(totalCount(spans)).toBeCloseTo(3000, 6);
  });

  it('leaves no place unused when members have named different strata', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [0, 1].map(() => join('shop', { tracesPerWindow: 20, stratify: byRoute() }));
    const random = seededRandom(1);
    const estimates = [];
    for (let window = 0; window < quickOrLong(25, 100); window++) {
      members.forEach(({ request }, m) => {
        for (let i = 0; i < 150; i++)
          request({ route: `/${m}/${Math.floor(15 ** random())}`, attributes: { m } });
      });
      await boundary();
      const spans = exported(members);
      expect(spans).toHaveLength(20);
      expect(totalCount(spans)).toBeCloseTo(300, 6);
      estimates.push(totalCount(spans.filter(({ attributes }) => attributes.m === 0)));
    }
    expect(meanZ(estimates, 150)).toBeLessThan(Z_LIMIT);
  });

  it("takes square-root shares from the whole fleet's traffic", async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const [a, b] = [0, 1].map(() =>
      join('shop', { tracesPerWindow: 40, stratify: byRoute(), share: sqrtShare() }),
    );
    for (const places of [20, 30]) {
      a.requests(450, { route: 'busy' });
      b.requests(450, { route: 'busy' });
      b.requests(100, { route: 'quiet' });
      await boundary();
      expect(onRoute(exported([a, b]), 'busy')).toHaveLength(places);
    }
  });

  it('decides alone rather than overflow its buffer while it waits', async () => {
    const { join, clock } = simulation((await startRedis()).client);
    const shared = [];
    const { requests, processor, exporter } = join('shop', {
      maxBufferedSpans: 150,
      onWindow: (w) => shared.push(w.fleet.shared),
    });
    requests(200);
    clock.skip(60_000);
    requests(200);
    expect(shared).toEqual([false]);
    await processor.forceFlush();
    expect(exporter.spans.map(countOf)).toEqual(Array(200).fill(2));
  });

  it('calls Redis untraced, and never from within a span', async () => {
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    onTestFinished(() => context.disable());
    const { client } = await startRedis();
    const suppressed = [];
    const evaluate = client.evalsha.bind(client);
    client.evalsha = (...args) => (
      suppressed.push(isTracingSuppressed(context.active())),
      evaluate(...args)
    );
    const { join, boundary } = simulation(client);
    join('shop').requests(1000);
    expect(suppressed).toEqual([]);
    await boundary();
    expect(new Set(suppressed)).toEqual(new Set([true]));
  });
});

const client = { eval() {} };

it.each([
  [
    () => new RedisFleet({ client: 'redis://host', name: 'a' }),
    'client must be an ioredis or redis client (with eval), got "redis://host"',
  ],
  [() => new RedisFleet({ client }), 'name must be a string that is not empty, got undefined'],
  [
    () => new RedisFleet({ client, name: 'a', settleMillis: -1 }),
    /settleMillis must be an integer .* got -1/,
  ],
  [
    () => new RedisFleet({ client, name: 'a', timeoutMillis: NaN }),
    /timeoutMillis must be an integer .* got NaN/,
  ],
  [
    () => new RedisFleet({ client, name: 'a', disjoint: 'yes' }),
    'disjoint must be true or false, got "yes"',
  ],
  [
    () => new RedisFleet({ client, name: 'a', completeTraces: 1 }),
    'completeTraces must be true or false, got 1',
  ],
  [
    () => new RedisFleet({ client, name: 'a', holdMillis: 5 }),
    /holdMillis must be an integer .*100.* got 5/,
  ],
  [() => service({ fleet: { client, name: 'a' } }), 'fleet must be a RedisFleet, got an object'],
])('refuses a bad option: %#', (make, message) => {
  expect(make).toThrow(message);
});

it('warns of a mistyped option, and of no other', () => {
  const messages = captureDiag();
  new RedisFleet({ client, name: 'a', settleMillis: 1, timeoutMillis: 1, disjoint: true });
  new RedisFleet({ client, name: 'a', setleMillis: 1 });
  expect(messages).toEqual(['otel-reservoir: unknown option "setleMillis" is ignored']);
});
