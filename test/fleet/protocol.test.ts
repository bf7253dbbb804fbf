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
    const { request, processor } = simulation(client).join('shop');
    request();
    await processor.shutdown();
    expect(await client.keys('*:members')).toEqual([]);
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

  it('leaves out of the verdict those whose summaries were evicted', async () => {
    const { client } = await startRedis();
    const messages = captureDiag();
    const { join, boundary } = simulation(client);
    const members = [0, 1, 2, 3, 4].map(() => join('shop'));
    const play = () => members.forEach(({ requests }, i) => requests(i < 2 ? 500 : 10));
    play();
    await boundary();
    kept(members);

    const [key] = await client.keys('*:members');
    const end = Math.ceil(Date.now() / WINDOW_MILLIS) * WINDOW_MILLIS;
    let calls = 0;
    intercept(client, (send) => {
      // By the third call, the two busy members have published.
      if (++calls === 3) void client.del(key.replace(/members$/, `${end}:summaries`));
      return send();
    });
    play();
    await boundary();
    expect(members.map(({ exporter }) => exporter.spans.map(countOf))).toEqual([
      ...Array(2).fill(Array(20).fill(25)),
      ...Array(3).fill(Array(10).fill(1)),
    ]);
    expect(messages).toEqual(Array(2).fill(expect.stringContaining('Redis lost it')));
  });

  it('gives the member that seals a window a lease of half the timeout', async () => {
    const { client } = await startRedis();
    const remaining = [];
    intercept(client, async (send) => {
      const reply = await send();
      if (reply?.[0] !== 'ours') return reply;
      const [summaries] = await client.keys('*:summaries');
      const window = summaries.replace(/:summaries$/, '');
      const [[seconds], lease] = await Promise.all([client.time(), client.hget(window, 'lease')]);
      remaining.push((lease - 1000 * seconds) / 60_000);
      return reply;
    });
    const { join, boundary } = simulation(client, { timeoutMillis: 120_000 });
    for (const { requests } of [join('shop'), join('shop')]) requests(200);
    await boundary();
    expect(remaining).toEqual([expect.closeTo(1, 0)]);
  });

  it('has another member decide when the one that sealed the window dies', async () => {
    const { client } = await startRedis();
    let dead = false;
    intercept(client, async (send) => {
      const reply = await send();
      if (dead || reply?.[0] !== 'ours') return reply;
      dead = true;
      // Its lease runs out.
      const [window] = await client.keys('*[0-9]');
      await client.hset(window, 'lease', 0);
      throw new Error('gone');
    });
    const { join, boundary } = simulation(client);
    const shared = [];
    for (let i = 0; i < 3; i++)
      join('shop', { onWindow: ({ fleet }) => shared.push(fleet.shared) }).requests(200);
    await boundary();
    expect(shared).toEqual([false, true, true]);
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
