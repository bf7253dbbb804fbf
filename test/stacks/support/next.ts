import { execFile } from 'node:child_process';
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startApp } from '../../support/app.ts';
import type { Project } from '../../support/install.ts';
import { environment } from '../../support/run.ts';
import { recipeStart } from './recipes.ts';
import { stack } from './stack.ts';

export const SET_UPS = ['the preload', 'startReservoirSdk', 'NodeSDK', '@vercel/otel'] as const;

/** `proxy.js` is middleware on Node, and `middleware.js` on the Edge runtime. */
export type Middleware = 'no middleware' | 'proxy.js' | 'middleware.js';

const NEXT = '../node_modules/next/dist/bin/next';
const OFFLINE = { NEXT_TELEMETRY_DISABLED: '1' };

/** Builds the app with this middleware. That is slow, so tests in one file share the result. */
export async function buildNext(middleware: Middleware) {
  const project = stack(`next-${middleware.replace(/\W/g, '-')}`);
  const { cwd, node } = project;
  await cp(stack('next').cwd, cwd, { recursive: true });
  if (middleware !== 'no middleware')
    await cp(join(cwd, 'set-ups/middleware.js'), join(cwd, middleware));
  const env = environment('', { ...OFFLINE, OTEL_SDK_DISABLED: 'true' });
  const { stdout, stderr } = await promisify(execFile)(node, [NEXT, 'build'], { cwd, env });
  return { ...project, log: stdout + stderr };
}

/** Runs `next start`. It prints its port as `send` expects. */
export function startNext(project: Project, setUp: (typeof SET_UPS)[number], more = {}) {
  const preload = recipeStart('Next.js');
  const { args, variables } =
    setUp === 'the preload'
      ? { ...preload, args: preload.args.map((arg) => arg.replace(/^node_modules/, '../$&')) }
      : { args: [NEXT, 'start'], variables: { SET_UP: setUp } };
  const address = ['--hostname', '127.0.0.1', '--port', '0'];
  return startApp(project, [...args, ...address], { ...OFFLINE, ...variables, ...more });
}
