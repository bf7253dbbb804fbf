import { spawnSync } from 'node:child_process';
import { hasRedisServer } from '../../bench/support/redis-server.ts';

export const hasPrometheus = () => spawnSync('prometheus', ['--version']).status === 0;

export default function setUp() {
  const missing = [
    { tests: 'fleet', program: 'redis-server', variable: 'REQUIRE_REDIS', found: hasRedisServer() },
    {
      tests: 'scrape',
      program: 'prometheus',
      variable: 'REQUIRE_PROMETHEUS',
      found: hasPrometheus(),
    },
  ].filter(({ found }) => !found);
  for (const { program, variable } of missing) {
    if (process.env[variable])
      throw new Error(`${variable} is set, but ${program} is not on the PATH`);
  }
  return () => {
    for (const { tests, program } of missing)
      console.warn(`SKIPPED: the ${tests} tests, because ${program} is not on the PATH.`);
  };
}
