import { autoStrata } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { captureDiag } from '../support/diag.ts';
import { quickOrLong } from '../support/form.ts';
import { failure, NEEDLES, needlesIn, plantNeedles, times } from '../support/needles.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { totalCount } from '../support/service.ts';
import { meanZ, Z_LIMIT } from '../support/statistics.ts';
import { simulation } from './in-process.ts';

const rootsOf = (members) =>
  members.flatMap(({ exporter }) => exporter.take()).filter(({ name }) => name !== 'child');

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
});
