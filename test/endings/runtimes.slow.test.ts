// The packed package under other runtimes and launchers, which come from the npm registry.
import { copyFile, mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { IMPORT, startApp, strataOf } from '../support/app.ts';
import { createWorkshop, type Project } from '../support/install.ts';

const SDK = ['api', 'sdk-node', 'auto-instrumentations-node'].map((one) => `@opentelemetry/${one}`);
const TOOLS = ['bun@1.5', 'deno@2.9', 'pm2@7', 'tsx@4', 'express@5'];

/** None of the tools may look for an update or report home. */
const OFFLINE = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', PM2_DISABLE_VERSION_CHECK: '1' };

let project: Project;
beforeAll(async () => {
  const workshop = await createWorkshop();
  project = await workshop.project('runtimes');
  await workshop.install(project, [workshop.tarball, ...SDK, ...TOOLS]);
  // The project has no `type`, so tsx runs this file as CommonJS.
  await copyFile(join(project.cwd, 'apps/express.mjs'), join(project.cwd, 'apps/express.ts'));
  return workshop.remove;
}, 900_000);

const tool = (name: string) => ({ ...project, node: join(project.cwd, 'node_modules/.bin', name) });

/** Has an Express app serve requests until SIGTERM, and expects them all stored with their route. */
async function expectRoutes(runner: Project, args: string[]) {
  const app = await startApp(runner, args, { ...OFFLINE, OTEL_RESERVOIR_STRATIFY: 'route' });
  await app.get(...Array.from({ length: 20 }, (_, id) => `/items/${id}`));
  const ended = await app.signal();
  expect(strataOf(app.receiver)).toMatchObject({ 'shop GET /items/:id': [20, 20] });
  return ended;
}

it.each([
  ['before', [...IMPORT, '--import', 'tsx']],
  ['after', ['--import', 'tsx', ...IMPORT]],
])('names routes when it is loaded %s tsx, in a CommonJS project', async (_, flags) => {
  const ended = await expectRoutes(project, [...flags, 'apps/express.ts']);
  expect(ended).toMatchObject({ signal: 'SIGTERM', stderr: '' });
});

describe.each([
  ['Bun', ['--preload', 'otel-reservoir/register']],
  ['Deno', ['run', '-A', '--require', './node_modules/otel-reservoir/dist/register.cjs']],
])('under %s', (name, flags) => {
  const runtime = () => tool(name.toLowerCase());

  it('starts Express, and says in one line what is not instrumented', async () => {
    expect(await expectRoutes(runtime(), [...flags, 'apps/express.cjs'])).toMatchObject({
      signal: 'SIGTERM',
      stderr: `otel-reservoir: libraries loaded by import are not instrumented: that needs Node, and this is ${name}\n`,
    });
  });

  it.each([
    ['exits at once', 'SIGINT', 1],
    ['starts more work at beforeExit', undefined, 5],
  ] as const)('ends as it would without us when the app %s', async (how, signal, spans) => {
    const run = async (args: string[]) => {
      const variables = { ...OFFLINE, OTEL_RESERVOIR_IMPORT_HOOK: 'false' };
      const app = await startApp(runtime(), [...args, 'apps/lifecycle.cjs', how], variables);
      await app.printed(/ready/);
      return { ended: await (signal ? app.signal(signal) : app.ended), receiver: app.receiver };
    };
    const [ours, without] = await Promise.all([run(flags), run(flags.slice(0, -2))]);
    expect(ours.ended).toEqual(without.ended);
    expect(ours.receiver.spans()).toHaveLength(spans);
  });
});

describe.each([
  ['fork', []],
  ['cluster', ['--instances', '1']],
])('under pm2 in %s mode', (_, mode) => {
  it.each([
    [200, 1],
    [503, 0],
  ])(
    "runs the app's handler before SIGKILL when the receiver answers %i",
    async (status, spans) => {
      const home = await mkdtemp(join(project.cwd, 'pm2-'));
      // Without this file, pm2 reports a new install.
      await writeFile(join(home, 'touch'), '');
      const options = [...mode, '--no-autorestart', `--node-args=${IMPORT.join(' ')}`];
      const args = ['start', 'apps/lifecycle.cjs', ...options, '--', 'exits at once'];
      const app = await startApp(tool('pm2-runtime'), args, {
        ...OFFLINE,
        PM2_HOME: home,
        // A busy machine must not cut short an export that can succeed.
        PM2_KILL_TIMEOUT: status === 200 ? '60000' : '1600',
        OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '',
      });
      await app.printed(/ready/);
      app.receiver.answer = () => status;
      expect((await app.signal()).stdout).toContain('got SIGINT');
      expect(app.receiver.spans()).toHaveLength(spans);
    },
  );
});
