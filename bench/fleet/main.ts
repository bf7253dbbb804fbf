// npm run bench:fleet. Needs redis-server on the PATH.
import { Redis } from 'ioredis';
import {
  byRoute,
  byService,
  weightByError,
  type ReservoirSpanProcessorOptions,
} from 'otel-reservoir';
import { startRedisServer } from '../support/redis-server.ts';
import { median, printMachine, printMarkdown, spread } from '../support/report.ts';
import { completeShare } from './completeness.ts';
import { measureScale, type Scale } from './scale.ts';

const MODES: Record<string, ReservoirSpanProcessorOptions> = {
  Uniform: {},
  '`weightByError(10)`': { weight: weightByError(10) },
  '`byService()`': { stratify: byService() },
  '`byRoute()`': { stratify: byRoute() },
};

const server = await startRedisServer();
const client = new Redis(server.url);
try {
  printMachine();
  const rows: string[][] = [];
  for (const size of [10, 100, 1000]) {
    const windows = await measureScale(client, size);
    const of = (field: keyof Scale): number[] => windows.map((window) => window[field]);
    const kilobytes = (field: keyof Scale): string => (median(of(field)) / 1000).toFixed(1);
    rows.push([
      `${size}`,
      spread(of('millis'), 0),
      median(of('redisCpuMillis')).toFixed(0),
      median(of('callsPerMember')).toFixed(1),
      kilobytes('bytes'),
      kilobytes('memberBytes'),
      kilobytes('deciderBytes'),
    ]);
  }
  printMarkdown(
    [
      'Members',
      'Time to decide, ms',
      'Redis CPU, ms',
      'Calls per member',
      'kB in all',
      'kB a member reads',
      'kB the decider reads',
    ],
    rows,
  );

  const shares: string[][] = [];
  for (const [name, options] of Object.entries(MODES)) {
    const share = await completeShare({ client, name }, options, 100);
    shares.push([name, `${(100 * share).toFixed(1)}%`]);
  }
  printMarkdown(['Selection', 'Kept traces that are complete'], shares);
} finally {
  client.disconnect();
  await server.stop();
}
