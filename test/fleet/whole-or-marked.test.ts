// Flushes, outages and tight budgets in a fleet leave no trace silently incomplete.
import { expect, it } from 'vitest';
import { quickOrLong } from '../support/form.ts';
import { describeWithRedis } from '../support/redis.ts';
import { BY_ERROR_AND_ROUTE, failed, isPartial, timedFleet, WINDOW } from './timed.ts';

const isMarked = (span) => isPartial(span) || span.attributes['sampling.truncated'] === true;
const unmarked = (traces) => traces.filter((spans) => !spans.some(isMarked));

/** Two services that complete traces. The front calls the back, where one request in 20 fails. */
async function frontAndBack(budget, windowMillis, fleetOptions?) {
  const timed = await timedFleet({ ...BY_ERROR_AND_ROUTE, ...budget, windowMillis });
  const [front, back] = ['front', 'back'].map((name) => timed.join(name, {}, fleetOptions));
  const serve = (count, millis) =>
    timed.spread(count, 0, millis, (i) => ({
      member: front,
      route: `/front/${i % 2}`,
      calls: [{ member: back, route: `/back/${i % 3}`, failed: i % 20 === 19 }],
    }));
  return { ...timed, members: { front, back }, serve };
}

describeWithRedis('a fleet that completes traces', () => {
  const FLUSHES = [
    ['front', [0.5], { tracesPerWindow: 100 }],
    ['back', [0.5], { tracesPerWindow: 100 }],
    ['back', [0.2, 0.4, 0.6, 0.8], { tracesPerWindow: 100 }],
    ['front', [0.2, 0.4, 0.6, 0.8], { tracesPerWindow: 100 }],
  ];

  it.each(quickOrLong(FLUSHES.slice(0, 3), FLUSHES))(
    'stores them whole and on time when the %s flushes at %j of a window, under %o',
    async (who, moments, budget) => {
      const { fleet, members, serve, traces } = await frontAndBack(budget, WINDOW);
      serve(600, 0.95 * WINDOW);
      for (const moment of moments)
        fleet.at(moment * WINDOW, () => void members[who].processor.forceFlush());
      // The verdict comes two seconds after the window's end.
      await fleet.runUntil(WINDOW + 4000);
      const onTime = traces().stored.flat().length;
      await fleet.runUntil(4 * WINDOW);
      const { stored, incomplete } = traces();
      expect(stored.length).toBeGreaterThan(40);
      expect
        .soft(incomplete.length, `of ${stored.length}; ${unmarked(incomplete).length} unmarked`)
        .toBe(0);
      expect.soft(stored.flat().length - onTime, 'late spans').toBe(0);
    },
  );

  it('marks what a flush stores under a budget in spans, which cannot pay for the callers', async () => {
    const { fleet, members, serve, traces } = await frontAndBack({ spansPerWindow: 200 }, WINDOW);
    serve(600, 0.95 * WINDOW);
    fleet.at(0.5 * WINDOW, () => void members.back.processor.forceFlush());
    await fleet.runUntil(4 * WINDOW);
    const { stored, incomplete } = traces();
    expect(unmarked(incomplete)).toEqual([]);
    expect(unmarked(stored).length).toBeGreaterThan(20);
  });

  const OUTAGES = [
    [['front', 'back'], 20, 35],
    [['back'], 20, 35],
    [['front'], 20, 35],
    [['front', 'back'], 44, 59],
  ];

  it.each(quickOrLong(OUTAGES.slice(0, 2), OUTAGES))(
    'stores them whole or marked when %j cannot reach Redis from second %i to %i',
    async (names, from, to) => {
      const { fleet, members, serve, traces } = await frontAndBack(
        { tracesPerWindow: 400 },
        60_000,
        { completeTraces: true },
      );
      serve(1200, 59_000);
      for (const name of names) {
        fleet.at(from * 1000, () => (members[name].cutOff = true));
        fleet.at(to * 1000, () => (members[name].cutOff = false));
      }
      await fleet.runUntil(70_000);
      const { stored, incomplete } = traces();
      const failures = (all) => all.filter((spans) => spans.some(failed)).length;
      const broken = unmarked(incomplete);
      expect(failures(stored)).toBe(60);
      expect(broken.length, `of ${stored.length}, with ${failures(broken)} failures`).toBe(0);
      // The outage took a quarter of the window, so most traces have no reason for a mark.
      expect(unmarked(stored).length).toBeGreaterThan(stored.length / 2);
    },
  );
});

describeWithRedis('a fleet under a tight budget', () => {
  async function replicas(budget) {
    const timed = await timedFleet({ ...BY_ERROR_AND_ROUTE, ...budget });
    return { ...timed, members: [timed.join('shop', {}, {}), timed.join('shop', {}, {})] };
  }

  it.each([{ spansPerWindow: 350 }, { bytesPerWindow: 80_000 }])(
    'keeps the 3 failures a window among 40 routes, under %o',
    async (budget) => {
      const { fleet, members, spread, traces } = await replicas(budget);
      spread(800, 0, 2 * WINDOW, (i) => ({
        member: members[Math.floor(i / 40) % 2],
        route: `/${i % 40}`,
        queries: 9,
        failed: [101, 202, 333].includes(i % 400),
      }));
      await fleet.runUntil(2.5 * WINDOW);
      expect(traces().stored.flat().filter(failed).length).toBe(6);
    },
  );
});
