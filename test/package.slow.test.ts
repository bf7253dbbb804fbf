// The packed package, installed outside the checkout as a user would. It needs the npm registry.
import { beforeAll, describe, expect, it } from 'vitest';
import { testDryRun } from './endings/dry-run.ts';
import { testEndings } from './endings/rows.ts';
import { testSameRequest } from './endings/same-request.ts';
import { testApps } from './package/apps.ts';
import { testCallers, testCallersWithFile } from './package/callers.ts';
import { testConfigFile } from './package/config-file.ts';
import { testByHand, testConsumers } from './package/consumers.ts';
import { testExpress, testRouter } from './package/express.ts';
import { testFleet } from './package/fleet.ts';
import { testLogs, testLogsInFile } from './package/logs.ts';
import { testMetrics } from './package/metrics.ts';
import { testPrivacy } from './package/privacy.ts';
import { IMPORT, runApp } from './support/app.ts';
import { createWorkshop, type Project } from './support/install.ts';

const INSTALL_MILLIS = 300_000;
const otel = (...names: string[]) => names.map((name) => `@opentelemetry/${name}`);
/** What docs/setup.md says to install. */
const SDK = otel('api', 'sdk-node', 'auto-instrumentations-node');
const EXPRESS = ['express@5', 'express4@npm:express@4', 'router@2'];
const APPS = [...EXPRESS, 'fastify@5', 'koa@3', '@koa/router@15', 'pino@10', 'winston@3'];

// package.json has each SDK package as a dependency and as a peer, and gives optional peers no range.
// npm resolves a mere peer to its newest version even where 2.x is installed, and then refuses to
// install. pnpm does the same with a mere dependency. Given both, each takes what the app has.

let workshop: Awaited<ReturnType<typeof createWorkshop>>;
beforeAll(async () => {
  workshop = await createWorkshop();
  return workshop.remove;
});

/** Installs, one command after another, before the tests of a suite. No peer may conflict. */
function installed(name: string, nodeVersion: string | undefined, commands: () => string[][]) {
  const project = {} as Project;
  beforeAll(async () => {
    const node = nodeVersion && (await workshop.node(nodeVersion));
    Object.assign(project, await workshop.project(name, node));
    for (const specs of commands())
      expect(await workshop.install(project, specs)).not.toMatch(
        /ERESOLVE|npm warn.*otel-reservoir.*prepare/,
      );
  }, INSTALL_MILLIS);
  return project;
}

describe('Node 20, where npm picks SDK 2.x', () => {
  const project = installed('sdk2', '20', () => [
    [workshop.tarball, ...SDK, ...APPS, 'ioredis@6', ...otel('winston-transport@0.34')],
  ]);
  testConsumers(project, /^2\./, '@opentelemetry/sdk-trace-base');
  testFleet(project);
  testMetrics(project);
  testApps(project);
  testExpress(project);
  testExpress(project, 4);
  testRouter(project);
  testCallers(project);
  testEndings(project);
  testLogs(project);
  testPrivacy(project);
  testSameRequest(project);
});

describe('Node 24, where npm picks SDK 3.x', () => {
  const project = installed('sdk3', undefined, () => [
    [workshop.tarball, ...SDK, ...APPS, 'redis@6', ...otel('winston-transport')],
  ]);
  testConsumers(project, /^3\./, '@opentelemetry/sdk-trace');
  testFleet(project);
  testMetrics(project);
  testApps(project);
  testExpress(project);
  testExpress(project, 4);
  testRouter(project);
  testCallers(project);
  testEndings(project);
  testDryRun(project);
  testLogs(project);
  testPrivacy(project);
  testSameRequest(project);
  testConfigFile(project);
  testCallersWithFile(project);
  testLogsInFile(project);

  describe('run on Node 26, which has other loader hooks', () => {
    const on26 = {} as Project;
    beforeAll(
      async () => void Object.assign(on26, project, { node: await workshop.node('26') }),
      INSTALL_MILLIS,
    );
    testApps(on26, ['express.mjs', 'koa.mjs']);
  });
});

describe('SDK 2.0.0, installed on Node 24 and run on Node 20.6.0', () => {
  const project = installed('oldest', undefined, () => [
    [
      ...otel('api@1.9.0', 'sdk-node@0.200.0', 'auto-instrumentations-node@0.57.0'),
      ...['express@4', 'redis@4', 'pino@9'],
    ],
    [workshop.tarball],
  ]);
  beforeAll(async () => void (project.node = await workshop.node('20.6.0')), INSTALL_MILLIS);
  testConsumers(project, /^2\.0\.0$/, '@opentelemetry/sdk-trace-base');
  testFleet(project);
  testMetrics(project, { hasSdkMetrics: false });
  testLogs(project, ['pino']);
  testPrivacy(project);
  testSameRequest(project);
  // The Express instrumentation of that time gives a 404 the route `/`.
  testApps(project, ['express.mjs'], 'GET /');
});

describe('Node 24, pinned to SDK 2.x, with no optional peer', () => {
  const project = installed('bare', undefined, () => [
    otel('api@1.9', 'sdk-trace-base@2'),
    [workshop.tarball, ...otel('exporter-trace-otlp-http@0.223')],
  ]);
  testByHand(project, '@opentelemetry/sdk-trace-base');

  it('starts the app without telemetry, and gives the command for its line', async () => {
    const { code, stdout, stderr } = await runApp(project, [...IMPORT, 'apps/worker.mjs']);
    expect({ code, stdout }).toEqual({ code: 0, stdout: 'done\n' });
    expect(stderr).toContain(
      'Run: npm install @opentelemetry/sdk-node@0.223 @opentelemetry/auto-instrumentations-node@0.81\n',
    );
  });
});

describe('Node 24, pinned to SDK 2.x, where npm adds a default exporter for 3.x', () => {
  it(
    'works with another exporter, and says what to install for the default',
    async () => {
      const project = await workshop.project('misfit');
      await workshop.install(project, otel('api@1.9', 'sdk-trace-base@2'));
      await workshop.install(project, [workshop.tarball]);
      const { code, stdout } = await runApp(project, ['consumers/either-exporter.mjs']);
      expect([code, ...stdout.trim().split('\n')]).toEqual([
        0,
        'exported',
        expect.stringMatching(/did not load.*install the version of .*exporter-trace-otlp-http/),
      ]);
    },
    INSTALL_MILLIS,
  );
});
