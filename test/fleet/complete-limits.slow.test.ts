import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { expect, it } from 'vitest';
import { describeWithRedis } from '../support/redis.ts';
import { countOf, totalCount, traceIdOf, traceIds } from '../support/service.ts';
import { sum } from '../support/statistics.ts';
import { BY_ERROR_AND_ROUTE, COMPLETE, failed, isPartial, timedFleet, WINDOW } from './timed.ts';

/** Each backend has strata of its own, so that most of a stored trace is context. */
const callsAll =
  (front, ...backends) =>
  (i) => ({
    member: front,
    route: '/front',
    queries: 3,
    calls: backends.map((member, b) => ({
      member,
      route: `/${b}/${i % 20 === b}`,
      failed: i % 250 === 100 + b,
    })),
  });

describeWithRedis('a fleet that completes traces, at its limits', () => {
  // A trace pays in each stratum that it wins in, and here the same ones win in all three services.
  it.each([
    ['tracesPerWindow', 40, 0.5, (members) => traceIds(members.flatMap(({ spans }) => spans)).size],
    ['spansPerWindow', 240, 0.5, (members) => sum(members.map(({ spans }) => spans.length))],
    [
      'bytesPerWindow',
      100_000,
      0.5,
      (members) =>
        sum(members.map(({ spans }) => ProtobufTraceSerializer.serializeRequest(spans).length)),
    ],
  ])('pays for context within %s', async (option, budget, leastUse, measure) => {
    const { fleet, join, spread, traces } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      [option]: budget,
    });
    const members = ['front', 'a', 'b'].map((name) => join(name));
    spread(1500, 0, 3 * WINDOW, callsAll(...members));
    for (let window = 1; window <= 3; window++) {
      await fleet.runUntil((window + 0.5) * WINDOW);
      // Bytes are an estimate.
      expect(measure(members)).toBeLessThanOrEqual(
        budget * (option === 'bytesPerWindow' ? 1.05 : 1),
      );
      expect(measure(members)).toBeGreaterThanOrEqual(leastUse * budget);
      const taken = members.map(({ spans }) => spans.splice(0));
      members.forEach((member, i) => (member.all = [...(member.all ?? []), ...taken[i]]));
    }
    await fleet.runUntil(5 * WINDOW);
    for (const { spans, all } of members) spans.push(...all);
    expect(traces().incomplete.length).toBe(0);
  });

  it('gives up completeness first when memory is short, and counts that', async () => {
    const lost = [];
    const { fleet, join, spread, traces, warnings } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 10,
    });
    const front = join('front', {
      maxBufferedSpans: 100,
      onWindow: (report) => lost.push(report.lost),
    });
    const back = join('back');
    spread(2000, 0, 0.9 * WINDOW, callsAll(front, back));
    await fleet.runUntil(2 * WINDOW);
    const { incomplete } = traces();
    expect(Object.keys(lost[0])).toEqual(['hold_limit']);
    expect(warnings).toContainEqual(expect.stringContaining('Lower holdMillis'));
    expect(incomplete.length).toBeGreaterThan(0);
    expect(incomplete.flat().every(isPartial)).toBe(true);
    expect(totalCount(front.spans)).toBeCloseTo(4 * 2000, 6);
  });

  it('falls back to shares while Redis is away, and completes again after a restart', async () => {
    const { redis, fleet, join, spread, traces, warnings } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 20,
    });
    const members = [join('front'), join('back')];
    const window = async (index) => {
      for (const { spans } of members) spans.length = 0;
      spread(500, index * WINDOW, (index + 0.8) * WINDOW, callsAll(...members));
      await fleet.runUntil((index + 2) * WINDOW);
      expect(traces().stored.length).toBeLessThanOrEqual(20);
      expect(totalCount(members[0].spans)).toBeCloseTo(4 * 500, 6);
      return traces().incomplete.length;
    };
    expect(await window(0)).toBe(0);
    for (const member of members) member.cutOff = true;
    expect(await window(2)).toBeGreaterThan(0);
    expect(warnings.filter((warning) => warning.includes('may lack parts'))).toHaveLength(2);
    await redis.client.flushall();
    await redis.client.script('FLUSH');
    for (const member of members) member.cutOff = false;
    expect(await window(4)).toBe(0);
  });

  it('shares one budget with a member that does not complete traces', async () => {
    const { fleet, join, spread, warnings } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 30,
    });
    const members = [join('front'), join('a', {}, {}), join('b', {}, COMPLETE)];
    spread(1000, 0, 0.9 * WINDOW, callsAll(...members));
    await fleet.runUntil(2 * WINDOW);
    const [front, plain, completing] = members.map(({ spans }) => spans);
    expect(
      [...front.filter((span) => !span.parentSpanContext), ...plain, ...completing].filter(countOf),
    ).toHaveLength(30);
    expect(plain.every(countOf)).toBe(true);
    expect(warnings).toEqual([expect.stringContaining('COMPLETE_TRACES=true')]);
    expect(completing.filter(failed).every((span) => traceIds(front).has(traceIdOf(span)))).toBe(
      true,
    );
    expect(completing.filter(failed)).toHaveLength(4);
  });

  it('lets every key expire', async () => {
    const { redis, fleet, join, spread } = await timedFleet(BY_ERROR_AND_ROUTE);
    spread(500, 0, 1.5 * WINDOW, callsAll(join('front'), join('back')));
    await fleet.runUntil(1.5 * WINDOW);
    const keys = await redis.client.keys('*');
    expect(keys).not.toEqual([]);
    for (const key of keys) expect(await redis.client.pttl(key)).toBeGreaterThan(0);
  });
});
