// The other workspace packages build on these exports, which are not public.
export { ranksAfter, SmallestKeys, type Keyed, type Rank } from './smallest-keys.ts';
export { defaultMaxStrata } from './stratified-keys.ts';
export { mix } from './seeded-random.ts';
export { mixText } from './mix-text.ts';
