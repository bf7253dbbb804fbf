import { describe, expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countFromThreshold,
  onRoute,
  randomnessOf,
  seededIds,
  service,
  thresholdOf,
  totalCount,
  traceIds,
} from '../../../test/support/service.ts';
import { meanZ, sum, Z_LIMIT } from '../../../test/support/statistics.ts';
import { keyedHash } from '../src/tracestate/keyed-hash.ts';
import { Keys } from '../src/tracestate/keys.ts';

useFakeTime();

const { generateTraceId } = seededIds(12);
let serial = 0;
const counting = (prefix: string) =>
  prefix + (++serial).toString(16).padStart(32 - prefix.length, '0');
const ending = (digits: string) => {
  const id = generateTraceId();
  return id.slice(0, 18) + digits + id.slice(18 + digits.length);
};

const SKEWS = {
  'high IDs': () => caller(ending('ffff')),
  'IDs that count from 1': () => caller(counting('')),
  'IDs that count from elsewhere': () => caller(counting('6'.repeat(26))),
  'one rv': () => caller(generateTraceId(), 'ot=rv:fe000000000000'),
};

type Shop = ReturnType<typeof service>;

/** Sends the same window of 600 requests to each shop, and returns what each of them stored. */
async function window(shops: Shop[], odd: () => unknown, oneIn = 2) {
  for (let i = 0; i < 600; i++) {
    const shape =
      i % oneIn ? { route: '/honest', parent: caller(generateTraceId()) } : { parent: odd() };
    for (const { request } of shops) request(shape);
  }
  await pass();
  return shops.map(({ exporter }) => exporter.take());
}

describe.each([
  ['alone', undefined],
  ['behind the head sampler', {}],
])('from the second window, %s', (_, sampler) => {
  it.each(Object.keys(SKEWS))('%s bend no count, and services agree', async (skew) => {
    const warnings = captureDiag();
    const shops = [1, 2].map((seed) => service({ tracesPerWindow: 50 }, { seed, sampler }));
    await window(shops, SKEWS[skew]);

    const [byAttribute, byThreshold] = [[], []];
    for (let i = 0; i < quickOrLong(3, 40); i++) {
      const [ours, theirs] = await window(shops, SKEWS[skew]);
      expect(traceIds(theirs)).toEqual(traceIds(ours));
      expect(ours).toHaveLength(50);
      expect(ours.filter((span) => randomnessOf(span) < thresholdOf(span))).toEqual([]);
      byAttribute.push(totalCount(onRoute(ours, '/honest')));
      byThreshold.push(sum(onRoute(ours, '/honest').map(countFromThreshold)));
    }
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining('not uniformly random')));
    // An estimate of 300 from about 25 traces has a standard deviation of 60 at most.
    for (const counts of [byAttribute, byThreshold])
      expect(Math.abs(sum(counts) / counts.length - 300)).toBeLessThan(
        (Z_LIMIT * 60) / Math.sqrt(counts.length),
      );
  });
});

it('turns to a secret when callers aim at the shared hash too', async () => {
  const shared = new Keys({ upstreamRatio: 0.5 });
  const aimed = () => {
    for (;;) {
      const traceId = ending('ffff');
      if (shared.of({ traceId }, false).u < 0.02) return caller(traceId);
    }
  };
  const shop = service({ tracesPerWindow: 50 });
  const honest = [];
  for (let i = 0; i < 3; i++)
    honest.push(onRoute((await window([shop], aimed))[0], '/honest').length);
  expect(Math.max(honest[0], honest[1])).toBeLessThan(6);
  // Half of 50 are expected. The secret is not seeded, and gives fewer than 6 once in 10^9 runs.
  expect(honest[2]).toBeGreaterThanOrEqual(6);
});

it('counts right behind a head sampler with the same salt, whether or not that scales its keys', async () => {
  for (const upstreamRatio of [1, 0.5]) {
    const front = service({ tracesPerWindow: 20, salt: 'ours', upstreamRatio }, { sampler: {} });
    const back = service({ tracesPerWindow: 20, salt: 'ours' });
    const counts = [];
    for (let i = 0; i < quickOrLong(15, 100); i++) {
      for (let j = 0; j < 200; j++) {
        const sent = front.request({ parent: caller(generateTraceId()) }).spanContext();
        back.request({
          parent: caller(sent.traceId, sent.traceState?.serialize(), {
            traceFlags: sent.traceFlags,
          }),
        });
      }
      await pass();
      const [ours, theirs] = [front, back].map(({ exporter }) => exporter.take());
      if (upstreamRatio === 1) expect(traceIds(theirs)).toEqual(traceIds(ours));
      counts.push(totalCount(theirs));
    }
    expect(meanZ(counts, 200 / upstreamRatio)).toBeLessThan(Z_LIMIT);
  }
});

describe('the check', () => {
  /** Ends a window of these IDs, and returns whether the next one's keys are hashed. */
  const rekeys = (keys: Keys, length: number, id: (i: number) => string = generateTraceId) => {
    for (let i = 0; i < length; i++) keys.of({ traceId: id(i) }, true);
    keys.nextWindow();
    return keys.of({ traceId: '1'.repeat(32) }, false).isRekeyed;
  };
  const fresh = () => (captureDiag(), new Keys({ upstreamRatio: 1 }));

  it('passes honest traffic of any volume', () => {
    const keys = fresh();
    const volumes = Array.from({ length: quickOrLong(200, 3000) }, (_, i) => 3 ** (i % 8));
    expect(volumes.filter((volume) => rekeys(keys, volume))).toEqual([]);
  });

  it.each([
    ['ten winning IDs in 20,000', 20_000, (i) => (i % 2000 ? generateTraceId() : ending('ffffff'))],
    [
      'a run of five in 1,000',
      1000,
      (i) => (i < 5 ? counting('6'.repeat(20)).slice(2) + '00' : generateTraceId()),
    ],
  ])('notices %s', (_, length, id) => expect(rekeys(fresh(), length, id)).toBe(true));

  it("returns to the traces' own numbers after 60 calm windows, and after 120 the next time", () => {
    const keys = fresh();
    const holds = [0, 1].map(() => {
      rekeys(keys, 100, () => ending('ffff'));
      let windows = 1;
      while (rekeys(keys, 10)) windows++;
      return windows;
    });
    expect(holds).toEqual([60, 120]);
  });
});

it('hashes so that any bit of an ID flips any bit of the key half of the time', () => {
  const hash = keyedHash('secret');
  const bitsOf = (id: bigint) => BigInt(hash(id.toString(16).padStart(32, '0')) * 2 ** 53) - 1n;
  const TRIALS = 200;
  for (const from of [0n, 31n, 32n, 64n, 127n]) {
    const flips = Array<number>(53).fill(0);
    for (let id = 2n; id < 2 + 2 * TRIALS; id += 2n) {
      const changed = bitsOf(id) ^ bitsOf(id ^ (1n << from));
      flips.forEach((_, bit) => (flips[bit] += Number((changed >> BigInt(bit)) & 1n)));
    }
    const worst = Math.max(...flips.map((count) => Math.abs(count - TRIALS / 2)));
    expect(worst).toBeLessThan((Z_LIMIT * Math.sqrt(TRIALS)) / 2);
  }
});
