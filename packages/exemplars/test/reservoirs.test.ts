import {
  alignedHistogramReservoir,
  fixedSizeReservoir,
  weightedReservoir,
  type ExemplarReservoirFactory,
} from 'otel-reservoir/exemplars';
import { describe, expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { frequencyZ, Z_LIMIT } from '../../../test/support/statistics.ts';
import { DELTA, inNewSpan, meters, PullReader, valuesOf } from './support.ts';

const TRIALS = 3000;

/** The largest error, in standard errors, of how often each of the values is kept. */
async function worstZ(
  exemplarReservoir: ExemplarReservoirFactory,
  chances: Record<number, number>,
) {
  const { meter, reader } = meters({ exemplarReservoir }, new PullReader(DELTA));
  const [counter, active] = [meter.createCounter('c'), inNewSpan()];
  const kept: number[] = [];
  for (let trial = 0; trial < TRIALS; trial++) {
    for (const value of Object.keys(chances)) counter.add(Number(value), {}, active);
    kept.push(...valuesOf(await reader.exemplars()));
  }
  const hits = (value: string) => kept.filter((found) => found === Number(value)).length;
  return Math.max(
    ...Object.entries(chances).map(([value, p]) => frequencyZ(hits(value), TRIALS, p)),
  );
}

const largest: ExemplarReservoirFactory = () => {
  let best;
  return {
    offer: (candidate) => void (candidate.value <= best?.value || (best = candidate.toExemplar())),
    collect: () => [best],
  };
};

describe('inclusion', () => {
  it.each([
    ['fixed size', fixedSizeReservoir({ size: 2 }), { 1: 2 / 3, 2: 2 / 3, 3: 2 / 3 }],
    [
      'aligned',
      alignedHistogramReservoir({ boundaries: [3, 5] }),
      { 1: 1 / 3, 2: 1 / 3, 3: 1 / 3, 4: 0.5, 5: 0.5, 6: 1 },
    ],
    ['weighted', weightedReservoir(), { 0: 0, 1: 0.1, 2: 0.2, 7: 0.7 }],
    ['weighted, all zero', weightedReservoir(), { 0: 1 }],
    [
      'weighted by square',
      weightedReservoir({ weight: (value) => value ** 2 }),
      { 1: 0.1, 3: 0.9 },
    ],
    ["a user's own", largest, { 1: 0, 2: 0, 3: 1 }],
  ])('%s', async (_, factory, chances) => {
    expect(await worstZ(factory, chances)).toBeLessThan(Z_LIMIT);
  });

  it('notices a planted bias', async () => {
    const tilted = weightedReservoir({ weight: (value) => 2 + value });
    expect(await worstZ(tilted, { 1: 1 / 3, 2: 1 / 3, 3: 1 / 3 })).toBeGreaterThan(Z_LIMIT);
  });
});

it.each([
  ['cannot be made', () => JSON.parse('{')],
  ['throws on offer', () => ({ offer: () => JSON.parse('{'), collect: () => [] })],
  ['throws on collect', () => ({ offer() {}, collect: () => JSON.parse('{') })],
  ['returns nonsense', () => ({ offer() {}, collect: () => [null] })],
  ['gives a bad weight', weightedReservoir({ weight: () => NaN })],
])('a reservoir that %s costs only its own exemplars', async (_, exemplarReservoir) => {
  const messages = captureDiag();
  const { meter, reader, counts } = meters({
    views: [{ instrumentName: 'bad', exemplarReservoir }],
  });
  for (const name of ['bad', 'bad', 'good']) meter.createCounter(name).add(1, {}, inNewSpan());
  const points = await reader.points();
  expect(points.map(({ value, exemplars }) => [value, valuesOf(exemplars)])).toEqual([
    [2, []],
    [1, [1]],
  ]);
  expect(messages).toHaveLength(1);
  expect((await counts()).error).toBeGreaterThan(0);
});

describe('maxExemplarsPerExport', () => {
  const capped = (maxExemplarsPerExport: number) => {
    const all = meters(
      { maxExemplarsPerExport, exemplarReservoir: fixedSizeReservoir({ size: 50 }) },
      new PullReader(DELTA),
    );
    const [counter, active] = [all.meter.createCounter('c'), inNewSpan()];
    const kept = async (sizes: number[]) => {
      sizes.forEach((size, id) =>
        Array.from({ length: size }, () => counter.add(1, { id }, active)),
      );
      return (await all.reader.points()).map(({ exemplars }) => exemplars?.length ?? 0);
    };
    return { ...all, kept };
  };

  it('is shared by water-filling, and the rest is counted', async () => {
    const messages = captureDiag();
    const { kept, counts } = capped(20);
    expect(await kept([50, 1, 30, 3])).toEqual([8, 1, 8, 3]);
    expect(await counts()).toEqual({ attached: 20, pending: 0, export_limit: 64 });
    expect(messages).toEqual([expect.stringContaining('maxExemplarsPerExport')]);
  });

  it.each([1, 2, 3])('gives each of four series the same chance of %i places', async (places) => {
    const { kept } = capped(places);
    const hits = [0, 0, 0, 0];
    for (let trial = 0; trial < 1000; trial++)
      (await kept([5, 1, 1, 1])).forEach((n, id) => (hits[id] += n));
    expect(hits.reduce((a, b) => a + b)).toBe(1000 * places);
    for (const count of hits) expect(frequencyZ(count, 1000, places / 4)).toBeLessThan(Z_LIMIT);
  });
});
