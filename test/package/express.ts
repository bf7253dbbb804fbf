import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { REQUIRE, startApp } from '../support/app.ts';
import type { Project } from '../support/install.ts';

const ERRORS = {
  '/thrown': 'TypeError',
  '/thrown-early': 'SyntaxError',
  '/passed-early': 'EvalError',
};
/** Express 4 leaves a rejected promise to end the process. */
const REJECTIONS = { '/rejected': 'RangeError', '/rejected-early': 'URIError' };

/** Requests each path once, and gives a way to look at what was stored of it. */
async function serve(project: Project, paths: string[], variables: Record<string, string>) {
  const app = await startApp(project, [...REQUIRE, 'apps/layers.cjs'], variables);
  await app.get(...paths);
  expect(await app.signal()).toMatchObject({ signal: 'SIGTERM', stderr: '' });
  const spans = app.receiver.spans();
  return (path: string) => {
    const root = spans.find(({ attributes }) => attributes['url.path'] === path)!;
    const all = spans.filter(({ traceId }) => traceId === root.traceId);
    const by = (name: string) =>
      all.filter(({ attributes }) => `${name}.type` in attributes).length;
    const exceptions = all
      .flatMap((span) => span.events ?? [])
      .flatMap(({ attributes }) => attributes.filter(({ key }) => key === 'exception.type'))
      .map(({ value }) => value.stringValue);
    const failed = all.filter((span) => span !== root && span.status?.code === 2).length;
    const route = root.attributes['http.route'];
    return { route, express: by('express'), router: by('router'), exceptions, failed };
  };
}

export function testExpress(project: Project, version = 5) {
  const isOld = version === 4;

  it(`traces each layer of Express ${version} once, with its route and errors`, async () => {
    // An instrumentation knows a package by its folder, so npm's alias will not do.
    const FRAMEWORK = isOld ? join(project.cwd, 'old/node_modules/express') : 'express';
    if (isOld) await cp(join(project.cwd, 'node_modules/express4'), FRAMEWORK, { recursive: true });
    const errors = Object.entries({ ...ERRORS, ...(isOld ? {} : REJECTIONS) });
    const paths = ['/items/7', '/users/ann/cart/7', ...errors.map(([path]) => path)];
    const at = await serve(project, paths, { FRAMEWORK });
    // Express 4 has two layers of its own.
    expect(at('/items/7')).toMatchObject({
      route: '/items/:id',
      express: isOld ? 4 : 2,
      router: 0,
    });
    expect(at('/users/ann/cart/7')).toMatchObject({ route: '/users/:name/cart/:item', router: 0 });
    // Only the `router` instrumentation traces an error handler.
    for (const [path, kind] of errors)
      expect(at(path), path).toMatchObject({
        exceptions: [kind],
        failed: 1,
        router: isOld ? 0 : 1,
      });
  });

  it.skipIf(isOld)('keeps the errors that no Express span sees', async () => {
    const errors = {
      '/object': 'E_TOKEN',
      '/handled-in-route': 'ReferenceError',
      '/parameter/7': 'RangeError',
    };
    const at = await serve(project, Object.keys(errors), {});
    for (const [path, kind] of Object.entries(errors))
      expect(at(path).exceptions, path).toEqual([kind]);
  });
}

export function testRouter(project: Project) {
  it('leaves an application with only `router` its spans and errors', async () => {
    const at = await serve(project, ['/items/7', '/rejected'], { FRAMEWORK: 'router' });
    expect(at('/items/7')).toMatchObject({ express: 0, router: 3 });
    expect(at('/rejected').exceptions).toEqual(['RangeError']);
  });

  it.each([
    [{ OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http,express,router' }, { express: 2, router: 4 }],
    [{ OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'express' }, { express: 0, router: 3 }],
  ])('gives `router` all layers of Express with %j', async (variables, counts) => {
    expect((await serve(project, ['/items/7'], variables))('/items/7')).toMatchObject(counts);
  });
}
