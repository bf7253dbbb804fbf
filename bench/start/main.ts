// npm run bench:start [-- --rounds 15]
// Installs the packed package with the newest SDK, and times an app's start under both preloads.
import { once } from 'node:events';
import { cp } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { createWorkshop, versionOf } from '../../test/support/install.ts';
import { runNode } from '../../test/support/run.ts';
import { median, printMachine, printMarkdown, spread } from '../support/report.ts';

interface Start {
  readonly millis: number;
  readonly cpuMillis: number;
}

const SDK = ['api', 'sdk-node', 'auto-instrumentations-node'].map((one) => `@opentelemetry/${one}`);
const UPSTREAM = '@opentelemetry/auto-instrumentations-node/register';
const LOADER = '--experimental-loader=@opentelemetry/instrumentation/hook.mjs';
const OURS = 'otel-reservoir/register';

/** For each app, the flags to compare. The first are the measure of the others. */
const SET_UPS: Record<string, Record<string, string[]>> = {
  'app.cjs': {
    'Upstream, `--require`': ['--require', UPSTREAM],
    'Upstream, `--import`': ['--import', UPSTREAM],
    'Ours, `--require`': ['--require', OURS],
    'Ours, `--import`': ['--import', OURS],
  },
  'app.mjs': {
    'Upstream, with its loader': [LOADER, '--import', UPSTREAM],
    'Ours, `--import`': ['--import', OURS],
  },
};

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '15' } } });
const workshop = await createWorkshop();
const project = await workshop.project('start');
await workshop.install(project, [workshop.tarball, ...SDK, 'express@5']);
await cp(import.meta.dirname, project.cwd, { recursive: true });

const sink = createServer((request, response) => request.resume().on('end', () => response.end()));
await once(sink.listen(0, '127.0.0.1'), 'listening');
const endpoint = `http://127.0.0.1:${(sink.address() as AddressInfo).port}`;

async function measureRound(app: string, setUps: string[][]): Promise<Start[]> {
  const starts: Start[] = [];
  for (const flags of setUps) {
    const { stdout } = await runNode([...flags, app], endpoint, project);
    starts.push(JSON.parse(stdout) as Start);
  }
  return starts;
}

console.log(`SDK ${await versionOf('@opentelemetry/core', project)}`);
printMachine();
for (const [app, setUps] of Object.entries(SET_UPS)) {
  const rounds: Start[][] = [];
  while (rounds.length <= Number(values.rounds))
    rounds.push(await measureRound(app, Object.values(setUps)));
  // The first round only fills the file cache.
  rounds.shift();
  printMarkdown(
    [app, 'Start, ms', 'Start, relative', 'CPU, relative'],
    Object.keys(setUps).map((label, index) => {
      const relative = (field: keyof Start): string =>
        spread(rounds.map((round) => round[index]![field] / round[0]![field]));
      const millis = median(rounds.map((round) => round[index]!.millis)).toFixed(0);
      return [label, millis, relative('millis'), relative('cpuMillis')];
    }),
  );
}
sink.close().closeAllConnections();
await workshop.remove();
