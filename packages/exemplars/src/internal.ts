// What the other workspace packages build on. Not published.
export * from './model/at-exit.ts';
export { exemplarSerializer } from './otlp/serializer.ts';
