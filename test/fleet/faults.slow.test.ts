import { expect, it } from 'vitest';
import { firstOrAll } from '../support/form.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { busyWindow, HOUR, START, startMember, startMembers, tell, totals } from './members.ts';

const QUICK = { fleetOptions: { timeoutMillis: 1500 } };
const lastWindows = (members) => members.map(({ reports }) => reports.at(-1).fleet.shared);

/** Starts three members that have been through one window, and so know their number. */
async function settledFleet(setUp = QUICK) {
  const redis = await startRedis();
  const members = await startMembers(redis.url, 3, setUp);
  await busyWindow(members);
  return { redis, members };
}

describeWithRedis('a fleet under faults', () => {
  it.each(
    firstOrAll(1, [
      ['down and restarted', false],
      ['hung', true],
      ['refusing the password', false],
      ['down and restarted', true],
      ['hung', false],
    ]),
  )(
    'falls back to shares, warns once and rejoins when Redis is %s (completeTraces: %s)',
    async (fault, completeTraces) => {
      const { redis, members } = await settledFleet({
        fleetOptions: { ...QUICK.fleetOptions, settleMillis: 1000, completeTraces },
      });
      if (fault === 'hung') {
        redis.signal('SIGSTOP');
      } else if (fault === 'refusing the password') {
        await redis.client.config('SET', 'requirepass', 'changed');
        await redis.client.client('KILL', 'TYPE', 'normal');
      } else {
        await redis.stop();
      }

      for (let window = 0; window < 2; window++) {
        await tell(members, 'traffic', { '/': 500 });
        const exported = await Promise.all(members.map((member) => member('boundary')));
        expect(exported.map(totals)).toEqual(Array(3).fill([20, 500]));
      }

      if (fault === 'hung') redis.signal('SIGCONT');
      else if (fault === 'refusing the password')
        await redis.client.config('SET', 'requirepass', '');
      else await startRedis([], redis.port);
      await tell(members, 'connected');
      expect(totals(await busyWindow(members))).toEqual([60, 1500]);
      expect(lastWindows(members)).toEqual([true, true, true]);
      for (const { warnings } of members)
        expect(warnings.filter((one) => !one.includes('may lack parts'))).toEqual([
          expect.stringContaining('uses 1/3 of the budget'),
        ]);
    },
  );

  it('overshoots by one share when one member is cut off', async () => {
    const redis = await startRedis();
    await redis.client.acl('SETUSER', 'odd', 'on', '>secret', '~*', '+@all');
    const members = await startMembers(redis.url, 2, QUICK);
    members.push(await startMember(redis.url.replace('//', '//odd:secret@'), 3, QUICK));
    await busyWindow(members);
    await redis.client.acl('SETUSER', 'odd', '-@scripting');
    expect(totals(await busyWindow(members))).toEqual([80, 1500]);
    expect(lastWindows(members)).toEqual([true, true, false]);
  });

  it('overshoots by one share when one member misses the seal', async () => {
    const [late, ...punctual] = (await settledFleet()).members;
    expect(totals(await busyWindow(punctual))).toEqual([60, 1000]);
    expect(totals(await busyWindow([late]))).toEqual([20, 500]);
    expect(late.warnings).toEqual([expect.stringContaining('already sealed')]);
  });

  it('keeps a late member to its share while a restarted Redis knows few members', async () => {
    const { redis, members } = await settledFleet();
    await redis.client.flushall();
    expect(totals(await busyWindow([members[0]]))).toEqual([60, 500]);
    expect(totals(await busyWindow([members[1]]))).toEqual([20, 500]);
  });

  it('is not shut out by one member whose clock is ahead', async () => {
    const [early, ...punctual] = (await settledFleet()).members;
    expect(totals(await busyWindow([early]))).toEqual([20, 500]);
    expect(totals(await busyWindow(punctual))).toEqual([60, 1000]);
    expect(early.warnings).toEqual([expect.stringContaining("Check this host's clock")]);
    expect(lastWindows(punctual)).toEqual([true, true]);
  });

  it('gives a member whose clock is days behind no budget of its own', async () => {
    const { url } = await startRedis();
    await startMembers(url, 2, QUICK);
    const lost = await startMember(url, 3, {
      ...QUICK,
      startMillis: Date.UTC(2020, 0, 1) + HOUR / 2,
    });
    expect(totals(await busyWindow([lost]))).toEqual([20, 500]);
  });

  it.each([
    [{ tracesPerWindow: 8 }, 45, 2],
    [{ windowMillis: 2 * HOUR }, 60, 60],
  ])(
    'reports a member with %o, and the groups keep %i and %i',
    async (options, ourPlaces, theirPlaces) => {
      const { redis, members } = await settledFleet();
      const odd = await startMember(redis.url, 4, { options, startMillis: START + HOUR });
      const [ours, theirs] = await Promise.all([busyWindow(members), busyWindow([odd])]);
      expect([totals(ours), totals(theirs)]).toEqual([
        [ourPlaces, 1500],
        [theirPlaces, 500],
      ]);
      const [setting] = Object.entries(options).map((entry) => entry.join(' '));
      for (const { warnings } of [...members, odd])
        expect(warnings).toEqual([expect.stringContaining(setting)]);
    },
  );

  it('uses the whole budget if it has never reached Redis', async () => {
    const redis = await startRedis();
    await redis.stop();
    const member = await startMember(redis.url, 1, { ...QUICK, connects: false });
    expect(totals(await busyWindow([member]))).toEqual([60, 500]);
    await member('traffic', { '/': 500 });
    expect(totals(await member('shutdown'))).toEqual([60, 500]);
  });
});
