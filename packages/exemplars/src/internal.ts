// What the other workspace packages build on. Not published.
export { intercept } from './collect/intercept.ts';
export * from './model/at-exit.ts';
export { withTraits } from './model/traits.ts';
export { lastOutbox } from './read/outbox.ts';
