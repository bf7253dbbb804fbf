import { Cluster } from 'ioredis';
import { createCluster } from 'redis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { countOf } from '../support/service.ts';
import { simulation } from './in-process.ts';

const HOST = '127.0.0.1';
const SLOT_RANGES = [
  [0, 5460],
  [5461, 10922],
  [10923, 16383],
];

async function startMasters() {
  const masters = [];
  for (const slots of SLOT_RANGES) {
    const bus = await freePort();
    const flags = `--cluster-enabled yes --cluster-announce-ip ${HOST} --cluster-port ${bus}`;
    const { client, port, url } = await startRedis(flags.split(' '));
    await client.cluster('ADDSLOTSRANGE', ...slots);
    await client.cluster('SET-CONFIG-EPOCH', masters.length + 1);
    for (const other of masters) await other.client.cluster('MEET', HOST, port, bus);
    masters.push({ client, port, url, id: await client.cluster('MYID') });
  }
  for (const { client } of masters) {
    await vi.waitFor(
      async () => expect(await client.cluster('INFO')).toContain('cluster_state:ok'),
      20_000,
    );
  }
  return masters;
}

/** Moves the one slot in which `from` has keys. */
async function moveSlot(from, to, masters) {
  const keys = await from.client.keys('*');
  const slot = await from.client.cluster('KEYSLOT', keys[0]);
  await to.client.cluster('SETSLOT', slot, 'IMPORTING', from.id);
  await from.client.cluster('SETSLOT', slot, 'MIGRATING', to.id);
  await from.client.migrate(HOST, to.port, '', 0, 5000, 'KEYS', ...keys);
  for (const { client } of new Set([to, ...masters]))
    await client.cluster('SETSLOT', slot, 'NODE', to.id);
}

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
