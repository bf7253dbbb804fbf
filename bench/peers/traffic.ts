// The traffic is planned in minutes, as for the accuracy benchmark, and played a window a minute.
import { seededRandom, type Random } from 'otel-reservoir/algorithms';
import { trafficWithNeedles } from '../accuracy/needles.ts';
import { MINUTE, type Request } from '../accuracy/traffic.ts';

export const BUDGET = 100;
/** The rate limits in the sampler's files are worked out for this length. */
export const WINDOW_MILLIS = 15_000;
export const SPIKE = 5;
export const NEW_FAILURE = 'NewError';

/** A new kind of failure happens this often, at even steps over half a minute. */
const NEW_FAILURE_REQUESTS = 10;

/**
 * Minute 0 warms the processes up. Each later one has a new kind of failure besides the needles,
 * and the middle one has several times the other traffic.
 */
export function oneService(minutes: number, seed: number): Request[] {
  const random = seededRandom(seed);
  const usual = trafficWithNeedles(1 + minutes, {}, random);
  const spikeMinute = Math.ceil(minutes / 2);
  const spike = usual
    .filter((request) => minuteOf(request) === spikeMinute && !request.needle)
    .flatMap((request) =>
      Array.from({ length: SPIKE - 1 }, () => ({
        ...request,
        atMillis: Math.floor((spikeMinute + random()) * MINUTE),
      })),
    );
  const fresh = Array.from({ length: minutes }, (_, i) => newFailure(usual[0]!, i + 1, random));
  return [...usual, ...spike, ...fresh.flat()].sort((a, b) => a.atMillis - b.atMillis);
}

/** This is a third of the needles' traffic, so that six apps can serve it at once. */
export function twoServices(minutes: number, seed: number): Request[] {
  return trafficWithNeedles(minutes, {}, seededRandom(seed)).filter((_, index) => index % 3 === 0);
}

export function minuteOf({ atMillis }: Request): number {
  return Math.floor(atMillis / MINUTE);
}

/** It begins anywhere in the minute. What would fall after the minute's end is left out. */
function newFailure(model: Request, minute: number, random: Random): Request[] {
  const start = minute + random();
  return Array.from({ length: NEW_FAILURE_REQUESTS }, (_, index) => ({
    ...model,
    atMillis: Math.floor((start + index / NEW_FAILURE_REQUESTS / 2) * MINUTE),
    route: '/route-5',
    latencyMillis: 20,
    failed: true,
    errorType: `${NEW_FAILURE}${minute}`,
    inner: undefined,
    needle: undefined,
  })).filter((request) => minuteOf(request) === minute);
}
