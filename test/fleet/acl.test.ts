// These tests take the ACL from docs/fleets.md, so that the line that users copy is the tested one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'redis';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { ROOT } from '../support/run.ts';
import { membersByUrl } from './by-url.ts';
import { simulation } from './in-process.ts';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const [USER, ...RULES] = /^ACL SETUSER (.*)$/m.exec(read('docs/fleets.md'))[1].split(' ');
const asUser = (url) => url.replace('//', `//${USER}:PASSWORD@`);

const FOR_CLIENTS = ['eval', 'evalsha', 'info', 'role', 'select', 'cluster|info', 'cluster|slots'];
const callsByLine = readdirSync(join(ROOT, 'packages/redis/src'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((name) => read('packages/redis/src', name).split('\n'))
  .map((line) =>
    [...line.matchAll(/redis\.p?call\('?(\w*)/g)].map(([, name]) => name.toLowerCase()),
  );
const IN_SCRIPTS = [...new Set(callsByLine.flat())];

it('allows exactly the commands that the scripts and the clients use', () => {
  const allowed = RULES.filter((rule) => rule.startsWith('+')).map((rule) => rule.slice(1));
  expect(allowed.sort()).toEqual([...FOR_CLIENTS, ...IN_SCRIPTS].sort());
  // A denied command is found by its line.
  expect(callsByLine.filter((calls) => calls.length > 1)).toEqual([]);
});

describeWithRedis('a Redis user with the documented ACL', () => {
  it('shares a budget and leaves, from a URL', async () => {
    const { client, url } = await startRedis();
    await client.acl('SETUSER', USER, ...RULES);
    const { window, stop, warnings } = membersByUrl(`${asUser(url)}/2`, {
      FLEET_COMPLETE_TRACES: 'true',
      FLEET_HOLD_MILLIS: '1s',
    });
    expect(await window()).toBe(true);
    await stop();
    await client.select(2);
    expect(await client.keys('*:winners')).toHaveLength(1);
    expect(warnings).toEqual([]);
    expect(await client.info('keyspace')).toMatch(/^# Keyspace\s+db2:/);
  });

  it.each([
    ['ioredis', (url) => new Redis(url)],
    ['redis', (url) => createClient({ url }).connect()],
  ])('is told each command that is taken from it, with %s', async (_, connect) => {
    const { client: admin, url } = await startRedis();
    await admin.acl('SETUSER', USER, ...RULES);
    const client = await connect(asUser(url));
    onTestFinished(() => client.disconnect());
    const messages = captureDiag();
    const { join, boundary } = simulation(client, {
      timeoutMillis: 20_000,
      completeTraces: true,
      holdMillis: 3_600_000,
    });
    const denied = [];
    for (const command of [undefined, 'evalsha', ...IN_SCRIPTS]) {
      await admin.acl('SETUSER', USER, ...RULES, ...(command ? [`-${command}`] : []));
      await admin.acl('LOG', 'RESET');
      const { request, processor } = join(`without ${command}`);
      request();
      await boundary();
      request();
      await processor.shutdown();
      const warnings = messages.splice(0);
      // One member that meets no fault does not need every command.
      if ((await admin.acl('LOG')).length === 0) {
        expect(warnings).toEqual([]);
      } else {
        denied.push(command);
        expect(warnings[0]).toMatch(new RegExp(`run (the ')?${command}\\b.*docs/fleets.md`, 'i'));
      }
    }
    expect(denied).toEqual(
      expect.arrayContaining([
        'evalsha',
        'time',
        'zcard',
        'pexpire',
        'unlink',
        'xadd',
        'xrange',
        'zlexcount',
      ]),
    );
  });

  it('is told of the next denied command once the first is allowed', async () => {
    const { client, url } = await startRedis();
    await client.acl('SETUSER', USER, ...RULES, '-time', '-zadd');
    const { window, warnings } = membersByUrl(asUser(url));
    expect(await window()).toBe(false);
    expect(warnings.at(-1)).toMatch(/\btime\b/i);
    await client.acl('SETUSER', USER, '+time');
    expect(await window()).toBe(false);
    expect(warnings.at(-1)).toMatch(/\bzadd\b/i);
  });
});
