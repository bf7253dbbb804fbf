import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

/** For each folder in `programs/`, this names the package that Go builds there. */
const TARGETS = { 'otelcol-contrib': '.', jaeger: 'tool' };

export type Program = keyof typeof TARGETS;

export function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
}

/** Returns the program's file: the one on the PATH, or else one that is built once and cached. */
export function findOrBuild(name: Program): string {
  const installed = findOnPath(name);
  if (installed) return installed;
  const source = join(import.meta.dirname, '../programs', name);
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'otel-reservoir');
  const cached = join(cache, `${name}-${digestOf(source)}`);
  if (existsSync(cached)) return cached;
  if (!findOnPath('go'))
    throw new Error(`Install Go 1.26 or later to have ${name} built, or put ${name} on the PATH.`);

  console.error(`Building ${name} into ${cache}. This takes minutes, and happens once.`);
  mkdirSync(cache, { recursive: true });
  // Go completes go.mod and writes go.sum, so it works on a copy.
  const cwd = mkdtempSync(join(cache, 'build-'));
  try {
    cpSync(source, cwd, { recursive: true });
    const args = ['build', '-mod=mod', '-ldflags=-s -w', '-o', 'built', TARGETS[name]];
    const env = { ...process.env, CGO_ENABLED: '0' };
    if (spawnSync('go', args, { cwd, env, stdio: 'inherit' }).status !== 0)
      throw new Error(`Go could not build ${name}. Put a release of it on the PATH instead.`);
    renameSync(join(cwd, 'built'), cached);
  } finally {
    rmSync(cwd, { recursive: true });
  }
  return cached;
}

/** The folder's go.mod names the versions, so a new version gives a new digest. */
function digestOf(folder: string): string {
  const hash = createHash('sha256');
  for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  return hash.digest('hex').slice(0, 12);
}
