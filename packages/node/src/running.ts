import { shared } from '@otel-reservoir/common';
import type { ReservoirSdk } from './options.ts';

const slot = (): { sdk?: ReservoirSdk } => shared('running-sdk', () => ({}));

/**
 * The SDK that the preload or `startReservoirSdk` has started in this thread, so that the
 * application can flush it or shut it down. Undefined if there is none.
 */
export function getReservoirSdk(): ReservoirSdk | undefined {
  return slot().sdk;
}

export function setRunning(sdk: ReservoirSdk): ReservoirSdk {
  return (slot().sdk = sdk);
}
