import {
  checkBoolean,
  checkInteger,
  checkMethods,
  checkObject,
  checkText,
  warnOfUnknown,
  MAX_TIMER_MILLIS,
} from '@otel-reservoir/common';
import { JOIN_FLEET, type JoinFleet } from '@otel-reservoir/traces/internal';
import type { RedisClient } from './connection.ts';
import { Member } from './member.ts';

export interface RedisFleetOptions {
  /** Your `ioredis` or `redis` client, plain or cluster. You connect it and close it. */
  client: RedisClient;
  /** Processors with the same name, on the same Redis, share one budget. */
  name: string;
  /**
   * How long after a boundary the window is sealed. Raising it tolerates more clock skew and longer
   * pauses, and delays every export. Default: 2,000, or half a window if that is less.
   */
  settleMillis?: number;
  /**
   * How much longer a member waits for Redis or the decision before it falls back to its own share.
   * Lowering it shortens the delay in an outage, and makes a slow Redis count as one. Default: 5,000.
   */
  timeoutMillis?: number;
  /**
   * Promises that no trace reaches two members, as with replicas behind a traced gateway. Uniform
   * counts are then exact even for traces that began elsewhere; if it is untrue they run high.
   * Default: false, and such traces are counted from the threshold.
   */
  disjoint?: boolean;
  /**
   * Has every member export its part of a trace that wins in any member. A part that lost goes with
   * a count of 0. It costs memory for `holdMillis` of traffic, and needs Redis 6.2. Default: false.
   */
  completeTraces?: boolean;
  /**
   * How long a part that lost is kept, in case another member wants its trace. Raising it completes
   * traces across slower queues, and costs memory. Give all members the same. Default: 4,000.
   */
  holdMillis?: number;
}

/** A member talks to Redis eight times in `holdMillis`. */
const MIN_HOLD_MILLIS = 100;

/**
 * Lets processors share one budget, and keep what a single reservoir would have kept
 * from all their traffic. Pass it as the processor's `fleet`. Spans never pass through Redis.
 */
export class RedisFleet {
  readonly name: string;

  constructor(options: RedisFleetOptions) {
    checkObject('options', options);
    const { client, name, settleMillis, timeoutMillis = 5000, disjoint = false } = options;
    const { completeTraces = false, holdMillis = 4000 } = options;
    checkMethods('client', client, 'an ioredis or redis client', ['eval']);
    checkText('name', name);
    if (settleMillis !== undefined) checkInteger('settleMillis', settleMillis, 0, MAX_TIMER_MILLIS);
    checkInteger('timeoutMillis', timeoutMillis, 1, MAX_TIMER_MILLIS);
    checkBoolean('disjoint', disjoint);
    checkBoolean('completeTraces', completeTraces);
    checkInteger('holdMillis', holdMillis, MIN_HOLD_MILLIS, MAX_TIMER_MILLIS);
    const checked = { name, timeoutMillis, disjoint, completeTraces, holdMillis };
    warnOfUnknown(options, ['client', 'settleMillis', ...Object.keys(checked)]);
    this.name = name;

    const join: JoinFleet = ({ tracesPerWindow, windowMillis, maxStrata }, warnings, former) => {
      const settings = {
        ...checked,
        tracesPerWindow,
        windowMillis,
        maxStrata,
        settleMillis: settleMillis ?? Math.min(2000, Math.floor(windowMillis / 2)),
      };
      return new Member(settings, client, warnings, former as Member | undefined);
    };
    Object.defineProperty(this, JOIN_FLEET, { value: join });
  }
}
