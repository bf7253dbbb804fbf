// Today's members and released ones share one budget, whichever of them decides. New keys and new
// fields in a summary pass these tests. Whatever a released member would refuse or misread fails.
import { createHash } from 'node:crypto';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { skippingClock } from '../../bench/support/skip-time.ts';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { describeWindow, redisFleet } from './program/other-options.ts';
import { byFile, byHand, bySdk } from './program/set-ups.ts';
import { maxSummaryBytes, readSummary, readVerdicts } from './redis-v1/reader.ts';
import recorded from './redis-v1/recorded.json' with { type: 'json' };
import { releasedMember } from './redis-v1/released-member.ts';
import * as scripts from './redis-v1/scripts.ts';
import {
  BUDGET,
  exportsOf,
  FLEET,
  NAME,
  START,
  WINDOW_MILLIS,
  WINDOWS,
} from './redis-v1/windows.ts';

const [MEMBERS, , WINDOW, SUMMARIES] = recorded.keys;
const summaryOf = (summary) => readSummary(JSON.stringify(summary), BUDGET);
const verdictsOf = (verdicts) => readVerdicts(JSON.stringify(verdicts), BUDGET);

afterEach(() => void vi.unstubAllEnvs().restoreAllMocks());

/** A Redis on which a released member has announced itself, and a clock at a window's start. */
async function startFleet() {
  const { client, url } = await startRedis();
  const clock = skippingClock(START);
  onTestFinished(clock.restore);
  const released = releasedMember(client);
  await released.announce();
  const boundary = (service) => (clock.skip(WINDOW_MILLIS), service.sdk.flush());
  return { client, url, released, boundary, warnings: captureDiag() };
}

/** Today's member B. `published` runs once its summary is in Redis, before it hears so. */
function today(client, { options, fleet } = {}, published = async () => {}) {
  let done = false;
  const through = Object.create(client);
  for (const command of ['eval', 'evalsha']) {
    through[command] = async (...args) => {
      const reply = await client[command](...args);
      const authors = await client.hkeys(args.find((key) => /:summaries$/.test(key)) ?? SUMMARIES);
      if (!done && authors.some((id) => id !== 'released')) {
        done = true;
        await published();
      }
      return reply;
    };
  }
  const shared = redisFleet({ client: through, ...FLEET, ...fleet });
  return byHand({ tracesPerWindow: BUDGET, ...options, fleet: shared }, { seed: 2 });
}

it('has the scripts that the release sent', () => {
  const digest = ([name, source]) => [name, createHash('sha1').update(source).digest('hex')];
  expect(Object.fromEntries(Object.entries(scripts).map(digest))).toEqual(recorded.digests);
});

