import { RedisFleet } from '@otel-reservoir/redis';
import { ReservoirSpanProcessor, type ReservoirSpanProcessorOptions } from '@otel-reservoir/traces';
import { connectToRedis, type Connection } from './redis-client.ts';
import { FLEET, PROCESSOR, REDIS } from './settings/groups.ts';
import type { Settings } from './settings/settings.ts';
import { warn } from './warn.ts';

/** A processor whose connection to Redis was made for it, and so is closed with it. */
class ConnectedProcessor extends ReservoirSpanProcessor {
  readonly #connection: Connection | undefined;

  constructor(options: ReservoirSpanProcessorOptions, connection: Connection | undefined) {
    super(options);
    this.#connection = connection;
  }

  override shutdown(): Promise<void> {
    return super.shutdown().finally(() => this.#connection?.close());
  }
}

/** The processor that `settings` describe, with `given` above them. */
export function createProcessor(
  settings: Settings,
  given: ReservoirSpanProcessorOptions,
  serviceName?: string,
): ReservoirSpanProcessor {
  const joined = given.fleet ? undefined : joinFleet(settings, serviceName);
  return settings.build(
    PROCESSOR,
    { ...given, fleet: given.fleet ?? joined?.fleet },
    (options) => new ConnectedProcessor(options, joined?.connection),
  );
}

function joinFleet(
  settings: Settings,
  serviceName: string | undefined,
): { fleet: RedisFleet; connection: Connection } | undefined {
  const { redisUrl } = settings.read(REDIS);
  if (redisUrl === undefined) return undefined;
  const alone = (why: string): undefined =>
    void warn(`${settings.label('redis_url')} is ignored: ${why}`);

  // Under a default name, unrelated services would share one budget.
  if (serviceName === undefined && !settings.has('fleet_name'))
    return alone(`the fleet has no name. Set ${settings.label('fleet_name')}`);
  const connection = connectToRedis(redisUrl);
  if (!connection) return alone('no Redis client is installed. Run: npm install ioredis');
  const { client } = connection;
  const fleet = settings.build(
    FLEET,
    {},
    (options) => new RedisFleet({ name: serviceName!, ...options, client }),
  );
  return { fleet, connection };
}
