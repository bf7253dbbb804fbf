import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exemplarsOf, runApp, strataOf } from '../support/app.ts';
import { versionOf, type Project } from '../support/install.ts';
import { typeErrors } from '../support/type-check.ts';

export function testByHand(project: Project, traceSdk: string) {
  it.each(['by-hand.mjs', 'by-hand.cjs'])('does the main job from %s', async (file) => {
    const { receiver, ...ended } = await runApp(project, [`consumers/${file}`, traceSdk]);
    expect(ended).toMatchObject({ code: 0, stdout: 'sampled 3, loaded function\n', stderr: '' });
    expect(Object.values(strataOf(receiver))).toEqual([[5, 50]]);
    expect(exemplarsOf(receiver)).toEqual({ live: 1, dead: 0 });
  });
}

export function testSetUps(project: Project, traceSdk: string) {
  testByHand(project, traceSdk);

  it('does it in one call from ESM', async () => {
    const args = ['--import', './consumers/one-call.mjs', 'apps/worker.mjs'];
    const { receiver, ...ended } = await runApp(project, args, { OTEL_LOG_LEVEL: 'warn' });
    expect(ended).toMatchObject({ code: 0, stderr: '' });
    expect(strataOf(receiver)).toEqual({
      'shop process emails': [4, 40],
      'shop process refunds': [2, 2],
    });
    expect(exemplarsOf(receiver).dead).toBe(0);
    expect(exemplarsOf(receiver).live).toBeGreaterThan(0);
  });

  it('keeps the cap from CJS, in a handler that flushes after every request', async () => {
    const { receiver, ...ended } = await runApp(project, ['apps/flusher.cjs']);
    expect(ended).toMatchObject({ code: 0, stderr: '' });
    // Two leave with their own flush. The places that were held back then count the other ten.
    expect(receiver.bodies('/v1/traces')).toHaveLength(3);
    expect(strataOf(receiver)).toEqual({ '': [5, expect.closeTo(12, 6)] });
    expect(exemplarsOf(receiver).live).toBeGreaterThanOrEqual(3);
    expect(exemplarsOf(receiver).dead).toBe(0);
  });
}

export function testConsumers(project: Project, sdkVersion: RegExp, traceSdk: string) {
  it('has the intended SDK', async () => {
    expect(await versionOf(traceSdk, project)).toMatch(sdkVersion);
  });

  testSetUps(project, traceSdk);

  it('satisfies a strict TypeScript consumer, as ESM and as CJS', () => {
    const template = readFileSync(join(project.cwd, 'consumers/strict.ts'), 'utf8');
    const code = template.replace("'trace-sdk'", `'${traceSdk}'`);
    expect(typeErrors(project.cwd, { 'strict.mts': code, 'strict.cts': code })).toEqual([]);
  });
}
