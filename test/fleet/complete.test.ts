import { weightByError } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { runShop } from '../../bench/fleet/completeness.ts';
import { storedTraces } from '../../bench/fleet/traffic.ts';
import { firstOrAll, quickOrLong } from '../support/form.ts';
import { describeWithRedis } from '../support/redis.ts';
import { countOf, otField, totalCount } from '../support/service.ts';
import { BY_ERROR_AND_ROUTE, failed, isPartial, timedFleet, WINDOW } from './timed.ts';

describeWithRedis('a fleet that completes traces', () => {
  it.each(
    firstOrAll(1, [
      ['strata', BY_ERROR_AND_ROUTE],
      ['no policy', {}],
      ['weights', { weight: weightByError(10) }],
    ]),
  )('stores them whole under %s, within the cap', async (mode, options) => {
    const windows = quickOrLong(2, 6);
    const { fleet, warnings } = await timedFleet();
    const { spansMade } = await runShop(fleet, {
      windows,
      requestsPerWindow: 600,
      fleet: { completeTraces: true },
      options: { ...options, windowMillis: WINDOW },
    });
    const { stored, incomplete } = storedTraces(fleet.members, spansMade);
    expect(incomplete.length).toBe(0);
    expect(stored.flat().some(isPartial)).toBe(false);
    expect(stored.length).toBeGreaterThan((400 / 6) * windows);
    expect(warnings).toEqual([]);
    const entries = fleet.members[0].spans.filter(({ parentSpanContext }) => !parentSpanContext);
    if (mode === 'strata') expect(totalCount(entries)).toBeCloseTo(600 * windows, 6);
  });

  it('stores few whole without the option', async () => {
    const { fleet } = await timedFleet();
    const options = { ...BY_ERROR_AND_ROUTE, windowMillis: WINDOW };
    const shop = { windows: 2, requestsPerWindow: 600, fleet: {}, options };
    const { stored, incomplete } = storedTraces(
      fleet.members,
      (await runShop(fleet, shop)).spansMade,
    );
    expect(incomplete.length).toBeGreaterThan(stored.length / 2);
  });

  it.each([
    ['at once', {}, {}],
    ['after its caller has ended', {}, { startMillis: 1000 }],
    ['long after holdMillis', {}, { millis: 7000 }],
    ['three windows later', {}, { millis: 3 * WINDOW }],
    ['while its caller goes on for windows', { millis: 3 * WINDOW }, {}],
  ])('stores the caller of a backend that fails %s', async (_, caller, callee) => {
    const { fleet, join, spread, traces } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 30,
    });
    const [front, back] = [join('front'), join('back')];
    const requests = quickOrLong(400, 1000);
    spread(requests, 0, 2 * WINDOW, (i) => ({
      member: front,
      route: '/front',
      ...caller,
      calls: [{ member: back, route: '/back', failed: (i + 1) % (requests / 8) === 0, ...callee }],
    }));
    await fleet.runUntil(7 * WINDOW);
    const { stored, incomplete } = traces();
    expect(incomplete.length).toBe(0);
    expect(stored.filter((spans) => spans.some(failed))).toHaveLength(8);
    expect(totalCount(front.spans)).toBeCloseTo(requests, 6);
  });

  it('gives context a count of 0, and all spans of a trace one threshold', async () => {
    const { fleet, join, spread, traces } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 12,
      weightAttributes: ['honeycomb'],
    });
    const [front, back] = [join('front'), join('back')];
    spread(300, 0, WINDOW / 2, (i) => ({
      member: front,
      route: '/front',
      calls: [{ member: back, route: `/back/${i % 10 === 0}`, failed: i === 7 }],
    }));
    await fleet.runUntil(2 * WINDOW);
    const { stored } = traces();
    expect(stored.length).toBeLessThanOrEqual(12);
    for (const [caller, callee] of stored)
      expect(otField(caller, 'th')).toBe(otField(callee, 'th'));
    const [caller, callee] = stored.find((spans) => spans.some(failed));
    expect([countOf(caller), countOf(callee), otField(caller, 'th')]).toEqual([0, 1, '0']);
    expect(caller.attributes.SampleRate).toBe(1);
  });

  it('completes them with a consumer that first runs after the verdict', async () => {
    const { fleet, join, spread, traces } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 10,
    });
    const [producer, consumer] = [join('producer'), join('consumer')];
    spread(400, 0, WINDOW / 2, (i) => ({
      member: producer,
      route: `/${i % 50 === 0}`,
      calls: [{ member: consumer, route: '/job', startMillis: 3 * WINDOW }],
    }));
    await fleet.runUntil(5 * WINDOW);
    const { stored, incomplete } = traces();
    const produced = stored.filter((spans) => spans.some((span) => !span.parentSpanContext));
    expect(produced.map((spans) => spans.length)).toEqual(Array(10).fill(2));
    // The consumer's own winners come too late for the producer.
    expect(incomplete.length).toBeGreaterThan(0);
    expect(stored.flat().filter(isPartial)).toEqual(incomplete.flat());
  });

  it('marks a consumer that fails a minute after its producer was let go', async () => {
    const { fleet, join, spread, traces } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 10,
    });
    const [producer, consumer] = [join('producer'), join('consumer')];
    spread(400, 0, WINDOW, (i) => ({
      member: producer,
      route: '/',
      calls: [{ member: consumer, route: '/job', startMillis: 60_000, failed: i % 100 === 99 }],
    }));
    await fleet.runUntil(9 * WINDOW);
    const failures = traces().incomplete.flat().filter(failed);
    expect(failures.length).toBeGreaterThan(1);
    expect(failures.every(isPartial)).toBe(true);
  });

  it.each([
    ['flushes', (front, back) => back.processor.forceFlush()],
    ['shuts down', (front, back) => back.processor.shutdown()],
    [
      'shuts down with its caller',
      (...both) => Promise.all(both.map(({ processor }) => processor.shutdown())),
    ],
  ])('completes the winners of a member that %s', async (_, end) => {
    const { fleet, join, spread, traces } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 40,
    });
    const [front, back] = [join('front'), join('back')];
    spread(400, 0, WINDOW / 2, (i) => ({
      member: front,
      route: '/front',
      calls: [{ member: back, route: '/back', failed: i % 100 === 0 }],
    }));
    await fleet.runUntil(0.8 * WINDOW);
    await fleet.runThrough(end(front, back));
    await fleet.runUntil(2 * WINDOW);
    const { stored, incomplete } = traces();
    expect(stored.length).toBeLessThanOrEqual(40);
    expect(stored.filter((spans) => spans.some(failed)).map((spans) => spans.length)).toEqual([
      2, 2, 2, 2,
    ]);
    expect(incomplete.flat().every(isPartial)).toBe(true);
  });
});
