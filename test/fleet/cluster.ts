import { expect, vi } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { startRedis } from '../support/redis.ts';

export const HOST = '127.0.0.1';
const SLOT_RANGES = [
  [0, 5460],
  [5461, 10922],
  [10923, 16383],
];

export async function startMasters(more: string[] = []) {
  const masters = [];
  for (const slots of SLOT_RANGES) {
    const bus = await freePort();
    const flags = `--cluster-enabled yes --cluster-announce-ip ${HOST} --cluster-port ${bus}`;
    const server = await startRedis([...flags.split(' '), ...more]);
    const { client, port } = server;
    await client.cluster('ADDSLOTSRANGE', ...slots);
    await client.cluster('SET-CONFIG-EPOCH', masters.length + 1);
    for (const other of masters) await other.client.cluster('MEET', HOST, port, bus);
    masters.push({ ...server, bus, id: await client.cluster('MYID') });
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
export async function moveSlot(from, to, masters) {
  const keys = await from.client.keys('*');
  const slot = await from.client.cluster('KEYSLOT', keys[0]);
  await to.client.cluster('SETSLOT', slot, 'IMPORTING', from.id);
  await from.client.cluster('SETSLOT', slot, 'MIGRATING', to.id);
  await from.client.migrate(HOST, to.port, '', 0, 5000, 'KEYS', ...keys);
  for (const { client } of new Set([to, ...masters]))
    await client.cluster('SETSLOT', slot, 'NODE', to.id);
}
