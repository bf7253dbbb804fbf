import type { Reservoir } from './reservoir.ts';
import type { Random } from './seeded-random.ts';

export const SNAPSHOT_VERSION = 1;

/**
 * The classes that have snapshots, by the name in the snapshot (a minifier may rename the class).
 * Those of one family hold the same kind of sample, and merge with each other.
 */
export const FAMILIES = {
  AlgorithmR: 'uniform',
  AlgorithmL: 'uniform',
  AlgorithmZ: 'uniform',
  FisherYates: 'uniform',
  WithReplacement: 'with replacement',
  RandomSort: 'random sort',
  ARes: 'successive draws',
  AExpJ: 'successive draws',
  PrioritySampling: 'priority',
  DistinctKeys: 'distinct',
} as const;

export type AlgorithmName = keyof typeof FAMILIES;

/** A reservoir as plain data. It survives JSON if the items do. */
export interface Snapshot<T> {
  readonly version: typeof SNAPSHOT_VERSION;
  readonly algorithm: AlgorithmName;
  readonly size: number;
  readonly seen: number;
  readonly items: readonly T[];
  /** Key-based reservoirs: each item's key, in ascending order. */
  readonly keys?: readonly number[];
  /** `PrioritySampling`: each item's weight. */
  readonly weights?: readonly number[];
  /** `PrioritySampling` and `DistinctKeys`: the smallest key left out, or null if none was. */
  readonly threshold?: number | null;
  /** `DistinctKeys`: the seed of its hash. */
  readonly seed?: number;
}

/** Names the method that fills a new reservoir from a valid snapshot. It is not public. */
export const load: unique symbol = Symbol('load');

/** A reservoir that can be merged, and carried between processes. */
export interface Mergeable<T> extends Reservoir<T> {
  /** The source of randomness in use. */
  readonly random: Random;
  /** Returns a snapshot for `restore`. `JSON.stringify` calls this. */
  toJSON(): Snapshot<T>;
}