describeWithRedis('a fleet with a released member', () => {
  const windows = Object.entries(WINDOWS).map(([name, one]) => [name, one, recorded.windows[name]]);

  it.each(windows)('lets the released member decide: %s', async (_, window, expected) => {
    const { client, released, boundary, warnings } = await startFleet();
    await released.publish(expected.a);
    const read = [];
    const b = today(client, window, async () => {
      read.push(await released.poll(), ...(await released.summaries()).map(([, one]) => one));
      await released.record(expected.verdicts);
    });
    b.begin();
    window.b(b);
    await boundary(b);
    expect(warnings).toEqual([]);
    expect(read).toEqual([['ours', 2, '0'], summaryOf(expected.b)]);
    expect(exportsOf(b)).toEqual(expected.exported);
  });

  it.each(windows)('decides for the released member: %s', async (_, window, expected) => {
    const { client, released, boundary, warnings } = await startFleet();
    await released.publish(expected.a);
    const b = today(client, window);
    b.begin();
    window.b(b);
    await boundary(b);
    expect(warnings).toEqual([]);
    expect(await released.poll()).toEqual(['decided', 2, verdictsOf(expected.verdicts)]);
    expect(exportsOf(b)).toEqual(expected.exported);
    // The window is sealed against latecomers, and no key is left for ever.
    const late = releasedMember(client, 'late');
    expect(await late.publish(expected.a)).toEqual([3, '', 0]);
    expect(await late.leave(0, 1, 3)).toBe(-1);
    for (const key of await client.keys('*')) expect(await client.pttl(key)).toBeGreaterThan(0);
  });

  it('takes over when the lease of a released member has run out', async () => {
    const { client, released, boundary } = await startFleet();
    const { a, verdicts } = recorded.windows.uniform;
    await released.publish(a);
    const reports = [];
    const options = { onWindow: (report) => reports.push(describeWindow(report)) };
    const b = today(client, { options }, async () => {
      await released.poll();
      await client.hset(WINDOW, 'lease', 0);
    });
    b.begin();
    WINDOWS.uniform.b(b);
    await boundary(b);
    expect(await released.poll()).toEqual(['decided', 2, verdictsOf(verdicts)]);
    expect(reports[0]).toContain('2 members, shared true');
  });

  it('uses its share when a released member refuses its summary', async () => {
    const { client, released, boundary } = await startFleet();
    await released.publish(recorded.windows.uniform.a);
    const b = today(client, {}, async () => {
      await released.poll();
      const [[id]] = await released.summaries();
      await released.record([], id);
    });
    b.serve(20);
    await boundary(b);
    expect(b.values()).toEqual([10, 10]);
  });

  it('leaves room for what a released member took when it left', async () => {
    const { client, released, boundary } = await startFleet();
    const b = today(client);
    b.serve(20);
    await vi.waitUntil(async () => (await client.zcard(MEMBERS)) === 2, 30_000);
    expect(await released.leave(0, 9, 2)).toBe(2);
    await boundary(b);
    expect(b.values()).toEqual([10, 10]);
  });

  it('tells released members that it has left, and what it took', async () => {
    const { client, released } = await startFleet();
    const b = today(client);
    b.serve(20);
    await b.sdk.shutdown();
    expect(b.values()).toEqual([10, 10]);
    await released.publish(recorded.windows.uniform.a);
    expect(await released.poll()).toEqual(['ours', 1, '2']);
  });

  it('takes only what is left when it leaves after a released member', async () => {
    const { client, released } = await startFleet();
    expect(await released.leave(2, 1, 1)).toBe(1);
    const b = today(client);
    b.serve(20);
    await b.sdk.shutdown();
    expect(b.values()).toEqual([20]);
  });

  it('tells released members what it spent in a flush', async () => {
    const { client, released, boundary } = await startFleet();
    await released.publish(recorded.windows.uniform.a);
    let summaries;
    const b = today(client, {}, async () => void (summaries = await released.summaries()));
    b.serve(1);
    await b.sdk.flush();
    await boundary(b);
    await vi.waitUntil(() => summaries, 30_000);
    expect([b.spans.length, summaries[0][1].spent]).toEqual([1, 1]);
    await b.sdk.shutdown();
  });

  it('writes its largest summary within the released limit, and both see budgets differ', async () => {
    const { client, released, boundary, warnings } = await startFleet();
    const stratify = ({ root }) => `${root.attributes.n % 50}`.padEnd(256, '\u0001');
    let text;
    const b = today(
      client,
      { options: { tracesPerWindow: 50, maxStrata: 49, stratify } },
      async () => {
        [text] = await client.hvals((await client.keys('*:summaries'))[0]);
      },
    );
    b.serve(150);
    await boundary(b);
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(maxSummaryBytes(50));
    expect(readSummary(text, 50).strata).toHaveLength(50);
    expect(await released.announce()).toEqual([1, 'tracesPerWindow 50 and windowMillis 60000']);
    expect(warnings).toContainEqual(expect.stringContaining(recorded.renewal[0]));
  });

  it.each([
    [
      'variables',
      (variables) => bySdk(variables, { metricExporter: undefined, metricReaders: [] }),
    ],
    ['properties', byFile],
  ])('is joined through the released %s', async (_, start) => {
    const { client, url, released, boundary, warnings } = await startFleet();
    vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
    const name = 'disjoint behind a sampler';
    await released.publish(recorded.windows[name].a);
    const b = start({
      TRACES_PER_WINDOW: `${BUDGET}`,
      FLUSH_TIMEOUT_MILLIS: '50s',
      REDIS_URL: url,
      FLEET_NAME: NAME,
      FLEET_SETTLE_MILLIS: '7',
      FLEET_TIMEOUT_MILLIS: '1h',
      FLEET_DISJOINT: 'true',
    });
    const calls = [];
    const monitor = await client.monitor();
    onTestFinished(() => monitor.disconnect());
    monitor.on('monitor', (_, args) => calls.push(args.join(' ')));
    WINDOWS[name].b(b);
    await boundary(b);
    await b.sdk.shutdown();
    expect(warnings).toEqual([]);
    expect(exportsOf(b)).toEqual(recorded.windows[name].exported);
    // A window's key lives for two windows, a minute, `settleMillis` and `timeoutMillis`.
    await vi.waitFor(() => expect(calls).toContain(`PEXPIRE ${WINDOW} 3780007`), 30_000);
  });
});
