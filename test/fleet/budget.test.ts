import { expect, it, vi } from 'vitest';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { caller, countFromThreshold, seededIds, service, traceIds } from '../support/service.ts';
import { startMembers, tell, totals } from './members.ts';

describeWithRedis('a fleet in separate processes', () => {
  it('under very uneven load exports the budget, fairly, with exact counts', async () => {
    const { url, client } = await startRedis();
    const members = await startMembers(url, 5, {
      options: { tracesPerWindow: 100, stratify: true },
    });
    const loads = [
      { a: 8900, b: 100 },
      { a: 500, b: 390, c: 10 },
      { b: 80, c: 10 },
      { a: 5, d: 4 },
      { e: 1 },
    ];
    await Promise.all(members.map((member, i) => member('traffic', loads[i])));
    const routes = Object.groupBy(await tell(members, 'boundary'), ({ route }) => route);
    const half = expect.toBeOneOf([37, 38]);
    expect([...'abcde'].map((route) => totals(routes[route]))).toEqual([
      [half, 9405],
      [75 - routes.a.length, 570],
      [20, 20],
      [4, 4],
      [1, 1],
    ]);
    expect(members.flatMap(({ warnings }) => warnings)).toEqual([]);

    const keys = await client.keys('*');
    expect(keys).not.toEqual([]);
    for (const key of keys) {
      expect(key).toMatch(/^otel-reservoir:v\d+:\{shop %7Beu%7D\}:/);
      expect(await client.pttl(key)).toBeGreaterThan(0);
    }
  });

  it('keeps what one reservoir would, and a trace that reaches several takes one place', async () => {
    const members = await startMembers((await startRedis()).url, 3);
    const ids = Array.from({ length: 3000 }, seededIds(50).generateTraceId);
    const parts = [ids.slice(0, 2000), ids.slice(1000), ids.slice(500, 600)];
    const single = service({ tracesPerWindow: 60, windowMillis: 2 ** 31 - 1 }, { seed: 50 });
    ids.forEach((id) => single.request({ parent: caller(id) }));
    await single.processor.shutdown();
    const winners = traceIds(single.exporter.spans);

    await Promise.all(members.map((member, i) => member('enter', parts[i])));
    const exported = await Promise.all(members.map((member) => member('boundary')));
    exported.forEach((traces, i) => {
      expect(traces.map(({ id }) => id).sort()).toEqual(
        parts[i].filter((id) => winners.has(id)).sort(),
      );
      for (const { count } of traces)
        expect(count).toBeCloseTo(countFromThreshold(single.exporter.spans[0]), 8);
    });
  });

  it('goes on in real time when most members are killed', async () => {
    const options = { windowMillis: 1500 };
    const [survivor, ...others] = await startMembers((await startRedis()).url, 4, {
      options,
      startMillis: null,
    });
    for (const member of others) member.kill();
    await survivor('traffic', { '/': 200 });
    const traces = [];
    await vi.waitFor(async () => {
      traces.push(...(await survivor('look')));
      expect(totals(traces)[1]).toBe(200);
    }, 20_000);
    expect(traces.length).toBeGreaterThanOrEqual(60);
    expect(survivor.warnings).toEqual([]);
  });
});
