import { expect, it } from 'vitest';
import { exemplarsOf, IMPORT, REQUIRE, startApp, strataOf } from '../support/app.ts';
import type { Project } from '../support/install.ts';

const SERVERS = ['express.cjs', 'express.mjs', 'fastify.mjs', 'koa.mjs', 'http.mjs'];

export function testApps(project: Project, servers = SERVERS, notFound = '(unmatched)') {
  // Both flags meet ESM, and `--require` meets CJS; exit.test.ts has `--import` with CJS.
  const runs = servers.map((file) => {
    const [flag, entry] = ['express.cjs', 'koa.mjs'].includes(file) ? REQUIRE : IMPORT;
    return { file, flag, entry };
  });

  it.each(runs)(
    'samples an unchanged $file by route, with $flag',
    async ({ file, flag, entry }) => {
      const app = await startApp(project, [flag, entry, `apps/${file}`], {
        OTEL_RESERVOIR_TRACES_PER_WINDOW: '8',
        OTEL_RESERVOIR_STRATIFY: 'route',
        // Looking up the address to listen on would be a trace, and a stratum, of its own.
        OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'dns',
      });
      const items = Array.from({ length: 20 }, (_, id) => `/items/${id}`);
      await app.get(...items, '/users/ann/cart', '/users/bob/cart', '/nowhere');

      expect(await app.signal()).toMatchObject({ signal: 'SIGTERM', stderr: '' });
      expect(strataOf(app.receiver)).toEqual({
        'shop GET /items/:id': [5, 20],
        'shop GET /users/:name/cart': [2, 2],
        [`shop ${notFound}`]: [1, 1],
      });
      const framework = /^(express|koa)/.test(file) && `${file.split('.')[0]}.type`;
      if (framework) expect(app.receiver.spans().some((s) => framework in s.attributes)).toBe(true);
      expect(exemplarsOf(app.receiver).dead).toBe(0);
      expect(exemplarsOf(app.receiver).live).toBeGreaterThanOrEqual(2);
    },
  );
}
