// Installs and builds, but only what has changed. It runs on the machine's own Node, before
// anything is installed, so it is plain JavaScript without dependencies.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMPS = 'node_modules/.cache/otel-reservoir';

const inEachPackage = (path) => readdirSync('packages').map((name) => join('packages', name, path));
const manifests = ['package.json', 'pnpm-lock.yaml', ...inEachPackage('package.json')];

/** A digest of the names and contents of these files and folders, as far as they exist. */
function digest(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (statSync(path).isDirectory())
      for (const name of readdirSync(path).sort()) add(join(path, name));
    else hash.update(`${path}\0`).update(readFileSync(path));
  };
  paths.filter(existsSync).forEach(add);
  return hash.digest('hex');
}

/** Runs a command, unless it has succeeded before and neither its inputs nor its outputs differ. */
function step(name, { command, inputs, outputs }) {
  const stamp = join(STAMPS, name);
  const before = digest(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === before + digest(outputs)) return;
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, before + digest(outputs));
}

if (!process.argv.includes('--no-install'))
  step('install', {
    command: 'npx --yes pnpm@12.29.0 install --frozen-lockfile',
    inputs: [...manifests, 'pnpm-workspace.yaml'],
    outputs: ['node_modules/.pnpm/lock.yaml'],
  });
step('build', {
  command: 'npm run build',
  inputs: [
    ...manifests,
    ...inEachPackage('src'),
    ...['tsup.config.ts', 'tsconfig.json', 'tsconfig.base.json'],
  ],
  outputs: ['dist'],
});
