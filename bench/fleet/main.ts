// npm run bench:fleet [-- SECTION... SPANS.csv]. Needs redis-server on the PATH.
// The sections are scale, completeness, news and cost. A CSV file of spans is replayed.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Redis } from 'ioredis';
import {
  byError,
  byRoute,
  weightByError,
  type ReservoirSpanProcessorOptions,
} from 'otel-reservoir';
import { startRedisServer } from '../support/redis-server.ts';
import { median, printMachine, printMarkdown, spread } from '../support/report.ts';
import { runShop } from './completeness.ts';
import type { MemberCost } from './member-cost.ts';
import { measureNews } from './news-scale.ts';
import { measureScale, type Scale } from './scale.ts';
import { TimedFleet } from './timed-fleet.ts';
import { storedTraces } from './traffic.ts';
import { replayTrainTicket } from './train-ticket.ts';

const MODES: Record<string, ReservoirSpanProcessorOptions> = {
  Uniform: {},
  '`weightByError(10)`': { weight: weightByError(10) },
  '`byError(byRoute())`': { stratify: byError(byRoute()) },
};
/** Members, and the requests that each sees in a window. */
const NEWS_SIZES = [
  [10, 600],
  [10, 6000],
  [10, 60_000],
  [100, 600],
  [100, 6000],
] as const;

const percent = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(2)}%`;

const server = await startRedisServer();
const client = new Redis(server.url);
const sections: Record<string, () => unknown> = { scale, completeness, news, cost };
try {
  printMachine();
  const given = process.argv.slice(2);
  for (const name of given.length > 0 ? given : Object.keys(sections))
    await (name in sections ? sections[name]!() : replay(name));
} finally {
  client.disconnect();
  await server.stop();
}

async function scale(): Promise<void> {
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
}

async function completeness(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, options] of Object.entries(MODES)) {
    const row = [name];
    for (const completeTraces of [false, true]) {
      const timed = new TimedFleet(client);
      const fleet = { name: `${name} ${completeTraces}`, completeTraces };
      const { spansMade } = await runShop(timed, {
        windows: 8,
        requestsPerWindow: 2000,
        fleet,
        options,
      });
      await timed.close();
      const { stored, incomplete } = storedTraces(timed.members, spansMade);
      row.push(`${percent(stored.length - incomplete.length, stored.length)} of ${stored.length}`);
    }
    rows.push(row);
  }
  printMarkdown(['Selection', 'Complete, by default', 'With `completeTraces`'], rows);
}

async function news(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [size, requests] of NEWS_SIZES) {
    const { bytesPerMember, collectorBytes, redisCpuMillis } = await measureNews(
      client,
      size,
      requests,
    );
    const kilobytes = (bytesPerMember / 1000).toFixed(0);
    rows.push([
      size,
      requests / 60,
      kilobytes,
      percent(bytesPerMember, collectorBytes),
      redisCpuMillis.toFixed(0),
    ]);
  }
  printMarkdown(
    [
      'Members',
      'Requests a second, each',
      'kB per member',
      "Of a collector's bytes",
      'Redis CPU, ms',
    ],
    rows,
  );
}

/** Spans go over HTTP to a receiver in this process, which is not measured. */
async function cost(): Promise<void> {
  const receiver = createServer((request, response) =>
    request.resume().on('end', () => response.end()),
  );
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const endpoint = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/v1/traces`;
  const modes = {
    everything: 'Export everything',
    fleet: 'Fleet',
    complete: 'Fleet with `completeTraces`',
  };
  const script = fileURLToPath(new URL('member-cost.ts', import.meta.url));
  // They run side by side, so that other load on the machine affects all alike.
  const rows = await Promise.all(
    Object.entries(modes).map(async ([mode, name]) => {
      const { stdout } = await promisify(execFile)(process.execPath, [
        '--expose-gc',
        script,
        server.url,
        endpoint,
        mode,
      ]);
      const { cpuMicrosPerRequest, mebibytes } = JSON.parse(stdout) as MemberCost;
      return [name, cpuMicrosPerRequest.toFixed(0), mebibytes.toFixed(1)];
    }),
  );
  receiver.close();
  printMarkdown(['Set-up', 'CPU per request, µs', 'Heap, MiB'], rows);
}

async function replay(path: string): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const completeTraces of [false, true]) {
    const { requests, stored, complete, places } = await replayTrainTicket(
      client,
      path,
      completeTraces,
    );
    rows.push([
      `${completeTraces}`,
      requests,
      stored,
      percent(complete, stored),
      percent(stored, places),
    ]);
  }
  printMarkdown(
    ['`completeTraces`', 'Requests', 'Stored', 'Complete', 'Places with a distinct trace'],
    rows,
  );
}
