// Traffic that is hard on the budget, the fleet or the marks, each with its right result.
import { expect, it, vi } from 'vitest';
import { quickOrLong } from '../support/form.ts';
import { describeWithRedis } from '../support/redis.ts';
import { seededIds } from '../support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../support/statistics.ts';
import { biasesOf } from './bias.ts';
import { useClockedRedis } from './clocked-redis.ts';
import { hasWon, isMarked, isStored, rootOf, spansOf, type Ledger } from './ledger.ts';
import { MINUTE, playKept, scene, spread, totalOf } from './scenes.ts';
import { play } from './stage.ts';
import { Dice } from './world.ts';

vi.setConfig({ testTimeout: 600_000 });

const redis = useClockedRedis();
const storedOf = (requests: Ledger['requests']) => requests.map(rootOf).filter(isStored);

it.each([
  ['', {}],
  [', with memory for 1,000 spans', { maxBufferedSpans: 1000 }],
])('a load test sends one traceparent on 2,000 requests%s', async (_, options) => {
  const script = scene(1, { options }, (stage) => {
    const replica = stage.join('shop');
    const traceId = seededIds(stage.nextSeed()).generateTraceId();
    spread(stage, 2000, [0, 50_000], () => ({ replica, route: '/load', traceId }));
    spread(stage, 600, [0, 55_000], (i) => ({ replica, route: `/${i % 3}` }));
  });
  const { requests } = await playKept(script);
  const load = requests.filter(({ route }) => route === '/load');
  const others = requests.filter(({ route }) => route !== '/load');
  expect.soft(storedOf(load).length).toBeLessThanOrEqual(200);
  // By the square root of their traffic, the other three routes are due 49 places.
  expect.soft(storedOf(others).length).toBeGreaterThanOrEqual(40);
  expect.soft(totalOf(others)).toBeCloseTo(600, 6);
  expect(await biasesOf((seed) => play(script, seed), quickOrLong(4, 16))).toEqual([]);
});

it('15,000 open requests each log two quiet lines, and no line names a span that is not stored', async () => {
  const script = scene(1, { logs: true }, (stage) => {
    const replica = stage.join('shop');
    spread(stage, 15_000, [0, 10_000], () => ({ replica, route: '/', millis: 20_000 }));
  });
  const { lines, spans } = await play(script, 1);
  expect(lines.filter(({ spanId }) => !isStored(spans.get(spanId))).length).toBe(0);
  expect(lines.length).toBeGreaterThan(50);
});

it('a request is marked if exactly maxSpansPerTrace spans have ended at the close, and one is open', async () => {
  const script = scene(1, { options: { maxSpansPerTrace: 8 } }, (stage) => {
    const children = [...Array(7).fill([0, 5]), [0, MINUTE + 5000]];
    stage.request(1000, { replica: stage.join('shop'), route: '/', children });
  });
  const spans = spansOf((await playKept(script)).requests);
  expect(spans.filter(isStored)).toHaveLength(8);
  expect(spans.some(isMarked)).toBe(true);
});

it.each([{}, { spansPerWindow: 200 }])(
  'a wrapping processor that skips onEnd for middleware spans changes nothing, with %j',
  async (costs) => {
    const outcome = async (filtersMiddleware: boolean) => {
      const budget = { tracesPerWindow: 100, ...costs };
      const script = scene(1, { budget, filtersMiddleware }, (stage) => {
        const replica = stage.join('shop');
        spread(stage, 600, [0, 55_000], (i) => ({
          replica,
          route: `/${i % 3}`,
          children: [[0, 5]],
        }));
      });
      const { requests } = await playKept({ ...script, until: MINUTE + 1000 });
      const marked = requests.filter(({ spans }) => spans.some(isMarked)).length;
      return { stored: storedOf(requests).length, total: Math.round(totalOf(requests)), marked };
    };
    const unfiltered = await outcome(false);
    expect(unfiltered).toMatchObject({ total: 600, marked: 0 });
    expect(await outcome(true)).toEqual(unfiltered);
  },
);

