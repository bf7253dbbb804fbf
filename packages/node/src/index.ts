export { reservoirComponents } from './components.ts';
export type { FlushOnExitOptions } from './exit-options.ts';
export { flushOnExit } from './exit.ts';
export type { ReservoirSdk, ReservoirSdkOptions } from './options.ts';
export { getReservoirSdk } from './running.ts';
export { startReservoirSdk } from './sdk.ts';
