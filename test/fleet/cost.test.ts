import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { byRoute } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { quickOrLong } from '../support/form.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { onRoute, totalCount } from '../support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../support/statistics.ts';
import { simulation } from './in-process.ts';

const take = (members) => members.map(({ exporter }) => exporter.take());
const bytesOf = (batches) =>
  sum(
    batches.map((spans) =>
      spans.length ? ProtobufTraceSerializer.serializeRequest(spans).length : 0,
    ),
  );
// Each has the option, the budget, what may be sent for it, and a measure. Bytes are an estimate.
const BUDGETS = [
  ['spansPerWindow', 400, 400, (batches) => batches.flat().length],
  ['bytesPerWindow', 80_000, 84_000, bytesOf],
];

describeWithRedis('a fleet with a budget in spans or bytes', () => {
  it.each(BUDGETS)('uses %s under very uneven load', async (option, budget, most, measure) => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [0, 1, 2, 3].map(() => join('shop', { [option]: budget }));
    [3000, 100, 5, 1].forEach((count, i) => members[i].requests(count, { children: 3 }));
    await boundary();
    const batches = take(members);
    expect(measure(batches)).toBeLessThanOrEqual(most);
    expect(measure(batches)).toBeGreaterThanOrEqual(0.9 * budget);
    expect(totalCount(batches.flat())).toBeCloseTo(4 * 3106, 6);
  });

  it.each(BUDGETS)(
    'keeps %s while members flush and shut down',
    async (option, budget, most, measure) => {
      const { join, boundary } = simulation((await startRedis()).client);
      const members = [0, 1, 2].map(() => join('shop', { [option]: budget }));
      for (const { requests } of members) requests(500, { children: 3 });
      await members[0].processor.shutdown();
      await members[1].processor.forceFlush();
      await boundary();
      const batches = take(members);
      expect(measure(batches)).toBeLessThanOrEqual(most);
      expect(measure(batches)).toBeGreaterThanOrEqual(0.9 * budget);
      for (const spans of batches) expect(totalCount(spans)).toBeCloseTo(2000, 6);
    },
  );

  it('is unbiased for big traces, small ones and late spans, and spares a light stratum', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const options = { spansPerWindow: 120, stratify: byRoute() };
    const members = [join('shop', options), join('shop', options)];
    const [a, b] = members;
    const spans = [];
    const WINDOWS = quickOrLong(60, 300);
    for (let window = 0, roots = []; window <= WINDOWS; window++) {
      for (const root of roots.splice(0)) a.child(root, `late ${window - 1}`).end();
      if (window < WINDOWS) {
        const attributes = { window };
        roots = a.requests(30, { route: 'mixed', attributes });
        b.requests(10, { route: 'mixed', children: 14, attributes: { window, big: true } });
        b.request({ route: 'light' });
      }
      await boundary();
      const sent = take(members).flat();
      expect(sent.length).toBeLessThanOrEqual(120);
      expect(onRoute(sent, 'light')).toHaveLength(window < WINDOWS ? 1 : 0);
      spans.push(...sent);
    }
    const estimates = (has) =>
      Array.from({ length: WINDOWS }, (_, i) => totalCount(spans.filter((span) => has(span, i))));
    const big = estimates(({ attributes }, i) => attributes.window === i && attributes.big);
    expect(meanZ(big, 10)).toBeLessThan(Z_LIMIT);
    expect(
      meanZ(
        estimates(({ attributes }, i) => attributes.window === i && !attributes.big),
        30,
      ),
    ).toBeLessThan(Z_LIMIT);
    expect(
      meanZ(
        estimates(({ name }, i) => name === `late ${i}`),
        30,
      ),
    ).toBeLessThan(Z_LIMIT);
    expect(meanZ(big, quickOrLong(15, 12))).toBeGreaterThan(Z_LIMIT);
  });

  it('cuts a trace that is too big for the budget, and marks it', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [0, 1].map(() => join('shop', { spansPerWindow: 50 }));
    members[0].request({ children: 499 });
    members[1].begin();
    await boundary();
    const spans = take(members).flat();
    expect(spans.map(({ attributes }) => attributes['sampling.truncated'])).toEqual(
      Array(50).fill(true),
    );
    expect(totalCount(spans)).toBeCloseTo(500, 6);
  });

  it("leaves other strata their part when one member's trace must be cut", async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [0, 1].map(() => join('shop', { spansPerWindow: 100, stratify: byRoute() }));
    members[0].request({ route: 'huge', children: 499 });
    members[1].requests(300, { route: 'small' });
    await boundary();
    const batches = take(members);
    expect(batches.map((spans) => spans.length)).toEqual([50, 50]);
    expect(batches.map((spans) => Math.round(totalCount(spans)))).toEqual([500, 300]);
  });

  it('applies the smallest budget, and only to members that have one', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [{ spansPerWindow: 60 }, { spansPerWindow: 600 }, {}].map((budget) =>
      join('shop', { tracesPerWindow: 100, stratify: byRoute(), ...budget }),
    );
    members.forEach(({ requests }, i) => requests(500, { route: `${i}`, children: 4 }));
    await boundary();
    const [first, second, unlimited] = take(members).map((spans) => spans.length);
    expect([first, second]).toEqual([30, 30]);
    expect(unlimited).toBeGreaterThanOrEqual(5 * 33);
  });
});
