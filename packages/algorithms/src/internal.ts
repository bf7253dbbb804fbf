// What the other workspace packages build on. Not published.
export { ranksAfter, SmallestKeys, type Keyed, type Rank } from './smallest-keys.ts';
export {
  defaultMaxStrata,
  OVERFLOW_STRATUM,
  StratifiedKeys,
  type Stratum,
} from './stratified-keys.ts';
export { mix } from './seeded-random.ts';
