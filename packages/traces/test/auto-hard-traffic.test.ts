import { seededRandom } from 'otel-reservoir/algorithms';
import { expect, it } from 'vitest';
import { play, type ShapeName } from '../../../bench/accuracy/hard-traffic.ts';
import { quickOrLong } from '../../../test/support/form.ts';

const MINUTES = quickOrLong(3, 20);
const run = (name: ShapeName, minutes = MINUTES) => play(name, minutes, seededRandom(1));
const figureOf = async (name: ShapeName, minutes?: number) => (await run(name, minutes)).figure;

it.each<ShapeName>([
  'limiter',
  'socket-errors',
  'plain-errors',
  'many-kinds',
  'many-places',
  'rare-misses',
  'subjects',
  'span-names',
  'raw-routes',
  'graphql-batches',
])('keeps every rare request among %s', async (name) => {
  expect(await figureOf(name)).toBe(100);
});

it('gives failures more places than a pause', async () => {
  expect(await figureOf('pause')).toBeGreaterThan(1);
});

it('counts routes within 5% when 30% of requests miss a cache', async () => {
  expect(await figureOf('cache-misses', quickOrLong(8, 30))).toBeLessThan(5);
});

it('makes one stratum of spans of some microseconds', async () => {
  expect(await figureOf('jitter')).toBe(1);
});

it('gives spare places to the busy routes', async () => {
  // Equal shares give them 6.7%. Square roots give each 4.4 times a quiet route's share of the 70 spare places.
  expect(await figureOf('busy-routes')).toBeGreaterThan(15);
});

it('keeps every rare refusal, and holds a scanner to a few places', async () => {
  const { figure, stored } = await run('refusals');
  expect(figure).toBe(100);
  const scans = stored.filter(({ needle }) => needle === 'scan');
  expect(new Set(scans.map(({ stratum }) => stratum?.replace(/.* refused/, '')))).toEqual(
    new Set([' 404']),
  );
  expect(scans.length / MINUTES).toBeLessThan(10);
});

it('covers an API of 320 routes when the budget has two places for each', async () => {
  expect(await figureOf('large-api')).toBeGreaterThan(99);
});

it.each<ShapeName>(['languages', 'default-language'])(
  'has 40 names for 40 pages: %s',
  async (name) => {
    expect(await figureOf(name)).toBe(40);
  },
);
