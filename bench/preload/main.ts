// npm run bench:preload [-- [--pairs 16] [--connections 16] [--node 20] [--no-pretenuring] [row ...]]
// Installs the packed package with the newest SDK for that Node, and compares preloads on one app.
// A row names two set-ups, as in `auto/floor`. `--no-pretenuring` gives V8's flag to both.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cp } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createWorkshop, versionOf } from '../../test/support/install.ts';
import { meanRatio, median, printMachine, printMarkdown } from '../support/report.ts';
import { measurePair, type Conditions, type Measured } from './pair.ts';
import { NO_PRETENURING, SET_UPS, USUAL_ROWS, type SetUp } from './set-ups.ts';

const SDK = ['api', 'sdk-node', 'auto-instrumentations-node'].map(
  (name) => `@opentelemetry/${name}`,
);

const { values, positionals } = parseArgs({
  options: {
    pairs: { type: 'string', default: '16' },
    connections: { type: 'string', default: '16' },
    node: { type: 'string' },
    'no-pretenuring': { type: 'boolean' },
  },
  allowPositionals: true,
});
const [pairs, connections] = [countOf('pairs'), countOf('connections')];
const rows = (positionals.length > 0 ? positionals : USUAL_ROWS).map((row) => {
  const names = row.split('/');
  if (names.length === 2 && names.every((name) => Object.hasOwn(SET_UPS, name)))
    return names.map((name) => SET_UPS[name]) as [own: SetUp, base: SetUp];
  throw new Error(
    `A row is two of ${Object.keys(SET_UPS).join(' ')} with a slash between, got '${row}'`,
  );
});
const flags = values['no-pretenuring'] ? [NO_PRETENURING] : [];

const sink = createServer((request, response) => request.resume().on('end', () => response.end()));
await once(sink.listen(0, '127.0.0.1'), 'listening');
const endpoint = `http://127.0.0.1:${(sink.address() as AddressInfo).port}`;
const workshop = await createWorkshop();
try {
  const project = await workshop.project('shop', values.node && (await workshop.node(values.node)));
  await workshop.install(project, [workshop.tarball, ...SDK, 'express@5']);
  for (const file of ['app.cjs', 'floor.cjs'])
    await cp(new URL(file, import.meta.url), join(project.cwd, file));

  const sdk = await versionOf('@opentelemetry/core', project);
  console.log(`SDK ${sdk}, ${connections} connections, ${pairs} pairs of processes a row`);
  printMachine(
    [execFileSync(project.node, ['--version'], { encoding: 'utf8' }).trim(), ...flags].join(' '),
  );
  const lines: string[][] = [];
  for (const [own, base] of rows) {
    const measured = await measureRow(own, base, { ...project, flags, endpoint, connections });
    const ratios = measured.map(([one, other]) => one.cpuMicros / other.cpuMicros);
    lines.push(
      [own.label, meanRatio(ratios), ...medians(measured.map(([one]) => one))],
      [`against: ${base.label}`, '1', ...medians(measured.map(([, other]) => other))],
    );
  }
  printMarkdown(
    [
      'Set-up',
      'CPU ratio (95% interval)',
      'CPU, µs',
      'Spans a request',
      'p99, ms',
      'RSS, MiB',
      'Start, ms',
    ],
    lines,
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
  own: SetUp,
  base: SetUp,
  conditions: Conditions,
): Promise<[own: Measured, base: Measured][]> {
  const measured = [];
  for (let pair = 1; pair <= pairs; pair++) {
    const began = performance.now();
    // Each is the first to start in half of the pairs.
    const ordered = <T>(two: T[]): [T, T] => (pair % 2 === 0 ? two.toReversed() : two) as [T, T];
    const both = ordered(await measurePair(ordered([own, base]), conditions));
    const ratio = (both[0].cpuMicros / both[1].cpuMicros).toFixed(3);
    const seconds = Math.round((performance.now() - began) / 1000);
    console.error(`${own.label}, pair ${pair} of ${pairs}: ${ratio}, in ${seconds} s`);
    measured.push(both);
  }
  return measured;
}

function medians(all: Measured[]): string[] {
  const of = (field: keyof Measured, digits = 0): string =>
    median(all.map((one) => one[field])).toFixed(digits);
  return [of('cpuMicros'), of('spans', 1), of('p99Millis', 1), of('rssMiB'), of('startMillis')];
}

function countOf(option: 'pairs' | 'connections'): number {
  if (/^[1-9]\d*$/.test(values[option])) return Number(values[option]);
  throw new Error(`--${option} must be an integer of at least 1, got '${values[option]}'`);
}
