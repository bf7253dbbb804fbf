// What the preload must leave alone as an app starts. Other runtimes are in runtimes.slow.test.ts.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { CHECKOUT, IMPORT, REQUIRE, runApp } from '../support/app.ts';
import { runBoth } from './lifecycle.ts';

it('lets a require that comes from no file load a built-in module and JSON', async () => {
  const program = `const load = (name) => new (require('node:module'))('').require(name);
    console.log(typeof load('zlib').gzip, load(require.resolve('otel-reservoir/package.json')).name);`;
  const { stdout } = await runBoth([...REQUIRE, '--eval', program]);
  expect(stdout).toBe('function otel-reservoir\n');
});

it('hooks no import if told so, and names an env file that Node could not read', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'env-file-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = join(folder, '.env');
  await writeFile(file, '\uFEFFOTEL_RESERVOIR_DRY_RUN=true\r\n', 'utf16le');
  const program = `console.log(import.meta.resolve('http'))`;
  const args = ['--env-file', file, ...IMPORT, '--input-type=module', '--eval', program];
  expect(await runApp(CHECKOUT, args, { OTEL_RESERVOIR_IMPORT_HOOK: 'false' })).toMatchObject({
    // The hook would add a query to this URL.
    stdout: 'node:http\n',
    stderr: `otel-reservoir: settings in ${file} are not read: it is in UTF-16. Save it as UTF-8\n`,
  });
});
