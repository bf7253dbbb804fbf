// npm run bench:preload [-- [--pairs 16] [--connections 16] [row ...]]
// Installs the packed package with the newest SDK, and measures preloads against the floor on one app.
import { once } from 'node:events';
import { cp } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createWorkshop, versionOf } from '../../test/support/install.ts';
import { meanRatio, median, printMachine, printMarkdown } from '../support/report.ts';
import { measurePair, type Conditions, type Measured } from './pair.ts';
import { FLOOR, ROWS, type SetUp } from './set-ups.ts';

const SDK = ['api', 'sdk-node', 'auto-instrumentations-node'].map(
  (name) => `@opentelemetry/${name}`,
);

const { values, positionals } = parseArgs({
  options: {
    pairs: { type: 'string', default: '16' },
    connections: { type: 'string', default: '16' },
  },
  allowPositionals: true,
});
const [pairs, connections] = [countOf('pairs'), countOf('connections')];
const rows = (positionals.length > 0 ? positionals : Object.keys(ROWS)).map((name) => {
  if (Object.hasOwn(ROWS, name)) return ROWS[name]!;
  throw new Error(`The rows are ${Object.keys(ROWS).join(' ')}, and not '${name}'`);
});

const sink = createServer((request, response) => request.resume().on('end', () => response.end()));
await once(sink.listen(0, '127.0.0.1'), 'listening');
const endpoint = `http://127.0.0.1:${(sink.address() as AddressInfo).port}`;
const workshop = await createWorkshop();
try {
  const project = await workshop.project('shop');
  await workshop.install(project, [workshop.tarball, ...SDK, 'express@5']);
  for (const file of ['app.cjs', 'floor.cjs'])
    await cp(new URL(file, import.meta.url), join(project.cwd, file));

  const sdk = await versionOf('@opentelemetry/core', project);
  console.log(`SDK ${sdk}, ${connections} connections, ${pairs} pairs of processes a row`);
  printMachine();
  const floors: Measured[] = [];
  const lines: string[][] = [];
  for (const setUp of rows) {
    const measured = await measureRow(setUp, { cwd: project.cwd, endpoint, connections });
    const ratios = measured.map(({ floor, own }) => own.cpuMicros / floor.cpuMicros);
    floors.push(...measured.map(({ floor }) => floor));
    lines.push([setUp.label, meanRatio(ratios), ...medians(measured.map(({ own }) => own))]);
  }
  printMarkdown(
    [
      'Set-up',
      'CPU against the floor (95% interval)',
      'CPU, µs',
      'Spans a request',
      'p99, ms',
      'RSS, MiB',
      'Start, ms',
    ],
    [[FLOOR.label, '1', ...medians(floors)], ...lines],
  );
} finally {
  sink.close().closeAllConnections();
  await workshop.remove();
}

/**
 * Processes of the very same code differ by several percent in what the compiler and the collector
 * make of it, so many short pairs say more than a few long ones.
 */
async function measureRow(
  setUp: SetUp,
  conditions: Conditions,
): Promise<{ floor: Measured; own: Measured }[]> {
  const measured = [];
  for (let pair = 1; pair <= pairs; pair++) {
    // Each is the first to start in half of the pairs.
    const order = pair % 2 === 0 ? [FLOOR, setUp] : [setUp, FLOOR];
    const both = await measurePair(order, conditions);
    const [floor, own] = [both[order.indexOf(FLOOR)]!, both[order.indexOf(setUp)]!];
    const ratio = (own.cpuMicros / floor.cpuMicros).toFixed(3);
    console.error(`${setUp.label}, pair ${pair} of ${pairs}: ${ratio}`);
    measured.push({ floor, own });
  }
  return measured;
}

function medians(all: Measured[]): string[] {
  const of = (field: keyof Measured, digits = 0): string =>
    median(all.map((one) => one[field])).toFixed(digits);
  return [of('cpuMicros'), of('spans', 1), of('p99Millis', 1), of('rssMiB'), of('startMillis')];
}

function countOf(option: keyof typeof values): number {
  if (/^[1-9]\d*$/.test(values[option])) return Number(values[option]);
  throw new Error(`--${option} must be an integer of at least 1, got '${values[option]}'`);
}
