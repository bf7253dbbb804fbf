// These tests run the client that we make from a URL against Redis as it is deployed.
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { quickOrLong } from '../support/form.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { membersByUrl } from './by-url.ts';
import { HOST, moveSlot, startMasters } from './cluster.ts';
import { startProxy } from './proxy.ts';

const installed = vi.hoisted(() => ({ driver: '' }));
vi.mock('../../packages/node/src/peers.ts', async (original) => ({
  ...(await original()),
  isInstalled: (name) => name === installed.driver,
}));

const FAST_SYNC = ['--repl-diskless-sync-delay', '0'];
const until = (condition) => vi.waitUntil(condition, 40_000);
const says = ({ client }, text) => until(async () => (await client.info()).includes(text));

async function startPair() {
  const primary = await startRedis(FAST_SYNC);
  const replica = await startRedis([...FAST_SYNC, '--replicaof', HOST, `${primary.port}`]);
  await says(primary, 'state=online');
  return [primary, replica];
}

async function failOver(from, to) {
  await says(from, 'state=online');
  await from.client.call('FAILOVER');
  await Promise.all([says(to, 'role:master'), says(from, 'master_link_status:up')]);
}

describeWithRedis('a fleet that has only a URL', () => {
  describe.each(quickOrLong(['ioredis'], ['ioredis', 'redis']))('with %s', (driver) => {
    beforeEach(() => void (installed.driver = driver));

    it('follows a FAILOVER and back, and loses no window', async () => {
      const [a, b] = await startPair();
      const { window, warnings } = membersByUrl(a.url);
      expect(await window()).toBe(true);
      await failOver(a, b);
      expect(await window()).toBe(true);
      await failOver(b, a);
      expect(await window()).toBe(true);
      expect(warnings).toEqual([]);
    });

    it('goes where the URL now leads after a FAILOVER, without asking the old primary', async () => {
      const [a, b] = await startPair();
      const proxy = await startProxy(a.port);
      const { window, warnings } = membersByUrl(proxy.url);
      expect(await window()).toBe(true);
      await failOver(a, b);
      proxy.port = b.port;
      expect(await window()).toBe(true);
      expect(await a.client.info('commandstats')).not.toContain('cmdstat_role');
      expect(warnings).toEqual([]);
    });

    it('replaces a connection that answers with any other error', async () => {
      const [full, fresh] = [await startRedis(), await startRedis()];
      const proxy = await startProxy(full.port);
      const { window, warnings } = membersByUrl(proxy.url);
      expect(await window()).toBe(true);
      await full.client.config('SET', 'maxmemory', 1);
      expect(await window()).toBe(false);
      proxy.port = fresh.port;
      expect(await window()).toBe(true);
      expect(warnings).toEqual(Array(2).fill(expect.stringContaining('OOM')));
    });

    it('replaces a connection that falls silent, and one that never answers', async () => {
      const { port } = await startRedis();
      const proxy = await startProxy(port);
      const { window } = membersByUrl(proxy.url, { FLEET_TIMEOUT_MILLIS: '1s' });
      await until(window);
      proxy.silence();
      proxy.port = undefined;
      const reconnected = proxy.accepted();
      expect(await window()).toBe(false);
      await reconnected;
      proxy.port = port;
      // No call is made meanwhile, so the client must notice by itself.
      await proxy.accepted();
      await until(window);
    });

    it('joins once a refused password is accepted, and never shows it', async () => {
      const { client, url } = await startRedis();
      const { window, warnings } = membersByUrl(url.replace('//', '//shop:s3cret@'));
      expect(await window()).toBe(false);
      await client.acl('SETUSER', 'shop', 'on', '>s3cret', '~*', '+@all');
      await until(window);
      expect(warnings.join()).toContain('WRONGPASS');
      expect(warnings.join()).not.toContain('s3cret');
    });

    it("finds the fleet's slot in a cluster, when it moves, and when its node dies", async () => {
      const masters = await startMasters([...FAST_SYNC, '--cluster-require-full-coverage', 'no']);
      // The slot of "shop" is on the first master.
      const [owner, named, other] = masters;
      const bus = await freePort();
      const flags = `--cluster-enabled yes --cluster-announce-ip ${HOST} --cluster-port ${bus}`;
      const replica = await startRedis(flags.split(' '));
      for (const { client } of masters) await client.cluster('MEET', HOST, replica.port, bus);
      await until(() => replica.client.cluster('REPLICATE', named.id).catch(() => false));
      await says(named, 'state=online');
      await named.client.set('{c}', 'gives the replica an offset, so that it is listed');
      for (const { client } of masters)
        await until(async () => (await client.cluster('SLOTS')).flat(2).includes(replica.port));

      const { window, warnings } = membersByUrl(named.url);
      expect(await window()).toBe(true);
      await moveSlot(owner, named, masters);
      expect(await window()).toBe(true);
      expect([await owner.client.dbsize(), await other.client.dbsize(), warnings]).toEqual([
        0,
        0,
        [],
      ]);

      // The node that dies is also the one that the URL names.
      const slot = await named.client.cluster('KEYSLOT', 'shop');
      await until(async () =>
        (await replica.client.cluster('NODES')).match(`${named.id} .* ${slot} `),
      );
      await named.stop();
      await replica.client.cluster('FAILOVER', 'TAKEOVER');
      await until(window);
    });
  });
});
