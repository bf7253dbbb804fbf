export type { RedisFleetOptions } from './options.ts';
export { RedisFleet } from './redis-fleet.ts';
