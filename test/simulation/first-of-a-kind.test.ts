// Under `auto`, the first request of a kind of failure that the previous window lacked leaves at once.
import { describe, expect, it } from 'vitest';
import { hasRedisServer } from '../../bench/support/redis-server.ts';
import { describeWithRedis } from '../support/redis.ts';
import { biasesOf } from './bias.ts';
import { useClockedRedis } from './clocked-redis.ts';
import { countOf, isStored, rootOf, spansOf, type Ledger, type Setting } from './ledger.ts';
import { MINUTE, playKept, scene, spread, totalOf } from './scenes.ts';
import { play, type Replica, type Stage } from './stage.ts';

const redis = useClockedRedis();
const BREAKS = MINUTE + 20_000;

/** Timeouts occur from the start. From `BREAKS` on, requests also fail as `errorOf` says. */
function incident(
  members: number,
  setting: Partial<Setting>,
  errorOf = (_: number) => 'TypeError',
) {
  return scene(3, { fleet: members > 1 ? {} : undefined, ...setting }, (stage) => {
    const replicas = Array.from({ length: members }, () => stage.join('shop'));
    const visit = (i: number) => ({ replica: replicas[i % members], children: [[0, 5]] });
    spread(stage, 900, [0, 3 * MINUTE - 1000], (i) => ({
      ...visit(i),
      route: `/${i % 4}`,
      error: i % 25 === 0 ? 'Timeout' : undefined,
    }));
    spread(stage, 200, [BREAKS, 3 * MINUTE - 1000], (i) => ({
      ...visit(i),
      route: '/pay',
      error: errorOf(i),
    }));
  });
}

/** The requests that ended in a window, and left before its end. */
const sentEarly = (ledger: Ledger, window: number) =>
  ledger.requests.filter(({ spans: [{ end, copies }] }) =>
    [end, copies[0]?.at].every((time) => ledger.windowOf(time) === window),
  );

describe.for([
  ['alone', 1],
  ['in a fleet', 3],
] as const)('%s', ([, members]) => {
  const test = it.skipIf(members > 1 && !hasRedisServer());

  test('it leaves within 3 seconds with a count of 1 and its lines, and the totals stay exact', async () => {
    const ledger = await playKept(incident(members, { logs: true }), redis());
    const broken = ledger.requests.filter(({ route }) => route === '/pay');
    const root = rootOf(broken[0]);
    for (const span of broken[0].spans) {
      expect(span.copies).toMatchObject([{ count: 1 }]);
      expect(span.copies[0].at - root.end).toBeLessThanOrEqual(3000);
      expect(ledger.lines.find(({ spanId }) => spanId === span.id).at - root.end).toBeLessThan(
        5000,
      );
    }
    expect(totalOf(broken)).toBeCloseTo(broken.length, 6);

    // Each member may have had a first request of its own. Known kinds wait for the window's end.
    const early = sentEarly(ledger, 1);
    expect(early.length).toBeLessThanOrEqual(members);
    expect(early.filter(({ error }) => error !== 'TypeError')).toEqual([]);
    expect(sentEarly(ledger, 2).length).toBe(0);
  });

  test('40 new kinds take at most a tenth of the budget that way', async () => {
    const script = incident(
      members,
      {},
      (i) => `Kind${String.fromCharCode(65 + (i % 8), 97 + (i % 5))}Error`,
    );
    const early = sentEarly(await playKept(script, redis()), 1);
    expect(early.length).toBeGreaterThanOrEqual(5);
    expect(early.length).toBeLessThanOrEqual(10);
    expect(await biasesOf((seed) => play(script, seed, redis()), 4)).toEqual([]);
  });

  test('the uniform default sends only at the end of a window', async () => {
    const ledger = await playKept(incident(members, { strata: 'none' }), redis());
    expect([0, 1, 2].flatMap((window) => sentEarly(ledger, window)).length).toBe(0);
    expect(ledger.requests.map(rootOf).filter(isStored).length).toBe(300);
  });
});

it('it leaves within 3 seconds although the call that it gave up on still hangs', async () => {
  const script = scene(1, {}, (stage) => {
    const visit = { replica: stage.join('shop'), route: '/pay', children: [[0, 30_000]] };
    stage.request(1000, { ...visit, error: 'Timeout' });
  });
  const root = rootOf((await playKept(script)).requests[0]);
  expect(root.copies[0].at - root.end).toBeLessThanOrEqual(3000);
});

describeWithRedis('after a deploy', () => {
  it('the new members do not spend the tenth on kinds that the fleet has had', async () => {
    const script = scene(2, { fleet: {} }, (stage) => {
      const replicas = [1, 2, 3].map(() => stage.join('shop'));
      replicas.forEach((one, i) => stage.replace(MINUTE + 5000 + 1000 * i, one, 'restart'));
      spread(stage, 1200, [0, 2 * MINUTE], (i) => ({
        replica: replicas[i % 3],
        route: '/',
        error: i % 5 ? undefined : `Old${'abcdefghijk'[i % 11]}Error`,
      }));
      stage.request(MINUTE + 30_000, { replica: replicas[0], route: '/pay', error: 'TypeError' });
    });
    const { requests } = await playKept(script, redis());
    const root = rootOf(requests.find(({ route }) => route === '/pay'));
    expect(root.copies[0].at - root.end).toBeLessThanOrEqual(3000);
  });
});

describeWithRedis('with completeTraces', () => {
  it('its caller follows, with its lines', async () => {
    const call = (stage: Stage, at: number, [front, back]: Replica[], error?: string) =>
      stage.request(at, {
        replica: front,
        route: '/front',
        millis: 100,
        children: [[0, 5]],
        calls: [[0, { replica: back, route: '/back', error }]],
      });
    const script = scene(2, { fleet: { completeTraces: true }, logs: true }, (stage) => {
      const replicas = [stage.join('front'), stage.join('back')];
      for (let at = 0; at < 2 * MINUTE - 1000; at += 100)
        call(stage, at, replicas, at === BREAKS ? 'TypeError' : undefined);
    });
    const ledger = await playKept(script, redis());
    const failed = ledger.requests.find(({ error }) => error);
    const spans = spansOf(ledger.requests.filter(({ traceId }) => traceId === failed.traceId));
    expect(countOf(rootOf(failed))).toBe(1);
    expect(spans).toHaveLength(3);
    for (const { id, copies, request } of spans) {
      expect(copies[0].at - BREAKS).toBeLessThanOrEqual(request === failed ? 3000 : 5000);
      expect(ledger.lines.find(({ spanId }) => spanId === id).at - BREAKS).toBeLessThan(7000);
    }
  });
});

it('each stored root says its outcome under auto, and no other span does', async () => {
  const { requests } = await playKept(incident(1, {}));
  const outcomes = spansOf(requests)
    .filter(isStored)
    .map((span) => {
      const kind = span === rootOf(span.request) ? (span.request.error ?? 'success') : 'child';
      return `${kind}: ${span.copies[0].attributes['sampling.outcome']}`;
    });
  expect(new Set(outcomes)).toEqual(
    new Set(['success: ok', 'Timeout: error', 'TypeError: error', 'child: undefined']),
  );
});
