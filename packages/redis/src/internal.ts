// What the other workspace packages build on. Not published.
export { FLEET_OPTIONS } from './options.ts';
