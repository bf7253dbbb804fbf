import { byError, byRoute } from 'otel-reservoir';
import { onTestFinished } from 'vitest';
import { TimedFleet } from '../../bench/fleet/timed-fleet.ts';
import { storedTraces, Traffic } from '../../bench/fleet/traffic.ts';
import { captureDiag } from '../support/diag.ts';
import { startRedis } from '../support/redis.ts';

export const WINDOW = 10_000;
export const COMPLETE = { completeTraces: true, holdMillis: 2000 };
export const BY_ERROR_AND_ROUTE = { stratify: byError(byRoute()) };

/** A `TimedFleet` on its own Redis. Its members complete traces unless they are told otherwise. */
export async function timedFleet(common = {}) {
  const redis = await startRedis();
  const fleet = new TimedFleet(redis.client);
  const traffic = new Traffic(fleet);
  onTestFinished(() => fleet.close());
  return {
    redis,
    fleet,
    traffic,
    warnings: captureDiag(),
    join: (service: string, options = {}, fleetOptions: object = COMPLETE) =>
      fleet.join(service, fleetOptions, { windowMillis: WINDOW, ...common, ...options }),
    /** Spreads requests evenly over a time. `visit` gets each one's number. */
    spread(count: number, from: number, to: number, visit) {
      for (let i = 0; i < count; i++) traffic.request(from + ((to - from) * i) / count, visit(i));
    },
    traces: () => storedTraces(fleet.members, traffic.spansMade),
  };
}

export const failed = (span) => span.status.code === 2;
export const isPartial = (span) => span.attributes['sampling.partial'] === true;
