import { byRoute } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { useFakeTime } from '../../../test/support/fake-time.ts';
import { firstOrAll, quickOrLong } from '../../../test/support/form.ts';
import {
  caller,
  countFromThreshold,
  countOf,
  randomnessOf,
  seededIds,
  service,
  thresholdOf,
} from '../../../test/support/service.ts';
import { frequencyZ, Z_LIMIT } from '../../../test/support/statistics.ts';
import { trials, WINDOWS, worstBias, type Shop } from './trials.ts';

useFakeTime();

const weight = ({ root }) => (root.attributes.weight as number) ?? 1;

function worstFrequency(samples, expected: number[]) {
  const hits = (item) =>
    samples.filter((spans) => spans.some((s) => s.attributes.item === item)).length;
  return Math.max(...expected.map((p, item) => frequencyZ(hits(item), samples.length, p)));
}

const items =
  (weights: number[], routes = '') =>
  (shop: Shop) =>
    weights.forEach((weight, item) =>
      shop.request({ route: routes[item], attributes: { item, weight } }),
    );

describe('inclusion frequency', () => {
  it.each([
    [1, 2],
    [2, 3],
    [2, 5],
  ])('is k / n for %i of %i, and equal for all subsets', async (k, n) => {
    const samples = await trials({ tracesPerWindow: k }, items(Array(n).fill(1)));
    expect(worstFrequency(samples, Array(n).fill(k / n))).toBeLessThan(Z_LIMIT);
    const subsets = Object.values(
      Object.groupBy(samples, (spans) => `${spans.map((s) => s.attributes.item).sort()}`),
    );
    const possible = k === 1 ? n : (n * (n - 1)) / 2;
    expect(subsets).toHaveLength(possible);
    for (const { length } of subsets)
      expect(frequencyZ(length, WINDOWS, 1 / possible)).toBeLessThan(Z_LIMIT);
  });

  it('is places / seen within strata', async () => {
    const samples = await trials(
      { tracesPerWindow: 5, stratify: byRoute() },
      items(Array(9).fill(1), 'aaaaabbbc'),
    );
    expect(worstFrequency(samples, [0.4, 0.4, 0.4, 0.4, 0.4, 2 / 3, 2 / 3, 2 / 3, 1])).toBeLessThan(
      Z_LIMIT,
    );
  });

  it('is that of priority sampling with weights', async () => {
    // The lighter of weights 1 and 4 wins when u1 < u2 / 4, a triangle of area 1/8.
    const samples = await trials({ tracesPerWindow: 1, weight }, items([1, 4]));
    expect(worstFrequency(samples, [1 / 8, 7 / 8])).toBeLessThan(Z_LIMIT);
  });

  it('shows a planted bias', async () => {
    const samples = await trials(
      { tracesPerWindow: 2, weight },
      items([1, 1, quickOrLong(0.5, 0.8)]),
    );
    expect(worstFrequency(samples, [2 / 3, 2 / 3, 2 / 3])).toBeGreaterThan(Z_LIMIT);
  });
});

// Strata get at least three places: with one, 1/p has no variance and a z-test does not apply.
const ROUTES = 'aabaabaaabaaabbabaab';
const WEIGHTS = [1, 1, 3, 1, 8, 1, 1, 0.5, 1, 1, 2, 1, 1, 1, 5, 1, 1, 1, 1, 1];
const N = WEIGHTS.length;

/** Callers that sample at these probabilities in turn, by the same random number. */
function behind(thresholds: string[]) {
  const ids = seededIds(99);
  return (shop: Shop) =>
    WEIGHTS.forEach((weight, item) => {
      const [id, th] = [ids.generateTraceId(), thresholds[item % thresholds.length]];
      if (id.slice(-14) < th) return;
      shop.request({
        route: ROUTES[item],
        attributes: { item, weight },
        parent: caller(id, `ot=th:${th}`),
      });
    });
}

const MODES = [
  ['uniform', {}],
  ['stratified and weighted', { stratify: byRoute(), weight }],
  ['stratified', { stratify: byRoute() }],
  ['weighted', { weight }],
];

