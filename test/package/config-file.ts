import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectDryRun } from '../endings/dry-run.ts';
import { IMPORT, runApp, strataOf } from '../support/app.ts';
import type { Project } from '../support/install.ts';
import { readBlocks, readSamples } from '../support/samples.ts';
import { SAMPLES, typeErrors } from '../support/type-check.ts';

export function testConfigFile(project: Project) {
  // Its endpoint is `${OTEL_EXPORTER_OTLP_ENDPOINT}`, with no default, so it reaches only ours.
  const { code: documented } = readBlocks().find(
    ({ page, language }) => page === 'docs/setup.md' && language === 'yaml',
  )!;
  const runWith = async (yaml: string, preload = IMPORT, variables = {}) => {
    expect(yaml).toContain('endpoint: ${OTEL_EXPORTER_OTLP_ENDPOINT}/v1/traces');
    const json = yaml.replace(/^( *)endpoint:.*$/m, '$&\n$1encoding: json');
    await writeFile(join(project.cwd, 'otel.yaml'), json);
    return runApp(project, [...preload, 'apps/worker.mjs'], {
      ...variables,
      OTEL_CONFIG_FILE: 'otel.yaml',
    });
  };
  // Which jobs count as slow depends on the machine, so these cases group by route and error.
  const small = documented
    .replace(/stratify: .*/, 'stratify: [route, error]')
    .replace(/traces_per_window: \d+/, 'traces_per_window: 6')
    .replace(/window_millis: \d+/, `window_millis: ${2 ** 31 - 1}`);
  const STRATA = { 'shop process emails ok': [4, 40], 'shop process refunds error': [2, 2] };

  it("follows the manual's configuration file with no code", async () => {
    const { receiver, ...ended } = await runWith(small);
    expect(ended).toMatchObject({ code: 0, stderr: '' });
    expect(strataOf(receiver)).toEqual(STRATA);
  });

  it("follows it from the manual's set-up, whose types fit SDK 3.x", async () => {
    const samples = readSamples(3);
    expect(typeErrors(project.cwd, samples, SAMPLES)).toEqual([]);
    const setUp = Object.values(samples).find((code) => code.includes('reservoirComponents'))!;
    await writeFile(join(project.cwd, 'set-up.mjs'), setUp);
    const { receiver } = await runWith(small, ['--import', './set-up.mjs']);
    expect(strataOf(receiver)).toEqual(STRATA);
  });

  it.each([
    ['property', small.replace(/^( *)stratify:/m, '$1dry_run: true\n$&'), {}],
    ['variable', small, { OTEL_RESERVOIR_DRY_RUN: 'true' }],
  ])('makes a dry run by %s, and sends it all at an exit', async (_, yaml, variables) => {
    const exits = ['--import', 'data:text/javascript,console.log = () => process.exit(7)'];
    const ended = await runWith(yaml, [...IMPORT, ...exits], {
      ...variables,
      OTEL_RESERVOIR_LOG: '',
    });
    expect(ended.code).toBe(7);
    expectDryRun(ended.receiver, ended.stderr, 84);
  });

  it('takes auto strata from the file, and lets the application change the budget', async () => {
    const code = `import { getReservoirSdk } from 'otel-reservoir/node';
      console.error([7, 0].map((tracesPerWindow) => getReservoirSdk().update({ tracesPerWindow })).join());`;
    await writeFile(join(project.cwd, 'update.mjs'), code);
    const yaml = small.replace(/stratify: .*/, /stratify: .*/.exec(documented)![0]);
    const { receiver, stderr } = await runWith(yaml, [...IMPORT, '--import', './update.mjs']);
    expect(stderr).toContain('true,false');
    expect(Object.keys(strataOf(receiver))).toContain('shop process emails');
  });

  it('names a variable that does nothing beside a file, unless the file uses it', async () => {
    const yaml = small.replace(
      /traces_per_window: .*/,
      'traces_per_window: ${OTEL_RESERVOIR_SIZE}',
    );
    const variables = { OTEL_RESERVOIR_SIZE: '6', OTEL_RESERVOIR_EXCLUDE: '/healthz' };
    const { receiver, stderr } = await runWith(yaml, IMPORT, variables);
    expect(stderr).toMatch(/^otel-reservoir: OTEL_RESERVOIR_EXCLUDE is ignored: .* file\n$/);
    expect(strataOf(receiver)).toEqual(STRATA);
  });

  it('warns of a file without a budget', async () => {
    const yaml = documented.replace(/- reservoir:[^]*?(?=\n *exporter:)/, '- batch:');
    const { stderr } = await runWith(yaml);
    expect(stderr).toContain('OTEL_CONFIG_FILE names no reservoir processor');
  });

  it('names a bad property, and takes the head sampler from the file', async () => {
    const yaml = documented.replace(/window_millis: .*/, 'window_millis: soon');
    const { receiver, stderr } = await runWith(`${yaml}  sampler:\n    reservoir:\n`);
    expect(stderr).toContain('reservoir.window_millis in the configuration file is ignored');
    expect(receiver.spans()).toHaveLength(84);
  });
}
