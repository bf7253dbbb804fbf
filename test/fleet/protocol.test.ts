// These tests cover the commands that members send, and what they do when Redis loses data.
import { expect, it, vi } from 'vitest';
import { WINDOW_MILLIS } from '../../bench/fleet/simulation.ts';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { countOf } from '../support/service.ts';
import { simulation } from './in-process.ts';

const kept = (members) => members.map(({ exporter }) => exporter.take().length);

/** Sends the client's commands through `around`, which gets a function that sends one for real. */
function intercept(client, around) {
  for (const command of ['eval', 'evalsha']) {
    const send = client[command].bind(client);
    client[command] = (...args) => around(() => send(...args), command);
  }
}

describeWithRedis('a fleet and its Redis', () => {
  it('sends a script only when Redis does not have it', async () => {
    const { client } = await startRedis();
    const commands = new Set();
    intercept(client, (send, command) => (commands.add(command), send()));
    const { join, boundary } = simulation(client);
    const members = [join('shop'), join('shop')];
    const window = async () => {
      commands.clear();
      for (const { requests } of members) requests(200);
      await boundary();
      expect(members.flatMap(({ exporter }) => exporter.take().map(countOf))).toEqual(
        Array(100).fill(4),
      );
      return [...commands];
    };
    await window();
    expect(await window()).toEqual(['evalsha']);
    await client.script('FLUSH');
    expect(await window()).toEqual(['evalsha', 'eval']);
  });

  it('is not called from within the span that finds the window has ended', async () => {
    const { client } = await startRedis();
    let calls = 0;
    intercept(client, (send) => (calls++, send()));
    const { join, clock } = simulation(client);
    const { request, processor } = join('shop');
    request();
    clock.skip(WINDOW_MILLIS);
    request();
    expect(calls).toBe(0);
    await processor.forceFlush();
  });

  it('does not count a member that shut down right after its first span', async () => {
    const { client } = await startRedis();
    const { join, boundary } = simulation(client);
    const { request, processor } = join('shop');
    request();
    await processor.shutdown();
    const sizes = [];
    join('shop', { onWindow: ({ fleet }) => sizes.push(fleet.members) }).request();
    await boundary();
    expect(sizes).toEqual([1]);
  });

  it('is left alone by an idle member that has shut down', async () => {
    const { client } = await startRedis();
    const messages = captureDiag();
    const { join, clock } = simulation(client, { settleMillis: 200 });
    const reports = [];
    const { begin, processor } = join('shop', { onWindow: (report) => reports.push(report) });
    begin();
    clock.skip(WINDOW_MILLIS);
    await processor.shutdown();
    client.disconnect();
    await vi.waitUntil(() => reports.length === 2, 20_000);
    expect(messages).toEqual([]);
  });

  it('adds few commands to a silent client, and rejoins even if it never answers them', async () => {
    const { client } = await startRedis();
    let [silent, lost] = [true, 0];
    intercept(client, (send) => (silent ? new Promise(() => lost++) : send()));
    const { join, boundary } = simulation(client, { timeoutMillis: 250 });
    const shared = [];
    const { request } = join('shop', { onWindow: ({ fleet }) => shared.push(fleet.shared) });
    const windows = async (count) => {
      for (let i = 0; i < count; i++) {
        request();
        await boundary();
      }
    };
    await windows(30);
    expect(lost).toBeLessThan(10);
    silent = false;
    await windows(30);
    expect(shared).toContain(true);
  });

  it('gives a leaver only its share when Redis has forgotten the members', async () => {
    const { client } = await startRedis();
    const { join, boundary } = simulation(client);
    const members = [0, 1, 2, 3].map(() => join('shop'));
    for (const { request } of members) request();
    await boundary();
    kept(members);
    await client.flushall();
    members[0].requests(500);
    await members[0].processor.shutdown();
    expect(kept(members)[0]).toBe(25);
  });
});
