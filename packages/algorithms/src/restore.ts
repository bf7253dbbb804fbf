import { AExpJ } from './a-expj.ts';
import { ARes } from './a-res.ts';
import { AlgorithmL } from './algorithm-l.ts';
import { AlgorithmR } from './algorithm-r.ts';
import { AlgorithmZ } from './algorithm-z.ts';
import { checkSnapshot } from './check-snapshot.ts';
import { DistinctKeys } from './distinct-keys.ts';
import { FisherYates } from './fisher-yates.ts';
import { PrioritySampling } from './priority-sampling.ts';
import { RandomSort } from './random-sort.ts';
import { randomOption, type RandomOptions, type ReservoirOptions } from './reservoir.ts';
import { type AlgorithmName, load, type Mergeable, type Snapshot } from './snapshot.ts';
import { WithReplacement } from './with-replacement.ts';

type Loadable = Mergeable<unknown> & { [load](snapshot: Snapshot<unknown>): void };

const CLASSES: Record<AlgorithmName, new (options: ReservoirOptions) => Loadable> = {
  AlgorithmR,
  AlgorithmL,
  AlgorithmZ,
  FisherYates,
  WithReplacement,
  RandomSort,
  ARes,
  AExpJ,
  PrioritySampling,
  DistinctKeys,
};

/**
 * Rebuilds a reservoir, of the class it had, from what `toJSON` returned in this or any earlier
 * release. It can go on taking items. Throws if the snapshot is corrupt; the items themselves are
 * not checked. A snapshot does not carry the state of `random`.
 */
export function restore<T = unknown>(snapshot: unknown, options: RandomOptions = {}): Mergeable<T> {
  const valid = checkSnapshot<T>(snapshot);
  const settings = { size: valid.size, seed: valid.seed, random: randomOption(options) };
  const reservoir = new CLASSES[valid.algorithm](settings);
  reservoir[load](valid);
  return reservoir as Mergeable<T>;
}
