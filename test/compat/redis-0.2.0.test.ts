// A fleet in which one member runs release 0.2.0 and the other today's code must do what two
// members of the decider's release do.
import * as traces from 'otel-reservoir';
import * as redis from 'otel-reservoir/redis';
import { expect, it } from 'vitest';
import { TimedFleet } from '../../bench/fleet/timed-fleet.ts';
import { Traffic } from '../../bench/fleet/traffic.ts';
import { captureDiag } from '../support/diag.ts';
import { quickOrLong } from '../support/form.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { traceIdOf } from '../support/service.ts';
import { EXCHANGES, WINDOW } from './release-0.2.0/exchanges.ts';
import { loadRelease } from './release-0.2.0/release.ts';
import { stampsOf } from './results/transcript.ts';

const RELEASES = { released: await loadRelease(), today: { ...traces, ...redis } };
const MIXED = [
  ['today', 'released'],
  ['released', 'today'],
];

/** Returns what each member exported, and what it knew of the fleet in the first window. */
async function run(client, exchange, releases: string[], decider: number) {
  await client.flushall();
  const fleet = new TimedFleet(client);
  const reports = [[], []];
  const [a, b] = releases.map((name, index) =>
    fleet.join(
      'shop',
      // The member that asks for the verdict first has to make it.
      { ...exchange.fleet, settleMillis: index === decider ? 500 : 600 },
      {
        ...exchange.budget,
        ...exchange.options?.(RELEASES[name]),
        windowMillis: WINDOW,
        onWindow: (report) => reports[index].push(report.fleet),
      },
      RELEASES[name],
    ),
  );
  try {
    const traffic = new Traffic(fleet);
    for (let i = 0; i < 100; i++) traffic.request(100 + 20 * i, exchange.request(a, b, i));
    await fleet.runUntil(0.8 * WINDOW);
    if (exchange.event) await fleet.runThrough(exchange.event(a, b));
    await fleet.runUntil((exchange.windows ?? 2) * WINDOW);
  } finally {
    await fleet.close();
  }
  return [a, b].map(({ spans }, index) => ({
    fleet: reports[index][0],
    spans: spans.map((span) => `${traceIdOf(span)} ${span.name} ${stampsOf(span)}`).sort(),
  }));
}

describeWithRedis('a fleet with a member of release 0.2.0', () => {
  it.each(Object.entries(EXCHANGES))('exports the same with %s', async (_, exchange) => {
    const { client } = await startRedis();
    // The order of the summaries breaks ties between strata. A small hash keeps them as they came.
    await client.config('SET', 'hash-max-ziplist-value', 1_000_000);
    const warnings = captureDiag();
    // In the quick form A always decides, which still has each release decide for the other.
    for (const decider of quickOrLong([0], [0, 1])) {
      for (const mixed of MIXED) {
        const alike = [mixed[decider], mixed[decider]];
        const expected = await run(client, exchange, alike, decider);
        for (const { spans } of expected) expect(spans).not.toEqual([]);
        expect(await run(client, exchange, mixed, decider), mixed.join()).toEqual(expected);
      }
    }
    expect(warnings.filter((text) => text.includes('fleet'))).toEqual([]);
  });
});
