import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { findOnPath, findOrBuild } from './support/programs.ts';

it('says in one line what to install, until the PATH has every program', () => {
  const folder = mkdtempSync(join(tmpdir(), 'otel-reservoir-path-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const prepare = () =>
    spawnSync(process.execPath, [join(import.meta.dirname, 'support/prepare.ts')], {
      env: { PATH: folder, XDG_CACHE_HOME: folder },
      encoding: 'utf8',
    });
  const failure = (line: RegExp) => ({ status: 1, stderr: expect.stringMatching(line) });

  expect(prepare()).toMatchObject(failure(/^Install redis-server and prometheus .*\n$/));
  for (const name of ['redis-server', 'prometheus'])
    symlinkSync(findOnPath(name)!, join(folder, name));
  expect(prepare()).toMatchObject(failure(/^Install Go .* otelcol-contrib .*\n$/));
  for (const name of ['otelcol-contrib', 'jaeger'] as const)
    symlinkSync(findOrBuild(name), join(folder, name));
  expect(prepare()).toMatchObject({ status: 0, stderr: '' });
});
