import { Cluster } from 'ioredis';
import { byError } from 'otel-reservoir';
import { createCluster } from 'redis';
import { expect, it, onTestFinished } from 'vitest';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis } from '../support/redis.ts';
import { caller, countOf, traceIdOf, traceIds } from '../support/service.ts';
import { HOST, moveSlot, startMasters } from './cluster.ts';
import { simulation } from './in-process.ts';
import { failed } from './timed.ts';

async function startCluster() {
  const masters = await startMasters();
  const [{ port, url }] = masters;
  const clients = [
    new Cluster([{ host: HOST, port }]),
    await createCluster({ rootNodes: [{ url }] }).connect(),
  ];
  onTestFinished(async () => void (await Promise.all(clients.map((c) => c.disconnect()))));
  return { masters, clients };
}

describeWithRedis('fleets on a Redis Cluster of three masters', () => {
  it('share a budget between both clients, on every master and after a slot moves', async () => {
    const { masters, clients } = await startCluster();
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

  it('complete traces between both clients', async () => {
    const { clients } = await startCluster();
    const messages = captureDiag();
    const { join, boundary } = simulation(undefined, { settleMillis: 300, completeTraces: true });
    const [front, back] = clients.map((client) =>
      join('shop', { tracesPerWindow: 10, stratify: byError() }, client),
    );
    front
      .requests(300)
      .forEach((root, i) =>
        back.request({ parent: caller(traceIdOf(root)), error: i % 100 === 0 }),
      );
    await boundary();
    expect(back.exporter.spans.filter(failed)).toHaveLength(3);
    expect(traceIds(front.exporter.spans)).toEqual(traceIds(back.exporter.spans));
    expect(messages).toEqual([]);
  });
});