describeWithRedis('in a fleet', () => {
  it('a backend with 5 routes is counted right behind a frontend with 80, under a budget in spans', async () => {
    const budget = { tracesPerWindow: 100, spansPerWindow: 350 };
    const fleet = { completeTraces: true, settleMillis: 200 };
    const script = scene(0, { budget, fleet, windowMillis: 1500 }, (stage) => {
      const [front, back, dice] = [stage.join('front'), stage.join('back'), new Dice(1)];
      const visit = (replica, route: string) => ({
        replica,
        route,
        millis: Math.ceil(-10 * Math.log(dice.random())) * (dice.chance(0.03) ? 10 : 1),
        children: [[0, 1]],
      });
      spread(stage, 320, [0, 700], () => ({
        ...visit(front, `/front/${dice.between(0, 79)}`),
        calls: [0, 0, 0].map((start) => [start, visit(back, `/back/${dice.between(0, 4)}`)]),
      }));
    });
    script.until = 2000;
    await playKept(script, redis());

    // One trial may be off by half, so only the long form can show a bias of 20%.
    const [seeds, ratios] = [new Dice(2), []];
    while (ratios.length < quickOrLong(10, 300)) {
      const ledger = await play(script, seeds.between(0, 2 ** 31), redis());
      const requests = ledger.requestsOf([ledger.processes[1]]);
      ratios.push(totalOf(requests) / requests.length);
    }
    expect(meanZ(ratios, 1), `at ${sum(ratios) / ratios.length}`).toBeLessThan(Z_LIMIT);
  });

  it('three healthy members keep their share beside one with half the traffic that restarts every 5 s', async () => {
    const script = scene(3, { fleet: {} }, (stage) => {
      const healthy = [1, 2, 3].map(() => stage.join('shop'));
      const crashing = stage.join('shop');
      for (let at = 4900; at < 3 * MINUTE; at += 5000) stage.replace(at, crashing, 'restart');
      spread(stage, 3600, [0, 3 * MINUTE], (i) => ({
        replica: i % 2 ? crashing : healthy[(i / 2) % 3],
        route: `/${i % 5}`,
        error: i % 200 === 100 ? 'TypeError' : undefined,
      }));
    });
    const ledger = await playKept(script, redis());
    const healthy = ledger.requestsOf(ledger.processes.slice(0, 3));
    const crashing = ledger.requestsOf(ledger.processes.slice(3));
    // They have half of the traffic, and so are due 50 places a minute.
    const minutes = Map.groupBy(storedOf(healthy), ({ end }) => ledger.windowOf(end));
    for (const minute of [0, 1, 2])
      expect.soft(minutes.get(minute)?.length ?? 0, `minute ${minute}`).toBeGreaterThanOrEqual(35);
    expect.soft(healthy.filter((request) => request.error && hasWon(request)).length).toBe(18);
    // A sum that rests on 100 traces is off by about 10%.
    for (const requests of [healthy, crashing])
      expect.soft(Math.abs(totalOf(requests) / requests.length - 1)).toBeLessThan(0.25);
    for (const trials of quickOrLong([], [12]))
      expect(await biasesOf((seed) => play(script, seed, redis()), trials)).toEqual([]);
  });

  it('four healthy members keep their share beside four that restart every 5 s', async () => {
    const script = scene(2, { fleet: {} }, (stage) => {
      const replicas = Array.from({ length: 8 }, () => stage.join('shop'));
      for (let i = 0; i < 4 * 24; i++)
        stage.replace(1250 * i + 1000, replicas[4 + (i % 4)], 'restart');
      spread(stage, 2400, [0, 2 * MINUTE], (i) => ({
        replica: replicas[i % 8],
        route: `/${i % 5}`,
      }));
    });
    const ledger = await playKept(script, redis());
    const healthy = storedOf(ledger.requestsOf(ledger.processes.slice(0, 4)));
    // In the first minute nothing shows yet that those who leave are replaced.
    expect(healthy.filter(({ end }) => ledger.windowOf(end) === 1).length).toBeGreaterThan(35);
  });

  it('eight members do not each store 100 requests of a load test with one traceparent', async () => {
    const script = scene(1, { fleet: {} }, (stage) => {
      const replicas = Array.from({ length: 8 }, () => stage.join('shop'));
      const traceId = '4bf92f3577b34da6a3fffffffffffff0';
      spread(stage, 2000, [0, 50_000], (i) => ({ replica: replicas[i % 8], route: '/', traceId }));
    });
    expect(storedOf((await playKept(script, redis())).requests).length).toBeLessThan(450);
  });

  it('four members cover as many of 2,000 Zipf routes in 20 windows as one process', async () => {
    const covered = async (members: number) => {
      const fleet = members > 1 ? { settleMillis: 500 } : undefined;
      const script = scene(1, { fleet, windowMillis: 3000 }, (stage) => {
        const replicas = Array.from({ length: members }, () => stage.join('shop'));
        const dice = new Dice(1);
        spread(stage, 20 * quickOrLong(1000, 3000), [0, MINUTE], (i) => ({
          replica: replicas[i % members],
          route: `/${dice.zipf(2000)}/:id`,
        }));
      });
      const { requests } = await play(script, 1, redis());
      const routes = [...new Set(requests.filter(hasWon).map(({ route }) => route))];
      return {
        all: routes.length,
        rare: sum(routes.map((route) => Number(parseInt(route.slice(1)) >= 1000))),
      };
    };
    const [alone, together] = [await covered(1), await covered(4)];
    // The 2,000 places of a uniform sample would reach about 170 of the rarer 1,000 routes.
    expect.soft(alone.rare).toBeGreaterThan(130);
    expect.soft(together.rare).toBeGreaterThan(0.8 * alone.rare);
    expect.soft(together.all).toBeGreaterThan(0.9 * alone.all);
  });
});

describeWithRedis('a member that shuts down', () => {
  it('has the trace of a call marked that ends while it waits for the fleet', async () => {
    const script = scene(1, { strata: 'route', fleet: { completeTraces: true } }, (stage) => {
      const [front, back] = [stage.join('front'), stage.join('back')];
      stage.request(9000, { replica: back, route: '/other' });
      for (let millis = 100; millis <= 400; millis += 50) {
        const call = { replica: back, route: '/back', millis };
        stage.request(9900, { replica: front, route: '/front', millis, calls: [[0, call]] });
      }
      stage.replace(10_000, back, 'restart');
    });
    const { requests } = await playKept(script, redis());
    const callers = requests.filter(({ route }) => route === '/front').map(rootOf);
    expect(callers.map(isMarked)).toEqual(Array(7).fill(true));
  });
});