describe.each(firstOrAll(2, MODES))('%s counts are unbiased', (_, mode) => {
  it.each([
    ['alone', () => items(WEIGHTS, ROUTES), {}],
    ['behind one upstream threshold', () => behind(['4']), {}],
    ['behind mixed upstream thresholds', () => behind(['0', '8', '4']), {}],
    ['with the head sampler', () => items(WEIGHTS, ROUTES), { sampler: { recordFirst: 8 } }],
    [
      'with the head sampler behind thresholds',
      () => behind(['0', '8', '4']),
      { sampler: { recordFirst: 8 } },
    ],
  ])('%s', async (_, traffic, setUp) => {
    const samples = await trials({ tracesPerWindow: 8, ...mode }, traffic(), setUp);
    expect(worstBias(samples, N, countOf)).toBeLessThan(Z_LIMIT);
    expect(worstBias(samples, N, countFromThreshold)).toBeLessThan(Z_LIMIT);
    expect(samples.flat().filter((span) => randomnessOf(span) < thresholdOf(span))).toEqual([]);
  });
});

describe('counts stay unbiased', () => {
  const options = { tracesPerWindow: 8, stratify: byRoute(), weight };

  it.each(quickOrLong([1.2], [1.05]))('but for a planted factor of %d', async (factor) => {
    const samples = await trials(options, items(WEIGHTS, ROUTES));
    expect(worstBias(samples, N, (span) => factor * countOf(span))).toBeGreaterThan(Z_LIMIT);
  });

  it('for traces that straddle a boundary behind the head sampler', async () => {
    let open = [];
    const traffic = (shop: Shop) => {
      for (const root of open) root.end();
      const roots = WEIGHTS.map((weight, item) =>
        shop.begin({ route: ROUTES[item], attributes: { item, weight } }),
      );
      open = roots.filter((_, item) => item % 3 === 1);
      for (const root of roots) if (!open.includes(root)) root.end();
    };
    const samples = (await trials(options, traffic, { sampler: { recordFirst: 8 } })).slice(1);
    expect(worstBias(samples, N, countOf)).toBeLessThan(Z_LIMIT);
  });

  it.each([{}, { stratify: byRoute(), weight }])(
    'when large traces overflow the buffer',
    async (mode) => {
      const traffic = (shop: Shop) =>
        WEIGHTS.forEach((weight, item) =>
          shop.request({
            route: ROUTES[item],
            attributes: { item, weight },
            children: item % 4 === 0 ? 5 : 0,
          }),
        );
      const samples = await trials({ tracesPerWindow: 16, maxBufferedSpans: 30, ...mode }, traffic);
      expect(samples.filter((spans) => spans.length < 16).length).toBeGreaterThan(WINDOWS / 2);
      expect(worstBias(samples, N, countOf)).toBeLessThan(Z_LIMIT);
      expect(worstBias(samples, N, countFromThreshold)).toBeLessThan(Z_LIMIT);
    },
  );

  it.each([
    ['one trace', 'abcdefghijkl'],
    ['two traces', 'abcdefghabcdefgh'],
  ])('when the buffer cannot hold a trace of each stratum, and each has %s', async (_, routes) => {
    const traffic = (shop: Shop) =>
      [...routes].forEach((route, item) =>
        shop.request({ route, attributes: { item }, children: 1 + (item % 3) }),
      );
    const samples = await trials({ stratify: byRoute(), maxBufferedSpans: 20 }, traffic);
    expect(Math.min(...samples.map(({ length }) => length))).toBeLessThan(8);
    expect(worstBias(samples, routes.length, countOf)).toBeLessThan(Z_LIMIT);
    expect(worstBias(samples, routes.length, countFromThreshold)).toBeLessThan(Z_LIMIT);
  });

  it('with a salt, behind upstream thresholds and the head sampler', async () => {
    const samples = await trials({ ...options, salt: 's' }, behind(['0', '8', '4']), {
      sampler: { recordFirst: 10 },
    });
    expect(worstBias(samples, N, countOf)).toBeLessThan(Z_LIMIT);
  });

  it('at a shutdown with fewer places left than strata', async () => {
    const samples = [];
    const ids = seededIds(5);
    for (let i = 0; i < WINDOWS; i++) {
      const shop = service({ tracesPerWindow: 10, stratify: byRoute(), maxRememberedTraces: 16 });
      shop.requests(6);
      await shop.processor.forceFlush();
      shop.exporter.take();
      [...'aaaaaabbbcde'].forEach((route, item) =>
        shop.request({ route, attributes: { item }, parent: caller(ids.generateTraceId()) }),
      );
      await shop.processor.shutdown();
      samples.push(shop.exporter.spans);
    }
    expect(worstBias(samples, 12, countOf)).toBeLessThan(Z_LIMIT);
  });
});
