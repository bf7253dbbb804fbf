// Every export of `otel-reservoir/algorithms`, seeded. `algorithms.json` has the results.
import * as algorithms from 'otel-reservoir/algorithms';
import type {
  Bounds,
  DistinctKeysOptions,
  Entry,
  Mergeable,
  Random,
  RandomOptions,
  Reservoir,
  ReservoirOptions,
  SampleOptions,
  SlidingWindowOptions,
  Snapshot,
  StratifiedOptions,
  StratumSample,
} from 'otel-reservoir/algorithms';

const ITEMS = Array.from({ length: 200 }, (_, i) => i);
const weight = (item: number): number => 1 + (item % 7);
const isEven = (item: number): boolean => item % 2 === 0;
const seeded = (seed = 1): RandomOptions => ({ random: algorithms.seededRandom(seed) });
const options = (seed?: number): ReservoirOptions => ({ size: 4, ...seeded(seed) });
const line = (...values: unknown[]): string =>
  values
    .flat()
    .map((value) => (typeof value === 'number' ? Number(value.toPrecision(9)) : value))
    .join(' ');
const entries = (list: Entry<number>[]): string =>
  line(...list.map(({ item, weight, probability }) => [item, weight, probability]));

function filled<R extends Reservoir<number>>(reservoir: R, items = ITEMS): R {
  for (const item of items) reservoir.add(item, weight(item));
  return reservoir;
}

export async function useAlgorithms(): Promise<Record<string, string>> {
  const results: Record<string, string> = {};
  const mergeable = [
    'AlgorithmR',
    'AlgorithmL',
    'AlgorithmZ',
    'FisherYates',
    'WithReplacement',
    'RandomSort',
    'ARes',
    'AExpJ',
    'PrioritySampling',
  ] as const;
  for (const name of mergeable) {
    const a: Mergeable<number> = filled(new algorithms[name]<number>(options()));
    const b = filled(
      new algorithms[name]<number>(options(2)),
      ITEMS.map((item) => item + 200),
    );
    const snapshot: Snapshot<number> = a.toJSON();
    const restored = algorithms.restore<number>(JSON.parse(JSON.stringify(snapshot)), seeded(3));
    const merged = algorithms.merge(restored, b, seeded(4));
    a.reset();
    const { version, algorithm, size, seen, items } = snapshot;
    results[name] = line(
      version,
      algorithm,
      size,
      seen,
      items,
      '|',
      merged.sample(),
      merged.seen,
      a.seen,
    );
  }
  for (const name of ['AChao', 'AChaoJumps', 'PrioritySampling'] as const) {
    const reservoir = filled(new algorithms[name]<number>(options()));
    results[`${name} estimates`] = line(
      entries(reservoir.entries()),
      reservoir.estimateSum(isEven),
    );
  }
  const priority = filled(new algorithms.PrioritySampling<number>(options()));
  const { lower, upper }: Bounds = priority.sumBounds(isEven, 0.9);
  results.sumBounds = line(lower, upper);

  const skipping = filled(new algorithms.AlgorithmL<number>(options()));
  const skipped = skipping.trySkip();
  skipping.skip(skipping.skippable);
  const jumping = filled(new algorithms.AExpJ<number>(options()));
  results.skipping = line(skipped, skipping.seen, skipping.trySkip(), jumping.trySkip(1e9));

  const distinct = new algorithms.DistinctKeys({ size: 4, seed: 7 } satisfies DistinctKeysOptions);
  for (const item of ITEMS) distinct.add(`user ${item % 50}`);
  results.DistinctKeys = line(distinct.sample(), distinct.estimateCount());

  let now = 0;
  const windows: SlidingWindowOptions[] = [
    { ...options(), windowItems: 10 },
    { ...options(), windowMillis: 20, now: () => now++ },
  ];
  results.SlidingWindow = line(
    ...windows
      .map((one) => filled(new algorithms.SlidingWindow<number>(one)))
      .map((window) => [...window.sample(), window.retained <= 200]),
  );

  const stratifiedOptions: StratifiedOptions<number> = {
    ...seeded(),
    stratify: (item) => `${item % 4}`,
    size: 8,
    sizePerStratum: 4,
    maxStrata: 2,
    share: (stratum) => (stratum === '1' ? 9 : 1),
  };
  const stratified = filled(new algorithms.Stratified(stratifiedOptions));
  const strata: StratumSample<number>[] = stratified.strata();
  results.Stratified = line(
    ...strata.map(({ name, seen, items }) => [`${name}:`, seen, ...items]),
    stratified.entries().length,
    stratified.estimateSum(isEven),
  );

  const weighted: SampleOptions<number> = { ...options(), weight };
  results.sample = line(algorithms.sample(ITEMS, options()));
  results.sampleAsync = line(await algorithms.sampleAsync(ITEMS, weighted));
  const [repeatable, secure]: [Random, Random] = [
    algorithms.seededRandom(1),
    algorithms.cryptoRandom(),
  ];
  results.random = line(repeatable(), secure() < 1, secure() !== secure());
  return results;
}
