import { seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';
import { CONTENDERS, fixedRatio, oursAuto, oursByRoute } from '../bench/accuracy/contenders.ts';
import { errorRate, p99, routeCounts } from '../bench/accuracy/estimates.ts';
import { cappedVolume, fairOdds, firstCome, learnedRates } from '../bench/accuracy/models.ts';
import { trafficWithNeedles } from '../bench/accuracy/needles.ts';
import { scorer } from '../bench/accuracy/score.ts';
import { byPeriod, makeRequests, MINUTE, type Stored } from '../bench/accuracy/traffic.ts';
import { firstOrAll, quickOrLong } from './support/form.ts';
import { frequencyZ, meanZ, sum, Z_LIMIT } from './support/statistics.ts';

const trace = (shape: Partial<Stored> = {}) => ({
  atMillis: 0,
  route: '/a',
  failed: false,
  latencyMillis: 1,
  traceId: '',
  count: 1,
  ...shape,
});

/** Evenly spaced requests, so many in each minute. */
const traffic = (perMinute: number[], random = seededRandom(1)) =>
  makeRequests(
    perMinute.flatMap((count, minute) =>
      Array.from({ length: count }, (_, i) => Math.floor((minute + i / count) * MINUTE)),
    ),
    random,
  );
const sizes = (stored: Stored[]) => byPeriod(stored).map(({ length }) => length);
const total = (stored: Stored[]) => sum(stored.map(({ count }) => count));

describe('estimators', () => {
  it('weigh each trace by its count', () => {
    const traces = [
      trace({ count: 97 }),
      trace({ count: 2, route: '/b', failed: true, latencyMillis: 50 }),
      trace({ count: 1, route: '/b', latencyMillis: 900 }),
    ];
    expect(Object.fromEntries(routeCounts(traces))).toEqual({ '/a': 97, '/b': 3 });
    expect(errorRate(traces)).toBe(0.02);
    expect(p99(traces)).toBe(50);
  });

  it.each([1, 0.1, 7 / 3])('give the nearest-rank p99 when all count %d', (count) => {
    const traces = Array.from({ length: 1000 }, (_, i) => trace({ latencyMillis: i + 1, count }));
    expect(p99(traces)).toBe(990);
  });
});

describe('scores', () => {
  const requests = [
    trace(),
    trace(),
    trace({ failed: true }),
    trace({ route: '/b', failed: true, latencyMillis: 10 }),
    trace({ atMillis: MINUTE }),
  ];

  it('match a sample worked out by hand', () => {
    const stored = [trace({ count: 3, latencyMillis: 2 }), trace({ failed: true })];
    expect(scorer(requests, 4)(stored)).toEqual({
      storedPerMinute: 1,
      worstMinute: 0.5,
      routesCovered: 1 / 3,
      failingRoutesCovered: 1 / 2,
      // 4 for 3, then 0 for 1 twice.
      routeCountError: expect.closeTo((1 / 3 + 1 + 1) / 3),
      // 1 / 4 for 2 / 5.
      errorRateError: expect.closeTo(0.375),
      wholeRunErrorRateError: expect.closeTo(0.375),
      // 2 for 10.
      p99Error: 0.8,
      wholeRunP99Error: 0.8,
      slowKept: NaN,
      typeErrorsKept: NaN,
      unavailableKept: NaN,
    });
  });

  it('count needles once each, whatever they stand for', () => {
    const needles = ['slow', '503', '503', 'TypeError'].map((needle) =>
      trace({ needle, count: 9 }),
    );
    const score = scorer(needles, 4)(needles.slice(0, 2));
    expect(score).toMatchObject({ slowKept: 1, unavailableKept: 0.5, typeErrorsKept: 0 });
  });

  it('do not count a stored success as covering a failing route', () => {
    const score = scorer(requests, 4)([trace(), trace({ route: '/b' })]);
    expect(score).toMatchObject({ routesCovered: 2 / 3, failingRoutesCovered: 0 });
  });
});

describe('rival models', () => {
  it('the limiter keeps the first of each minute and scales them to its total', () => {
    const requests = traffic([3, 0, 40]);
    const stored = firstCome(requests, 5);
    expect(stored.map(({ traceId }) => traceId)).toEqual(
      requests.slice(0, 8).map((r) => r.traceId),
    );
    expect(stored.map(({ count }) => count)).toEqual([1, 1, 1, 8, 8, 8, 8, 8]);
    expect(cappedVolume(requests, 5)).toBe(8);
  });

  it('learned rates pass on what quiet keys leave, and keep all of a new key', () => {
    const odds = fairOdds(new Map(Object.entries({ a: 100, b: 2, c: 20 })), 12);
    expect(['a', 'b', 'c', 'new'].map(odds)).toEqual([0.05, 1, 0.25, 1]);
  });

  it('learned rates store the set volume, lag a spike by a minute and count without bias', () => {
    const random = seededRandom(2);
    const requests = traffic([200, 200, 2000, 2000], random);
    const runs = Array.from({ length: quickOrLong(50, 200) }, () =>
      learnedRates(requests, () => 'one key', 130, random),
    );
    // A goal of 10 a minute gives 10 + 10 + 100 + 10.
    [10, 10, 100, 10].forEach((expected, minute) => {
      const stored = runs.map((run) => sizes(run)[minute] ?? 0);
      expect(meanZ(stored, expected)).toBeLessThan(Z_LIMIT);
    });
    expect(meanZ(runs.map(total), 4400)).toBeLessThan(Z_LIMIT);
    const biased = runs.map((run) => 1.1 * total(run));
    expect(meanZ(biased, 4400)).toBeGreaterThan(Z_LIMIT);
  });
});

describe('contenders', () => {
  it.each(firstOrAll(3, CONTENDERS))(
    '$name stores the common volume and counts without bias',
    async (each) => {
      const random = seededRandom(3);
      const runs: Stored[][] = [];
      for (let run = 0; run < quickOrLong(8, 30); run++) {
        runs.push(await each.sample(traffic([40, 200, 600], random), 100, random));
      }
      const volumes = runs.map(({ length }) => length);
      expect(meanZ(volumes, 40 + 100 + 100)).toBeLessThan(Z_LIMIT);
      expect(meanZ(runs.map(total), 840)).toBeLessThan(Z_LIMIT);
    },
  );

  it('read back from the SDK what was sent into it', async () => {
    const requests = traffic([500, 0, 500]);
    expect(requests.some(({ failed }) => failed)).toBe(true);
    expect(await fixedRatio.sample(requests, 500, seededRandom(4))).toEqual(
      requests.map(({ atMillis, route, failed, latencyMillis }) => ({
        atMillis,
        route,
        failed,
        latencyMillis: expect.closeTo(latencyMillis, 4),
        count: 1,
      })),
    );
  });

  it("see the processor's windows as their minutes", async () => {
    const stored = await oursByRoute.sample(traffic([30, 900, 0, 150]), 100, seededRandom(5));
    expect(sizes(stored)).toEqual([30, 100, 0, 100]);
  });
});

describe('needles', () => {
  it('are planted in every minute, among the requests that would drown them', () => {
    for (const minute of byPeriod(trafficWithNeedles(2, {}, seededRandom(6)))) {
      const count = (matches) => minute.filter(matches).length;
      const needles = minute.flatMap(({ needle }) => needle ?? []).sort();
      expect([minute.length, needles]).toEqual([3305, ['503', '503', '503', 'TypeError', 'slow']]);
      expect(count(({ errorType }) => errorType === 'TimeoutError')).toBe(300);
      const handled = count(({ inner }) => inner?.[0].attributes['error.type'] === '404');
      expect(
        frequencyZ(
          handled,
          count(({ route }) => route === '/route-2'),
          0.5,
        ),
      ).toBeLessThan(Z_LIMIT);
    }
  });

  it.each(firstOrAll(1, [40, 150]))(
    'are kept by auto among %d routes, with exact totals',
    async (routes) => {
      const random = seededRandom(7);
      const requests = trafficWithNeedles(quickOrLong(1, 100), { routes }, random);
      const stored = await oursAuto.sample(requests, 100, random);
      const score = scorer(requests, 100)(stored);
      expect(Math.min(score.slowKept, score.typeErrorsKept)).toBeGreaterThanOrEqual(0.99);
      expect(score.unavailableKept).toBeGreaterThanOrEqual(0.95);
      expect(total(stored)).toBeCloseTo(requests.length, 4);
      expect(score.routesCovered).toBeGreaterThanOrEqual(routes === 40 ? 1 : 0.45);
      if (routes === 40) expect(score.routeCountError).toBeLessThan(0.001);
    },
  );
});
