import { weightByError } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { expect, it } from 'vitest';
import { firstOrAll, quickOrLong } from '../support/form.ts';
import { describeWithRedis } from '../support/redis.ts';
import { countFromThreshold, countOf, otField } from '../support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../support/statistics.ts';
import { BY_ERROR_AND_ROUTE, timedFleet } from './timed.ts';

const [WINDOWS, WINDOW, REQUESTS] = [quickOrLong(40, 250), 4000, 40];
const FLEET = { completeTraces: true, holdMillis: 1600, settleMillis: 500 };

const fromThreshold = (span) => (otField(span, 'th') === undefined ? 0 : countFromThreshold(span));
const fromWeight = (span) => span.attributes.SampleRate ?? 0;

describeWithRedis('a fleet that completes traces is unbiased', () => {
  it.each(
    firstOrAll(1, [
      ['under weights', { weight: weightByError(8) }],
      ['under strata', BY_ERROR_AND_ROUTE],
      ['under a budget in spans', { ...BY_ERROR_AND_ROUTE, spansPerWindow: 45 }],
    ]),
  )('%s', async (_, options) => {
    const common = {
      ...options,
      windowMillis: WINDOW,
      tracesPerWindow: 16,
      weightAttributes: ['honeycomb'],
    };
    const { fleet, join, spread } = await timedFleet(common);
    const [front, back, job] = ['front', 'back', 'job'].map((name) => join(name, {}, FLEET));
    const random = seededRandom(1);
    // A tenth of the backends fail, and a tenth of the jobs. A job may come too late for its callers.
    spread(WINDOWS * REQUESTS, 0, WINDOWS * WINDOW, (i) => {
      const attributes = { window: Math.floor(i / REQUESTS), digit: i % 10 };
      const calls = [
        {
          member: back,
          route: '/back',
          failed: i % 10 === 0,
          millis: 3000 * random() ** 4,
          attributes,
        },
        {
          member: job,
          route: '/job',
          failed: i % 10 === 1,
          startMillis: 5000 * random(),
          attributes,
        },
      ];
      return { member: front, route: '/front', attributes, calls };
    });
    await fleet.runUntil((WINDOWS + 5) * WINDOW);

    const estimates = (spans, count) => {
      const byWindow = Object.groupBy(spans, ({ attributes }) => attributes.window);
      return Array.from({ length: WINDOWS }, (_, i) => sum((byWindow[i] ?? []).map(count)));
    };
    const withDigit = ({ spans }, digit) =>
      spans.filter(({ attributes }) => attributes.digit === digit);
    for (const count of [countOf, fromThreshold, fromWeight]) {
      for (const member of [front, back, job]) {
        expect(meanZ(estimates(member.spans, count), REQUESTS)).toBeLessThan(Z_LIMIT);
        for (const digit of [0, 1])
          expect(meanZ(estimates(withDigit(member, digit), count), REQUESTS / 10)).toBeLessThan(
            Z_LIMIT,
          );
      }
    }
    // Counting context as 1 is a bias that this test can see.
    const naive = estimates(withDigit(front, 0), (span) => countOf(span) || 1);
    expect(meanZ(naive, REQUESTS / 10)).toBeGreaterThan(Z_LIMIT);
  });

  // The two cases below bias `th` in opposite directions, and so can cancel in the sums above.
  async function producersOfFailures(from: number, delayMillis: number) {
    const { fleet, join, spread } = await timedFleet({
      ...BY_ERROR_AND_ROUTE,
      tracesPerWindow: 50,
    });
    const [producer, consumer] = [join('producer'), join('consumer')];
    spread(200, from, from + 200, (i) => {
      const fails = i % 10 === 0;
      const calls = fails
        ? [{ member: consumer, route: '/job', failed: true, startMillis: delayMillis }]
        : [];
      return { member: producer, route: '/', attributes: { fails }, calls };
    });
    await fleet.runUntil(30_000);
    return producer.spans.filter(({ attributes }) => attributes.fails);
  }

  it("when a later window's winner saves a part, which then has no th", async () => {
    const spans = await producersOfFailures(9500, 600);
    expect(spans).toHaveLength(20);
    expect(spans.map((span) => otField(span, 'th') !== undefined)).toEqual(
      spans.map((span) => countOf(span) > 0),
    );
  });

  it('when a winner comes too late to save every part, so that it raises no th', async () => {
    const spans = await producersOfFailures(0, 7000);
    expect(spans.filter(countOf).length).toBeGreaterThan(0);
    for (const span of spans) expect(otField(span, 'th')).not.toBe('0');
  });
});
