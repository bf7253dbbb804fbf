// These tests cover members that decide alone before a window ends: at shutdown, in a flush, in a crash.
import { byError, byRoute } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { linkOf } from '../../packages/traces/src/observe/link.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { totalCount } from '../support/service.ts';
import { sum } from '../support/statistics.ts';
import { simulation } from './in-process.ts';

const kept = (members) => members.map(({ exporter }) => exporter.spans.length);
const counts = (members) => members.map(({ exporter }) => Math.round(totalCount(exporter.spans)));

describeWithRedis('members that decide alone', () => {
  it.each([
    [4, 1],
    [4, 3],
    [9, 1],
  ])('are all stored and counted as %i short jobs with %i strata', async (jobs, strata) => {
    const { join } = simulation((await startRedis()).client);
    const members = [];
    for (let job = 0; job < jobs; job++) {
      const member = join('jobs', { tracesPerWindow: 20, stratify: byRoute() });
      for (let i = 0; i < 50; i++) member.request({ route: `/${i % strata}` });
      await member.processor.shutdown();
      members.push(member);
    }
    expect(sum(kept(members))).toBeLessThanOrEqual(20);
    expect(counts(members)).toEqual(Array(jobs).fill(50));
  });

  it('stay within the cap as short jobs that crash', async () => {
    const { join } = simulation((await startRedis()).client);
    const members = [];
    for (let job = 0; job < 4; job++) {
      const member = join('jobs', { tracesPerWindow: 20 });
      member.begin();
      await member.processor.forceFlush();
      member.requests(50);
      linkOf(member.processor).ending.decideLastWindow();
      await member.processor.shutdown();
      members.push(member);
    }
    expect(sum(kept(members))).toBeLessThanOrEqual(20);
    expect(counts(members)).toEqual([50, 50, 50, 50]);
  });

  it('keep the cap when they flush while they replace others', async () => {
    const { join, boundary } = simulation((await startRedis()).client);
    const members = [join('shop'), join('shop')];
    for (const { requests } of members) requests(500);
    for (const old of [...members]) {
      await old.processor.shutdown();
      const member = join('shop');
      member.requests(500);
      await member.processor.forceFlush();
      members.push(member);
    }
    await boundary();
    expect(sum(kept(members))).toBeLessThanOrEqual(100);
    expect(counts(members)).toEqual([500, 500, 500, 500]);
  });

  it('count every request and send the first failure when they flush after each', async () => {
    const { client } = await startRedis();
    const { join, boundary } = simulation(client);
    const members = [0, 1, 2].map(() => join('lambda', { stratify: byError() }));
    for (let i = 0; i < 900; i++) {
      const { request, processor, exporter } = members[i % 3];
      const { spanId } = request({ error: i >= 870 }).spanContext();
      await processor.forceFlush();
      if (i >= 870 && i < 873) expect(exporter.spans.at(-1).spanContext().spanId).toBe(spanId);
    }
    const calls = Number(/cmdstat_evalsha:calls=(\d+)/.exec(await client.info('commandstats'))[1]);
    expect(calls).toBeLessThan(30);
    await boundary();
    expect(sum(kept(members))).toBeLessThanOrEqual(100);
    expect(sum(counts(members))).toBe(900);
  });

  it('are paid for when they flush and then fall silent', async () => {
    const { client } = await startRedis();
    const { join, boundary } = simulation(client);
    let frozen = false;
    const through = Object.create(client);
    through.evalsha = (...args) =>
      frozen ? Promise.reject(new Error('frozen')) : client.evalsha(...args);
    const members = [join('shop'), join('shop'), join('shop', {}, through)];
    for (const { requests } of members) requests(500);
    await members[2].processor.forceFlush();
    frozen = true;
    await boundary();
    expect([sum(kept(members)), sum(counts(members))]).toEqual([100, 1500]);
  });
});
