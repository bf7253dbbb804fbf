// The other workspace packages build on these exports, which are not public.
export { ranksAfter, SmallestKeys, type Keyed, type Rank } from './smallest-keys.ts';
export {
  defaultMaxStrata,
  OVERFLOW_STRATUM,
  StratifiedKeys,
  type Placement,
  type Stratum,
} from './stratified-keys.ts';
export type { Room } from './rooms.ts';
export { mix } from './seeded-random.ts';
export { mixText } from './mix-text.ts';
export { Heap } from './heap.ts';
