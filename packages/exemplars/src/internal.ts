// What the other workspace packages build on. Not published.
export { intercept } from './collect/intercept.ts';
export { EXEMPLAR_OPTIONS } from './config/options.ts';
export * from './model/at-exit.ts';
export { withTraits } from './model/traits.ts';
export { READER_OPTIONS } from './read/options.ts';
export { lastOutbox } from './read/outbox.ts';
