import { describe, expect, it } from 'vitest';
import { startApp } from '../support/app.ts';
import { expectItemsSampled } from './support/items.ts';
import { recipeStart } from './support/recipes.ts';
import { brokenSpans, send, stack, times, totalsOf, type Call } from './support/stack.ts';

it('NestJS has its routes and failures sampled', async () => {
  const { args, variables } = recipeStart('NestJS');
  const { stderr } = await expectItemsSampled(await startApp(stack('nest'), args, variables));
  expect(stderr).toBe('');
});

it.each([
  ['Hono 4', 'hono'],
  ['Hono 5', 'hono5'],
])('%s has its routes and failures sampled', async (_, folder) => {
  const { args, variables } = recipeStart('NestJS');
  const app = await startApp(stack(folder), args.with(-1, 'server.mjs'), variables);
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
    const { args, variables } = recipeStart('GraphQL');
    const app = await startApp(stack('graphql'), args, { ...variables, SERVER, ...more });
    await send(app, calls);
    expect((await app.signal()).stderr).toBe('');
    expect(brokenSpans(app)).toEqual([]);
    return totalsOf(app);
  }

  it('has a stratum for each operation, by route alone', async () => {
    const { stored, counts } = await run(calls);
    const rare = { [`${prefix} mutation Refund ok`]: 5, [`${prefix} query Item error`]: 10 };
    expect(counts).toMatchObject({ ...rare, [`${prefix} query Item ok`]: 585 });
    expect(stored).toMatchObject(rare);
  });

  it('stores 5 of 5 rare operations, by attribute', async () => {
    const key = 'graphql.operation.name';
    const { stored, counts } = await run(calls, { OTEL_RESERVOIR_STRATIFY: `attribute:${key}` });
    expect(counts).toMatchObject({ [`${key}="Refund"`]: 5, [`${key}="Item"`]: 595 });
    expect(stored[`${key}="Refund"`]).toBe(5);
  });
});
