// npm run bench:preload [-- --rounds 3]
// Installs the packed package with the newest SDK, and compares our preload with upstream's on one app.
import { once } from 'node:events';
import { cp } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createWorkshop, versionOf } from '../../test/support/install.ts';
import { median, printMachine, printMarkdown, spread, verdict } from '../support/report.ts';
import { measureRound, type Measured } from './round.ts';
import { SET_UPS } from './set-ups.ts';

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '5' } } });
const SDK = ['api', 'sdk-node', 'auto-instrumentations-node'].map(
  (name) => `@opentelemetry/${name}`,
);

const workshop = await createWorkshop();
const project = await workshop.project('shop');
await workshop.install(project, [workshop.tarball, ...SDK, 'express@5']);
await cp(new URL('app.cjs', import.meta.url), join(project.cwd, 'app.cjs'));

const sink = createServer((request, response) => request.resume().on('end', () => response.end()));
await once(sink.listen(0, '127.0.0.1'), 'listening');
const endpoint = `http://127.0.0.1:${(sink.address() as AddressInfo).port}`;

console.log(`SDK ${await versionOf('@opentelemetry/core', project)}`);
printMachine();
for (const connections of [16, 500]) {
  const rounds: Measured[][] = [];
  while (rounds.length < Number(values.rounds)) {
    console.error(`${connections} connections, round ${rounds.length + 1} of ${values.rounds}`);
    rounds.push(await measureRound(SET_UPS, { cwd: project.cwd, endpoint, connections }));
  }
  printMarkdown(
    [
      `${connections} connections`,
      'CPU, relative',
      'Target',
      'CPU, µs',
      'p99, ms',
      'RSS, MiB',
      'Start, ms',
    ],
    SET_UPS.map(({ label, target }, index) => {
      const ratios = rounds.map((round) => round[index]!.cpuMicros / round[0]!.cpuMicros);
      const typical = (field: keyof Measured, digits = 0): string =>
        median(rounds.map((round) => round[index]![field])).toFixed(digits);
      const costs = [
        typical('cpuMicros'),
        typical('p99Millis', 1),
        typical('rssMiB'),
        typical('startMillis'),
      ];
      return [label, spread(ratios), verdict(ratios, target), ...costs];
    }),
  );
}
sink.close().closeAllConnections();
await workshop.remove();
