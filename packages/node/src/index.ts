export { reservoirComponents } from './components.ts';
export { flushOnExit, type FlushOnExitOptions } from './exit.ts';
export type { ReservoirSdk, ReservoirSdkOptions } from './options.ts';
export { getReservoirSdk } from './running.ts';
export { startReservoirSdk } from './sdk.ts';
