// npm builds the package in a clone that has none of pnpm's links. This needs the npm registry.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { QUICK_START_PACKAGES, testQuickStart } from './package/quick-start.ts';
import { createWorkshop, type Project } from './support/install.ts';
import { ROOT } from './support/run.ts';

const project = {} as Project;
let output: string;

beforeAll(async () => {
  const workshop = await createWorkshop();
  // The bundler needs a newer Node than this, so the clone must bring its own.
  Object.assign(project, await workshop.project('from-git', await workshop.node('20')));
  const url = await workshop.gitUrl();
  const specs = QUICK_START_PACKAGES.map((name) => (name === 'otel-reservoir' ? url : name));
  expect(specs).toContain(url);
  output = await workshop.install(project, [...specs, 'express@5']);
  return workshop.remove;
}, 900_000);

it('builds the files that the checkout builds', async () => {
  const filesIn = async (folder: string) =>
    (await readdir(join(folder, 'dist'))).map((name) => name.replace(/-[\w-]{8}\./, '.')).sort();
  const installed = join(project.cwd, 'node_modules/otel-reservoir');
  expect(await filesIn(installed)).toEqual(await filesIn(ROOT));
});

it('gets no warning about our scripts', () => {
  expect(output).not.toMatch(/npm warn.*otel-reservoir/);
});

testQuickStart(project);
