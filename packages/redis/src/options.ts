import {
  anyText,
  checkMethods,
  flag,
  keepSecret,
  keepSecretsOfUrl,
  millis,
  needing,
  type OptionsOf,
  type Rule,
} from '@otel-reservoir/common';
import type { RedisClient } from './connection.ts';

/** A member talks to Redis eight times in `holdMillis`. */
const MIN_HOLD_MILLIS = 100;

export interface RedisFleetOptions extends OptionsOf<typeof FLEET_OPTIONS, 'client' | 'name'> {}

export const FLEET_OPTIONS = {
  /** Your `ioredis` or `redis` client, plain or cluster. You connect it and close it. */
  client: redisClient(),
  /** Processors with the same name, on the same Redis, share one budget. */
  name: anyText(),
  /**
   * How long after a boundary the window is sealed. Raising it tolerates more clock skew and longer
   * pauses, and delays every export. Default: 2,000, or half a window if that is less.
   */
  settleMillis: millis(2000, 0),
  /**
   * How much longer a member waits for Redis or the decision before it falls back to its own share.
   * Lowering it shortens the delay in an outage, and makes a slow Redis count as one. Default: 5,000.
   */
  timeoutMillis: millis(5000),
  /**
   * Promises that no trace reaches two members, as with replicas behind a traced gateway. Uniform
   * counts are then exact even for traces that began elsewhere; if it is untrue they run high.
   * Default: false, and such traces are counted from the threshold.
   */
  disjoint: flag(),
  /**
   * Has every member export its part of a trace that wins in any member. A part that lost goes with
   * a count of 0. It costs memory for `holdMillis` of traffic, and needs Redis 6.2. Default: false.
   */
  completeTraces: flag(),
  /**
   * How long a part that lost is kept, in case another member wants its trace. Raising it completes
   * traces across slower queues, and costs memory. Give all members the same. Default: 4,000.
   */
  holdMillis: needing('completeTraces', millis(4000, MIN_HOLD_MILLIS)),
};

/** A server that does not know a command quotes it, so the client's password is kept from our lines. */
function redisClient(): Rule<RedisClient> {
  return {
    resolve(name, client) {
      checkMethods(name, client!, 'an ioredis or redis client', ['eval']);
      const { password, url } = (client as { options?: Record<string, unknown> }).options ?? {};
      keepSecret(password);
      if (typeof url === 'string') keepSecretsOfUrl(url);
      return client!;
    },
  };
}
