import { autoStrata } from 'otel-reservoir';
import { expect, it, vi } from 'vitest';
import recorded from '../compat/redis-v1/recorded.json' with { type: 'json' };
import { releasedMember } from '../compat/redis-v1/released-member.ts';
import { BUDGET, NAME } from '../compat/redis-v1/windows.ts';
import { captureDiag } from '../support/diag.ts';
import { quickOrLong } from '../support/form.ts';
import { failure, NEEDLES, needlesIn, plantNeedles, times } from '../support/needles.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { totalCount } from '../support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../support/statistics.ts';
import { simulation } from './in-process.ts';

const rootsOf = (members) =>
  members.flatMap(({ exporter }) => exporter.take()).filter(({ name }) => name !== 'child');

const rankOf = (held) => held.slice(0, 2);
const byKey = ([a], [b]) => a - b;

describeWithRedis('auto strata in a fleet', () => {
  it.each([
    ['traces', {}],
    ['spans', { spansPerWindow: 100 }],
  ])('keep rare requests beside more routes than fit, under a budget in %s', async (_, budget) => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = times(3, () => join('shop', { stratify: autoStrata(), ...budget }));
    const warnings = captureDiag();
    members.forEach(({ request }, member) => {
      times(300, (i) => request({ route: `/${member}/${i % 100}`, millis: 10 }));
      times(30, (i) => request({ route: `/${member}/${i}`, ...failure('Timeout') }));
    });
    const total = 3 * 330 + plantNeedles(members[2]);
    await boundary();
    const roots = rootsOf(members);
    expect(needlesIn(roots)).toEqual(NEEDLES);
    expect(roots.length).toBeLessThanOrEqual(100);
    expect(roots.length).toBeGreaterThan(85);
    expect(totalCount(roots)).toBeCloseTo(total, 6);
    expect(warnings).toEqual([]);
  });

  it('count each route exactly when members found different ones somewhat slow', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = times(3, () => join('shop', { stratify: autoStrata() }));
    members.forEach(({ request }, member) => {
      times(180, (i) => request({ route: `/${i % 60}`, millis: 10 }));
      times(40, (i) => request({ route: `/${20 * member + (i % 20)}`, millis: 50 }));
    });
    await boundary();
    const roots = rootsOf(members);
    for (let i = 0; i < 60; i++)
      expect(totalCount(roots.filter(({ name }) => name === `GET /${i}`))).toBeCloseTo(11, 9);
  });

  it('count each request without bias where members and the fleet both merge strata', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const options = () => ({ stratify: autoStrata(), tracesPerWindow: 8, maxStrata: 4 });
    const fleets = times(25, (i) => times(2, () => join(`${i}`, options())));
    const scripts = ['aaabbcddFGGa', 'eeefabbgHHIe'];
    const estimates = times(24, () => []);
    for (let window = quickOrLong(8, 200); window > 0; window--) {
      for (const members of fleets) {
        times(24, (item) => {
          const member = Math.floor(item / 12);
          const route = scripts[member][item % 12];
          members[member].request({ route, error: route < 'a', millis: 1, attributes: { item } });
        });
      }
      await boundary();
      for (const roots of fleets.map(rootsOf)) {
        expect(totalCount(roots)).toBeCloseTo(24, 6);
        estimates.forEach((values, item) =>
          values.push(totalCount(roots.filter(({ attributes }) => attributes.item === item))),
        );
      }
    }
    expect(Math.max(...estimates.map((values) => meanZ(values, 1)))).toBeLessThan(Z_LIMIT);
    expect(meanZ(estimates.flat(), 1.2)).toBeGreaterThan(Z_LIMIT);
  });

  it.each(['newer', 'released'])(
    'share a budget with a released member when the %s decides',
    async (decider) => {
      const { client } = await startRedis();
      const released = releasedMember(client);
      const { a: theirs } = recorded.windows.uniform;
      await released.publish(theirs);
      const { join, boundary } = simulation(client);
      const member = join(NAME, { stratify: autoStrata(), tracesPerWindow: BUDGET });
      const warnings = captureDiag();
      times(30, (i) => member.request({ route: `/${i % 10}`, millis: 10 }));
      const total = 30 + plantNeedles(member);

      // The newer member's polls wait, so that the released one can read its summary and decide.
      const send = client.evalsha.bind(client);
      const published = async () => (await client.hlen(recorded.keys[3])) === 2;
      const read = Promise.withResolvers();
      client.evalsha = async (...args) => {
        if (await published()) await read.promise;
        return send(...args);
      };
      const decided = boundary();
      await vi.waitUntil(published, 30_000);
      const [[, { strata }]] = await released.summaries();
      expect(sum(strata.map(({ seen }) => seen))).toBe(total);
      if (decider === 'released') {
        await released.poll();
        const keys = [...strata, ...theirs.strata].flatMap(({ held }) => held.map(rankOf));
        const limits = strata.map(({ threshold }) => threshold).filter(Boolean);
        const [threshold] = [keys.sort(byKey)[BUDGET], ...limits].sort(byKey);
        await released.record([['(overflow)', threshold, null, total + theirs.strata[0].seen]]);
      }
      read.resolve();
      await decided;

      const [state, , verdicts] = await released.poll();
      const [, [limit]] =
        verdicts.find(([name]) => name === '') ?? verdicts.find(([name]) => name === '(overflow)');
      const kept =
        theirs.strata[0].held.filter(([key]) => key < limit).length + rootsOf([member]).length;
      expect(state).toBe('decided');
      expect(kept).toBeGreaterThan(0);
      expect(kept).toBeLessThanOrEqual(BUDGET);
      expect(warnings).toEqual([]);
    },
  );
});
