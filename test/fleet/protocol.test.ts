// What members say to Redis, and what they do when it has forgotten something.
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
});
