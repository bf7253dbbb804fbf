import { createHash } from 'node:crypto';
import { Redis } from 'ioredis';
import { afterAll, beforeAll } from 'vitest';
import type { Timeline } from '../../bench/fleet/timeline.ts';
import { hasRedisServer, startRedisServer } from '../../bench/support/redis-server.ts';

/** How a member's calls to Redis end: with an answer, with an error, or never. */
export type Reach = 'up' | 'down' | 'silent';

/**
 * This goes in front of each script. It takes the simulated time from the last argument, and makes
 * the commands that know the time use that one: `TIME`, expiries and the IDs of stream entries.
 */
const SIMULATED_TIME = `
local redis = (function (real, now)
  for _, key in ipairs(real.call('ZRANGEBYSCORE', 'expiries', '-inf', now)) do
    real.call('DEL', key)
    real.call('ZREM', 'expiries', key)
  end
  local function call(command, key, ...)
    if command == 'TIME' then
      return { string.format('%d', now / 1000), string.format('%d', now % 1000 * 1000) }
    elseif real.call('EXISTS', key) == 0 then
      real.call('ZREM', 'expiries', key)
    elseif command == 'PEXPIRE' then
      real.call('ZADD', 'expiries', now + ..., key)
      return 1
    elseif command == 'PTTL' then
      return (real.call('ZSCORE', 'expiries', key) or now - 1) - now
    end
    if command ~= 'XADD' then return real.call(command, key, ...) end
    local values = { ... }
    for i, value in ipairs(values) do
      if value == '*' then values[i] = string.format('%d-*', now) break end
    end
    return real.call(command, key, unpack(values))
  end
  return setmetatable({ call = call }, { __index = real })
end)(redis, tonumber(table.remove(ARGV)))
`;

/** A real Redis that lives in simulated time. All members share its one connection. */
export class ClockedRedis {
  /** This is for a test that tampers with the data. */
  readonly raw: Redis;
  /** This maps the digest of each script that a member has sent to that of the script we run. */
  readonly #digests = new Map<string, string>();

  constructor(redis: Redis) {
    this.raw = redis;
  }

  async empty() {
    await this.raw.flushall();
  }

  /** Makes what a member takes for an `ioredis` client. */
  client(timeline: Timeline, reach: () => Reach) {
    const send = (command: 'eval' | 'evalsha', script: string, [keyCount, ...rest]) => {
      const outcome = reach();
      if (outcome === 'down') return Promise.reject(new Error('connect ECONNREFUSED'));
      if (outcome === 'silent') return new Promise(() => {});
      return timeline.track(this.raw[command](script, keyCount, ...rest, Date.now()));
    };
    return {
      defineCommand() {},
      evalsha: (digest: string, ...rest) =>
        send('evalsha', this.#digests.get(digest) ?? digest, rest),
      eval: (source: string, ...rest) => {
        this.#digests.set(sha1(source), sha1(SIMULATED_TIME + source));
        return send('eval', SIMULATED_TIME + source, rest);
      },
    };
  }
}

const sha1 = (text: string) => createHash('sha1').update(text).digest('hex');

/** Gives a test file one server. The function returns nothing where `redis-server` is missing. */
export function useClockedRedis(): () => ClockedRedis | undefined {
  let [server, client, clocked] = [];
  beforeAll(async () => {
    if (!hasRedisServer()) return;
    server = await startRedisServer();
    client = new Redis(server.url);
    clocked = new ClockedRedis(client);
  });
  afterAll(async () => {
    client?.disconnect();
    await server?.stop();
  });
  return () => clocked;
}
