import { Cluster } from 'ioredis';
import { createCluster } from 'redis';
import { expect, it, onTestFinished } from 'vitest';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis } from '../support/redis.ts';
import { countOf } from '../support/service.ts';
import { HOST, moveSlot, startMasters } from './cluster.ts';
import { simulation } from './in-process.ts';

describeWithRedis('fleets on a Redis Cluster of three masters', () => {
  it('share a budget between both clients, on every master and after a slot moves', async () => {
    const masters = await startMasters();
    const [{ port, url }] = masters;
    const clients = [
      new Cluster([{ host: HOST, port }]),
      await createCluster({ rootNodes: [{ url }] }).connect(),
    ];
    onTestFinished(async () => void (await Promise.all(clients.map((c) => c.disconnect()))));
    const messages = captureDiag();
    // Two connections keep no order between them, so these members need time to settle.
    const { join, boundary } = simulation(undefined, { settleMillis: 300 });
    const fleets = ['b', 'c', 'a', '}{'].map((name) =>
      clients.map((client) => join(name, {}, client)),
    );
    const window = async () => {
      for (const { requests } of fleets.flat()) requests(300);
      await boundary();
      for (const members of fleets) {
        const counts = members.flatMap(({ exporter }) => exporter.take().map(countOf));
        expect(counts).toEqual(Array(100).fill(6));
      }
    };

    await window();
    const keyCounts = await Promise.all(masters.map(({ client }) => client.dbsize()));
    expect(keyCounts.toSorted()).toEqual([3, 3, 6]);
    const [from, to] = masters.filter((_, i) => keyCounts[i] === 3);
    await moveSlot(from, to, masters);
    await window();
    expect(await from.client.dbsize()).toBe(0);
    expect(messages).toEqual([]);
  });
});
