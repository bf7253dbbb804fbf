import { resolveOptions } from '@otel-reservoir/common';
import { JOIN_FLEET, type JoinFleet } from '@otel-reservoir/traces/internal';
import { Member } from './member.ts';
import { FLEET_OPTIONS, type RedisFleetOptions } from './options.ts';

/**
 * Lets processors share one budget, and keep what a single reservoir would have kept
 * from all their traffic. Pass it as the processor's `fleet`. Spans never pass through Redis.
 */
export class RedisFleet {
  readonly name: string;

  constructor(options: RedisFleetOptions) {
    const { client, ...checked } = resolveOptions(FLEET_OPTIONS, options);
    const { settleMillis } = options;
    this.name = checked.name;

    const join: JoinFleet = ({ tracesPerWindow, windowMillis, maxStrata }, warnings, former) => {
      const settings = {
        ...checked,
        tracesPerWindow,
        windowMillis,
        maxStrata,
        settleMillis: settleMillis ?? Math.min(checked.settleMillis, Math.floor(windowMillis / 2)),
      };
      return new Member(settings, client, warnings, former as Member | undefined);
    };
    Object.defineProperty(this, JOIN_FLEET, { value: join });
  }
}
