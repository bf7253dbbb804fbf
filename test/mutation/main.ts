// Plants a seeded sample of small faults in one package, and reports those that no test notices.
// It works in a copy of the repository, and builds each mutant, since some tests spawn processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { sample, seededRandom } from '../../packages/algorithms/src/index.ts';
import { mutantsOf } from './mutants.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '40' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string' },
  },
});
const [name, ...patterns] = positionals;
if (!name) throw new Error('usage: PACKAGE [TEST_GLOB...] [--count N] [--seed N] [--only 3,7]');
if (patterns.length === 0) {
  patterns.push(`packages/${name}/test/*.test.ts`);
  if (name === 'redis') patterns.push('test/fleet/*.test.ts');
}

const root = join(import.meta.dirname, '../..');
const copy = fs.mkdtempSync(join(tmpdir(), 'otel-reservoir-mutants-'));
let running: number | undefined;
process.on('SIGINT', () => process.exit(130));
process.on('exit', () => {
  stopRunning();
  fs.rmSync(copy, { recursive: true, force: true });
});
for (const entry of fs.readdirSync(root)) {
  const [from, to] = [join(root, entry), join(copy, entry)];
  if (entry === 'node_modules') fs.symlinkSync(from, to);
  else if (entry !== '.git') fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true });
}
process.chdir(copy);

/** Ends the command's whole process group, which includes any servers that its tests started. */
function stopRunning(): void {
  try {
    if (running) process.kill(-running, 'SIGKILL');
  } catch {
    // The group has already ended.
  }
  running = undefined;
}

async function succeeds(tool: string, args: string[], millis = 600_000): Promise<boolean> {
  const child = spawn('nice', [join(root, 'node_modules/.bin', tool), ...args], {
    stdio: 'ignore',
    detached: true,
  });
  running = child.pid;
  const timer = setTimeout(stopRunning, millis);
  const [code] = (await once(child, 'exit')) as [number | null];
  clearTimeout(timer);
  stopRunning();
  return code === 0;
}

const build = (): Promise<boolean> => succeeds('tsup', ['--no-dts']);
const passes = (test: string, millis?: number): Promise<boolean> =>
  succeeds('vitest', ['run', '--maxWorkers=1', '--bail=1', test], millis);

// The quickest files run first, and one that takes far longer than it did here counts as failing.
const tests: { test: string; millis: number }[] = [];
await build();
for (const test of fs.globSync(patterns, { exclude: ['**/*.slow.test.ts'] })) {
  const start = performance.now();
  if (!(await passes(test))) throw new Error(`${test} fails without a mutant`);
  tests.push({ test, millis: performance.now() - start });
}
if (tests.length === 0) throw new Error(`no test matches ${patterns.join(' ')}`);
tests.sort((a, b) => a.millis - b.millis);

async function firstFailure(): Promise<string | undefined> {
  if (!(await build())) return 'the build';
  for (const { test, millis } of tests) if (!(await passes(test, 3 * millis + 20_000))) return test;
  return undefined;
}

const read = (file: string): string => fs.readFileSync(file, 'utf8');
const files = fs.globSync(`packages/${name}/src/**/*.ts`).sort();
const all = files.flatMap((file) => mutantsOf(file, read(file)));
const chosen = sample(all, {
  size: Number(values.count),
  random: seededRandom(Number(values.seed)),
});
let [tried, killed] = [0, 0];
for (const [number, { file, start, end, text }] of chosen.entries()) {
  if (values.only && !values.only.split(',').includes(`${number}`)) continue;
  const code = read(file);
  fs.writeFileSync(file, code.slice(0, start) + text + code.slice(end));
  const failure = await firstFailure();
  fs.writeFileSync(file, code);
  tried++;
  if (failure) killed++;
  const line = code.slice(0, start).split('\n').length;
  const change = `${code.slice(start, end).split('\n')[0]!.trim()} -> ${text.trim()}`;
  console.log(
    `${number} ${file}:${line} ${change}: ${failure ? `killed by ${failure}` : 'SURVIVED'}`,
  );
}
console.log(`Killed ${killed} of ${tried}, sampled from ${all.length} mutants.`);
