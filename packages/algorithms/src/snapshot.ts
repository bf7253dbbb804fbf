export const SNAPSHOT_VERSION = 1;

/** The class a snapshot came from. Spelled out, because a minifier renames classes. */
export type AlgorithmName =
  | 'AlgorithmR'
  | 'AlgorithmL'
  | 'AlgorithmZ'
  | 'FisherYates'
  | 'WithReplacement'
  | 'RandomSort'
  | 'ARes'
  | 'AExpJ'
  | 'PrioritySampling'
  | 'DistinctKeys';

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

/** Names the method that fills a new reservoir from a valid snapshot. Not published. */
export const load: unique symbol = Symbol('load');
