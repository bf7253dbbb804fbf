import { byError, byRoute } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { caller, countOf, onRoute, seededIds, totalCount, traceIds } from '../support/service.ts';
import { meanZ, Z_LIMIT } from '../support/statistics.ts';
import { simulation } from './in-process.ts';
import { failed } from './timed.ts';

const exported = (members) => members.flatMap(({ exporter }) => exporter.take());

describeWithRedis("a fleet's strata", () => {
  it.each([
    ['a member', () => 0],
    ['the merge alone', (route) => route % 3],
  ])('keep failures and priority traces that overflow in %s', async (_, memberOf) => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [0, 1, 2].map(() => join('shop', { stratify: byError(byRoute()) }));
    for (let route = 0; route < 81; route++)
      members[memberOf(route)].requests(50, { route: `/${route}` });
    for (let route = 0; route < 10; route++)
      members[memberOf(route)].request({ route: `/${route}`, error: true });
    await boundary();
    const spans = exported(members);
    expect(spans.filter(failed).map(countOf)).toEqual(Array(10).fill(1));
    expect([spans.length, Math.round(totalCount(spans))]).toEqual([100, 4060]);

    for (let route = 0; route < 90; route++)
      members[memberOf(route)].requests(50, { route: `/${route}` });
    for (const { requests } of members)
      requests(5, { route: 'vip', attributes: { 'sampling.priority': 1 } });
    await boundary();
    expect(onRoute(exported(members), 'vip').map(countOf)).toEqual(Array(15).fill(1));
  });

  it('count a trace that competes twice in one of them, or in two', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const messages = captureDiag();
    const weight = ({ root }) => root.attributes.weight;
    const members = [0, 1].map(() =>
      join('shop', { tracesPerWindow: 8, stratify: byRoute(), weight }),
    );
    const [ids, estimates] = [seededIds(1000), { a: [], b: [] }];
    for (let window = 0; window < 400; window++) {
      for (let i = 0; i < 12; i++) {
        const parent = caller(ids.generateTraceId());
        for (const [route, weight] of [
          ['a', 1],
          ['a', 3],
          ['b', 1],
        ])
          members[i < 2 ? 0 : 1].request({ parent, route, attributes: { weight } });
      }
      await boundary();
      const spans = exported(members);
      expect(traceIds(spans).size).toBeLessThanOrEqual(8);
      for (const route of 'ab') estimates[route].push(totalCount(onRoute(spans, route)));
    }
    expect(meanZ(estimates.a, 24)).toBeLessThan(Z_LIMIT);
    expect(meanZ(estimates.b, 12)).toBeLessThan(Z_LIMIT);
    expect(meanZ(estimates.a, 30)).toBeGreaterThan(Z_LIMIT);
    expect(messages).toEqual(members.map(() => expect.stringContaining('COMPLETE_TRACES=true')));
  });
});

describeWithRedis('update() in a fleet', () => {
  async function fleetOfFour(options) {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [0, 1, 2, 3].map(() => join('shop', options));
    const window = async () => {
      for (const { requests } of members) requests(500);
      await boundary();
      const spans = exported(members);
      expect(totalCount(spans)).toBeCloseTo(2000, 6);
      return spans.length;
    };
    return { members, window };
  }

  it.each([20, 400])('goes from 100 to %i by a part for each member', async (tracesPerWindow) => {
    const { members, window } = await fleetOfFour({});
    const totals = [];
    for (const { processor } of members) {
      processor.update({ tracesPerWindow });
      totals.push(await window());
    }
    totals.push(await window());
    expect(totals).toEqual([0, 1, 2, 3, 4].map((n) => (n * tracesPerWindow + (4 - n) * 100) / 4));
  });

  it('takes effect from the next window, without a warning, when all members make it', async () => {
    const messages = captureDiag();
    const { members, window } = await fleetOfFour({});
    for (const { processor } of members) processor.update({ tracesPerWindow: 40 });
    expect([await window(), await window(), await window()]).toEqual([100, 40, 40]);
    expect(messages).toEqual([]);
  });

  it('follows the smallest budget in spans', async () => {
    const { members, window } = await fleetOfFour({ tracesPerWindow: 100, spansPerWindow: 80 });
    members[0].processor.update({ spansPerWindow: 30 });
    expect([await window(), await window()]).toEqual([80, 30]);
  });
});
