// Traffic with the kinds of request that people open a tracing backend to find.
import { SpanKind } from '@opentelemetry/api';
import type { Random } from 'otel-reservoir/algorithms';
import { byPeriod, makeRequests, MINUTE, USUAL_MIX, type Mix, type Request } from './traffic.ts';

const REQUESTS_PER_MINUTE = 3000;
const TIMEOUTS_PER_MINUTE = 300;
const SLOW_FACTOR = 40;
const ERROR_RATE = 0.003;
const HANDLED_404 = { kind: SpanKind.CLIENT, attributes: { 'error.type': '404' } };

/** Each minute has so many further requests with each of these changes. */
const CHANGES: readonly (readonly [
  count: number,
  change: (request: Request) => Partial<Request>,
])[] = [
  [
    1,
    ({ usualMillis }) => ({
      needle: 'slow',
      failed: false,
      latencyMillis: SLOW_FACTOR * usualMillis,
    }),
  ],
  [TIMEOUTS_PER_MINUTE, () => ({ route: '/route-3', failed: true, errorType: 'TimeoutError' })],
  [1, () => ({ needle: 'TypeError', route: '/route-3', failed: true, errorType: 'TypeError' })],
  [3, () => ({ needle: '503', route: '/route-2', failed: true, errorType: '503' })],
];

/**
 * Each minute has 3,000 requests of the mix and, at random times among them:
 * - one that takes 40 times its route's median
 * - 300 timeouts and one `TypeError` on the third busiest route
 * - three 503s on the second busiest, where half of all requests handle a downstream 404
 */
export function trafficWithNeedles(minutes: number, mix: Partial<Mix>, random: Random): Request[] {
  const changes = CHANGES.flatMap(([count, change]) => Array.from({ length: count }, () => change));
  const perMinute = REQUESTS_PER_MINUTE + changes.length;
  const arrivals = Array.from({ length: minutes * perMinute }, (_, index) =>
    Math.floor((Math.floor(index / perMinute) + random()) * MINUTE),
  );
  // A minute's times are in no order yet, so its first requests are a random choice.
  return byPeriod(
    makeRequests(arrivals, random, { ...USUAL_MIX, errorRate: ERROR_RATE, ...mix }),
  ).flatMap((minute) =>
    minute
      .map((usual, index): Request => {
        const request = { ...usual, ...changes[index]?.(usual) };
        const errorType = request.failed ? (request.errorType ?? '500') : undefined;
        const handles = request.route === '/route-2' && random() < 0.5;
        return { ...request, errorType, inner: handles ? [HANDLED_404] : undefined };
      })
      .sort((a, b) => a.atMillis - b.atMillis),
  );
}
