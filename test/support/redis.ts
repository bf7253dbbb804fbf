import { Redis } from 'ioredis';
import { describe, onTestFinished } from 'vitest';
import { hasRedisServer, startRedisServer } from '../../bench/support/redis-server.ts';

/** For suites that need `redis-server`. Where it is missing, `announce-skips.ts` says so. */
export const describeWithRedis = describe.skipIf(!hasRedisServer());

/** A server and a client of it, both gone when the test ends. */
export async function startRedis(...args: Parameters<typeof startRedisServer>) {
  const server = await startRedisServer(...args);
  const client = new Redis(server.url).on('error', () => {});
  onTestFinished(async () => {
    client.disconnect();
    await server.stop();
  });
  return { ...server, client };
}
