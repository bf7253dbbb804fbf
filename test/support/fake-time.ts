import { seededRandom } from 'otel-reservoir/algorithms';
import { afterEach, beforeEach, vi } from 'vitest';

export const WINDOW = 60_000;
/** On a boundary of any window length that the tests use. */
export const START = Date.UTC(2026, 0, 1);

/**
 * Gives every test of the file its own clock, which starts on a boundary. `Math.random` is seeded
 * too, because it sets the pauses between retries.
 */
export function useFakeTime() {
  const { random } = Math;
  beforeEach(() => {
    Math.random = seededRandom(1);
    vi.useFakeTimers({ now: START, toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  });
  afterEach(() => {
    vi.useRealTimers();
    Math.random = random;
  });
}

/** Lets time pass, and lets an exporter that answers at once take a few batches. */
export async function pass(millis = WINDOW) {
  await vi.advanceTimersByTimeAsync(millis);
  for (let turn = 0; turn < 4; turn++) await new Promise(setImmediate);
}
