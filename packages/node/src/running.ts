import { shared } from '@otel-reservoir/common';
import type { ReservoirSdk } from './options.ts';

interface Running {
  sdk?: ReservoirSdk;
}

const running = (): Running => shared('running-sdk', () => ({}));

/**
 * The SDK that the preload or `startReservoirSdk` has started in this thread, so that the
 * application can change its budget, flush it or shut it down. Undefined if there is none.
 */
export function getReservoirSdk(): ReservoirSdk | undefined {
  return running().sdk;
}

export function setRunning(sdk: ReservoirSdk): ReservoirSdk {
  running().sdk = sdk;
  return sdk;
}

/** Whether the preload is starting the SDK, in which case a new user may be waiting for a first trace. */
export const startedBy = { preload: false };
