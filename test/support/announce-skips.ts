import { hasRedisServer } from '../../bench/support/redis-server.ts';

export default function setUp() {
  if (hasRedisServer()) return;
  if (process.env.REQUIRE_REDIS)
    throw new Error('REQUIRE_REDIS is set, but redis-server is not on the PATH');
  return () => console.warn('SKIPPED: the fleet tests, because redis-server is not on the PATH.');
}
