import { beforeAll, describe, expect, it } from 'vitest';
import { buildNext, SET_UPS, startNext, type Middleware } from './support/next.ts';
import {
  brokenSpans,
  digest,
  send,
  times,
  outcomesOf,
  traceparent,
  type Call,
} from './support/stack.ts';

/** Of every 50 requests, one answers 500. Every third comes from a traced caller. */
const CALLS = times(1000, (i): Call => {
  const failing = [
    '/api/items/broken',
    '/api/items/thrown',
    '/products/broken',
    '/api/legacy/broken',
  ];
  const path =
    { 0: failing[(i / 50) % 4], 1: `/products/${i}`, 2: `/api/legacy/${i}`, 3: `/private/${i}` }[
      i % 50
    ] ?? `/api/items/${i}`;
  return i % 3 ? path : [path, traceparent()];
});

const FAILURES = {
  'shop GET /api/items/[id] error': 10,
  'shop GET /products/[id] error': 5,
  'shop GET /api/legacy/[id] error': 5,
};

describe.each<Middleware>(['proxy.js', 'no middleware', 'middleware.js'])(
  'Next.js with %s',
  (middleware) => {
    let project: Awaited<ReturnType<typeof buildNext>>;
    beforeAll(async () => void (project = await buildNext(middleware)));

    it('builds with no warning about this package', () => {
      expect(project.log).toContain('Compiled successfully');
      expect(project.log).not.toMatch(/otel-reservoir\/dist|Module not found/);
    });

    it.each(middleware === 'no middleware' ? SET_UPS : [])(
      'stores all of 50 requests at SIGTERM, with %s',
      async (setUp) => {
        const app = await startNext(project, setUp);
        await send(
          app,
          times(50, (i) => `/api/items/${i}`),
        );
        // The status is that of Next.js's own handler.
        expect(await app.signal()).toMatchObject({ code: 143 });
        const all = { 'shop GET /api/items/[id] ok': 50 };
        expect(outcomesOf(app)).toEqual({ stored: all, counts: all, traces: 50 });
      },
    );

    it.each(SET_UPS)(
      'counts each request once and stores every failure, with %s',
      async (setUp) => {
        // A processor that is made by hand does not read the window's length from the variable.
        const window = () => Math.floor(Date.now() / (setUp === 'NodeSDK' ? 2000 : 60_000));
        const first = window();
        const app = await startNext(project, setUp);
        await send(app, CALLS.slice(0, 200), 1);
        await send(app, CALLS.slice(200), 100);
        await app.signal();

        const { stored, counts, traces } = outcomesOf(app);
        // The span that Next.js makes for its middleware's answer has no status.
        const seesRefusal = setUp === 'the preload' || middleware === 'no middleware';
        expect(counts).toEqual({
          ...FAILURES,
          'shop GET /api/items/[id] ok': 920,
          'shop GET /products/[id] ok': 20,
          'shop GET /api/legacy/[id] ok': 20,
          [seesRefusal ? 'shop (unmatched) refused' : `shop GET ${digest('/private/:id')} ok`]: 20,
        });
        expect(stored).toMatchObject(FAILURES);
        expect(brokenSpans(app)).toEqual([]);
        expect(traces).toBeLessThanOrEqual(100 * (window() - first + 1));
      },
    );
  },
);
