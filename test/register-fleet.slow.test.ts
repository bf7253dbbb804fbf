import { expect, it, vi } from 'vitest';
import { CHECKOUT, IMPORT, runApp, startApp } from './support/app.ts';
import { describeWithRedis, startRedis } from './support/redis.ts';

describeWithRedis('the preload with a Redis URL', () => {
  it('connects once Redis is back, and still ends by itself', async () => {
    const first = await startRedis();
    const app = await startApp(CHECKOUT, [...IMPORT, 'apps/lifecycle.cjs', 'drains'], {
      OTEL_RESERVOIR_REDIS_URL: first.url,
    });
    const connected = ({ client }) =>
      vi.waitFor(async () => expect(await client.info()).toContain('connected_clients:2'), 30_000);
    await app.printed(/ready/);
    await connected(first);
    first.client.disconnect();
    await first.stop();
    await connected(await startRedis([], first.port));

    expect(await app.signal()).toMatchObject({ code: 8 });
    expect(app.receiver.spans().map(({ name }) => name)).toEqual(['work', 'work']);
  });

  it('exports alone, says why, and ends when Redis is down', async () => {
    const server = await startRedis();
    server.client.disconnect();
    await server.stop();
    const { receiver, code, stderr } = await runApp(CHECKOUT, [...IMPORT, 'apps/worker.mjs'], {
      OTEL_RESERVOIR_REDIS_URL: server.url,
    });
    expect({ code, spans: receiver.spans().length }).toEqual({ code: 0, spans: 84 });
    expect(stderr).toContain('the connection to Redis failed');
  });

  it('joins no fleet for a service without a name', async () => {
    const { url, client } = await startRedis();
    const { stderr } = await runApp(CHECKOUT, [...IMPORT, 'apps/worker.mjs'], {
      OTEL_RESERVOIR_REDIS_URL: url,
      OTEL_SERVICE_NAME: '',
    });
    expect(stderr).toContain('Set OTEL_RESERVOIR_FLEET_NAME');
    expect(await client.dbsize()).toBe(0);
  });
});
