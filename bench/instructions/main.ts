// npm run bench:instructions [-- [--quick] [--build <dist folder>] [set-up ...]]
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'tsup';
import { printMachine, printMarkdown } from '../support/report.ts';
import { entryOf } from '../support/use-build.ts';

const VALGRIND = ['--tool=cachegrind', '--cache-sim=no', '--smc-check=all-non-file', '--quiet'];
/** The compiler and the collector run on the one thread, at moments that time does not move. */
const NODE = [
  '--single-threaded',
  '--min-semi-space-size=16',
  '--max-semi-space-size=16',
  '--random-seed=1',
  '--hash-seed=1',
];

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' }, build: { type: 'string', default: 'source' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : ['noop', 'route,error'];
const [fewer, more] = values.quick ? [6_000, 12_000] : [20_000, 40_000];

// The folder is in this checkout, so that every build runs on the same OpenTelemetry.
const cache = fileURLToPath(new URL('../../node_modules/.cache', import.meta.url));
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, 'instructions-'));
try {
  await bundle();
  printMachine();
  const costs = new Map(names.map((name) => [name, instructionsPerSpan(name)]));
  const noop = costs.get('noop');
  printMarkdown(
    ['Set-up', 'Instructions per span', 'Against `noop`'],
    [...costs].map(([name, cost]) => [
      `\`${name}\``,
      Math.round(cost).toLocaleString('en'),
      noop ? (cost / noop).toFixed(2) : '',
    ]),
  );
} finally {
  rmSync(folder, { recursive: true });
}

/** Makes plain JavaScript first, because stripping types under Valgrind is slow. */
function bundle(): Promise<void> {
  return build({
    config: false,
    entry: [fileURLToPath(new URL('serve.ts', import.meta.url))],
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
  const node = [process.execPath, ...NODE, join(folder, 'serve.mjs'), name, String(requests)];
  const run = spawnSync('valgrind', [...VALGRIND, `--cachegrind-out-file=${output}`, ...node], {
    encoding: 'utf8',
  });
  if (run.error) throw new Error('This benchmark needs valgrind on the PATH', { cause: run.error });
  if (run.status !== 0) throw new Error(`The set-up '${name}' failed:\n${run.stderr}`);
  const summary = /^summary: (\d+)/m.exec(readFileSync(output, 'utf8'))!;
  console.error(`${name}: ${summary[1]} instructions for ${requests} requests`);
  return { instructions: Number(summary[1]), spans: Number(run.stdout) };
}
