// npm run bench:instructions [-- [--build <dist folder>] [set-up ...] [record]]
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'tsup';
import { median, printMachine, printMarkdown } from '../support/report.ts';
import { entryOf } from '../support/use-build.ts';
import type { Turn } from './record.ts';

const VALGRIND = ['--cache-sim=no', '--smc-check=all-non-file', '--quiet'];
/** The compiler and the collector run on the one thread, at moments that time does not move. */
const NODE = [
  '--single-threaded',
  '--expose-gc',
  '--no-memory-reducer',
  '--min-semi-space-size=16',
  '--max-semi-space-size=16',
  '--random-seed=1',
  '--hash-seed=1',
];

const { values, positionals } = parseArgs({
  options: { build: { type: 'string', default: 'source' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : ['noop', 'route,error', 'record'];
const [fewer, more] = [20_000, 40_000];

// The folder is in this checkout, so that every build runs on the same OpenTelemetry.
const cache = fileURLToPath(new URL('../../node_modules/.cache', import.meta.url));
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, 'instructions-'));
try {
  await bundle();
  printMachine();
  const setUps = names.filter((name) => name !== 'record');
  if (setUps.length > 0) reportSpans(setUps);
  if (names.includes('record')) reportRecords();
} finally {
  rmSync(folder, { recursive: true });
}

function reportSpans(setUps: string[]): void {
  const costs = new Map(setUps.map((name) => [name, instructionsPerSpan(name)]));
  const noop = costs.get('noop');
  printMarkdown(
    ['Set-up', 'Instructions per span', 'Against `noop`'],
    [...costs].map(([name, cost]) => [
      `\`${name}\``,
      Math.round(cost).toLocaleString('en'),
      noop ? (cost / noop).toFixed(2) : '',
    ]),
  );
}

/** One process takes all the turns, so that Valgrind starts and warms up only once. */
function reportRecords(): void {
  const output = join(folder, 'callgrind.out');
  const marks = ['--instr-atstart=no', '--zero-before=uv_loadavg', '--dump-before=uv_uptime'];
  const tool = ['--tool=callgrind', ...marks, `--callgrind-out-file=${output}`];
  const turns = JSON.parse(run(tool, 'record.mjs', '5')) as Turn[];
  const costs = turns.map(({ records }, index) => totalIn(`${output}.${index + 1}`) / records);
  printMarkdown(
    ['Instructions per `histogram.record`', 'Stock', 'Ours', 'Against stock'],
    [...new Set(turns.map(({ pattern }) => pattern))].map((pattern) => {
      const turnsOf = (provider: Turn['provider']): number[] =>
        costs.filter((_, i) => turns[i]!.pattern === pattern && turns[i]!.provider === provider);
      const none = turnsOf('none');
      // The median leaves out the rounds in which the compiler ran.
      const alone = (provider: Turn['provider']): number =>
        Math.round(median(turnsOf(provider).map((cost, round) => cost - none[round]!)));
      const [stock, ours] = [alone('stock'), alone('ours')];
      return [
        pattern,
        stock.toLocaleString('en'),
        ours.toLocaleString('en'),
        (ours / stock).toFixed(2),
      ];
    }),
  );
}

/** Makes plain JavaScript first, because stripping types under Valgrind is slow. */
function bundle(): Promise<void> {
  return build({
    config: false,
    entry: ['serve.ts', 'record.ts'].map((file) => fileURLToPath(new URL(file, import.meta.url))),
    splitting: false,
    outDir: folder,
    format: 'esm',
    outExtension: () => ({ js: '.mjs' }),
    target: 'node20',
    noExternal: [/^@opentelemetry\//],
    banner: {
      js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
    },
    silent: true,
    esbuildPlugins: [
      {
        name: 'imports',
        setup: (esbuild) => {
          esbuild.onResolve({ filter: /^otel-reservoir/ }, ({ path }) => ({
            path: entryOf(values.build, path),
          }));
          // Packages that go unused are not loaded, which saves many seconds under Valgrind.
          esbuild.onResolve({ filter: /^@opentelemetry\// }, () => ({
            external: true,
            sideEffects: false,
          }));
        },
      },
    ],
  });
}

/** The difference of two runs leaves out the start of the process and the warm-up. */
function instructionsPerSpan(name: string): number {
  const [short, long] = [count(name, fewer), count(name, more)];
  return (long.instructions - short.instructions) / (long.spans - short.spans);
}

function count(name: string, requests: number): { instructions: number; spans: number } {
  const output = join(folder, 'cachegrind.out');
  const tool = ['--tool=cachegrind', `--cachegrind-out-file=${output}`];
  const spans = Number(run(tool, 'serve.mjs', name, String(requests)));
  const instructions = totalIn(output);
  console.error(`${name}: ${instructions} instructions for ${requests} requests`);
  return { instructions, spans };
}

/** Runs a bundled script under Valgrind, and returns what it prints. */
function run(tool: string[], script: string, ...args: string[]): string {
  const node = [process.execPath, ...NODE, join(folder, script), ...args];
  const done = spawnSync('valgrind', [...tool, ...VALGRIND, ...node], { encoding: 'utf8' });
  if (done.error)
    throw new Error('This benchmark needs valgrind on the PATH', { cause: done.error });
  if (done.status !== 0) throw new Error(`${script} ${args.join(' ')} failed:\n${done.stderr}`);
  return done.stdout;
}

function totalIn(output: string): number {
  return Number(/^summary: (\d+)/m.exec(readFileSync(output, 'utf8'))![1]);
}
