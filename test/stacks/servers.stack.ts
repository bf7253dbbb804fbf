import { describe, expect, it } from 'vitest';
import { IMPORT, startApp } from '../support/app.ts';
import { expectItemsSampled } from './support/items.ts';
import { AUTO, brokenSpans, outcomesOf, send, stack, times, type Call } from './support/stack.ts';

it.each([
  ['NestJS', 'nest', 'main.mjs'],
  ['Hono 4 with @hono/otel', 'hono', 'server.mjs'],
])('%s has its routes and failures sampled', async (_, folder, file) => {
  const app = await startApp(stack(folder), [...IMPORT, file], AUTO);
  expect((await expectItemsSampled(app)).stderr).toBe('');
});

describe.each([
  ['Apollo Server', 'shop'],
  ['graphql-http', 'shop POST /graphql'],
])('GraphQL on %s', (SERVER, prefix) => {
  const post = (query: string): Call => [
    '/graphql',
    {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    },
  ];
  /** Of 600 operations, 5 are rare, and 10 fail with the status 200. */
  const calls = times(600, (i) =>
    post(
      i % 120 === 7 ? 'mutation Refund { refund }' : `query Item { item(id: ${i % 60 ? 1 : -1}) }`,
    ),
  );

  async function run(calls: Call[], more = {}) {
    const app = await startApp(stack('graphql'), [...IMPORT, 'server.mjs'], {
      ...AUTO,
      SERVER,
      ...more,
    });
    await send(app, calls);
    expect((await app.signal()).stderr).toBe('');
    expect(brokenSpans(app)).toEqual([]);
    return outcomesOf(app);
  }

  it('has a stratum for each operation', async () => {
    const { stored, counts } = await run(calls);
    const rare = { [`${prefix} mutation Refund ok`]: 5, [`${prefix} query Item handled`]: 10 };
    expect(counts).toMatchObject({ ...rare, [`${prefix} query Item ok`]: 585 });
    expect(stored).toMatchObject(rare);
  });

  it('stores 5 of 5 rare operations, by attribute', async () => {
    const key = 'graphql.operation.name';
    const { stored, counts } = await run(calls, { OTEL_RESERVOIR_STRATIFY: `attribute:${key}` });
    expect(counts).toMatchObject({ [`${key}="Refund" ok`]: 5, [`${key}="Item" ok`]: 595 });
    expect(stored[`${key}="Refund" ok`]).toBe(5);
  });
});
