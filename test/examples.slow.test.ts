import { expect, it } from 'vitest';
import { startReceiver } from './support/receiver.ts';
import { ON_A_BOUNDARY, runNode } from './support/run.ts';
import { sum } from './support/statistics.ts';

async function spansOf(example: string) {
  const receiver = await startReceiver();
  await runNode(['--import', ON_A_BOUNDARY, `examples/${example}.mjs`], receiver.url);
  return Object.groupBy(receiver.spans(), ({ name }) => name);
}
const summary = (spans) => [
  spans.length,
  Math.round(sum(spans.map((span) => span.attributes['sampling.adjusted_count']))),
];

it('register', async () => {
  const spans = await spansOf('register');
  expect([spans.checkout, spans['charge card']].map(summary)).toEqual([
    [100, 1000],
    [100, 1000],
  ]);
});

it('uniform', async () => {
  expect(summary((await spansOf('uniform'))['send email'])).toEqual([20, 5000]);
});

it('per-endpoint', async () => {
  const spans = await spansOf('per-endpoint');
  expect(
    ['/products/:id', '/cart', '/refund'].map((route) => summary(spans[`GET ${route}`])),
  ).toEqual([
    [14, 5000],
    [14, 200],
    [2, 2],
  ]);
});

it('errors-and-slow', async () => {
  // The threshold is near 80/1980, so weights of 80 and 100 are certain with a wide margin.
  const { failed, slow, ordinary } = await spansOf('errors-and-slow');
  expect([summary(failed), summary(slow), ordinary.length]).toEqual([[10, 10], [10, 10], 80]);
});
