// One case of each promise about crashes and serverless. crashes.slow.test.ts has the rest.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { recipeFile } from '../stacks/support/recipes.ts';
import { CHECKOUT, runApp } from '../support/app.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { testEndings, totalsOf, twoMembers } from './rows.ts';

testEndings(CHECKOUT);

it('has every failure of the Serverless recipe stored before the instance is killed', async () => {
  const program = `${recipeFile('Serverless', 'handler.mjs')}
    for (let id = 1; id <= 300; id++) await handler({ id }).catch(() => {});
    process.kill(process.pid, 'SIGKILL');`;
  const project = { ...CHECKOUT, cwd: join(CHECKOUT.cwd, 'apps/serverless') };
  const { receiver, ...ended } = await runApp(project, ['--input-type=module', '--eval', program]);
  expect(ended).toMatchObject({ signal: 'SIGKILL', stderr: '' });
  // The recipe gives these figures.
  expect(totalsOf(receiver)).toEqual({ ok: [74, 74], failed: [3, 3] });
});

describeWithRedis('in a fleet', () => {
  it('a member that crashes claims its part, and the other cannot spend it again', async () => {
    const { url, client } = await startRedis();
    await client.config('SET', 'requirepass', 'p@ss');
    const [first, second] = await twoMembers(`${url.replace('//', '//:p%40ss@')}/3`);
    expect(await second.last('/throw')).toMatchObject({ code: 1 });
    expect(totalsOf(second.receiver)).toEqual({ ok: [9, 40], failed: [1, 1] });
    // The last to leave takes half of the budget that is left.
    await first.signal();
    expect(totalsOf(first.receiver).ok).toEqual([5, 40]);
  });
});
