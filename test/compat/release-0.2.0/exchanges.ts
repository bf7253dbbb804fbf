// What two members, A and B, go through. Between them these cases use every field, script and stream
// that release 0.2.0 added to Redis.
import type { Visit } from '../../../bench/fleet/traffic.ts';

export const WINDOW = 4000;

const strata = ({ byError, byRoute }) => ({ stratify: byError(byRoute()) });
const COMPLETE = { completeTraces: true, holdMillis: 1600 };

/** Each member serves requests of its own, and B's are the larger. */
const apart =
  (shape: (index: number) => Partial<Visit> = () => ({})) =>
  (a, b, index: number): Visit => ({
    member: index % 2 ? a : b,
    route: `/${index % 3}`,
    queries: index % 2 ? 1 : 3,
    failed: index % 25 === 0,
    ...shape(index),
  });

/** A calls B, where one request in twenty fails. */
const calls =
  (callee: Partial<Visit> = {}) =>
  (a, b, index: number): Visit => ({
    member: a,
    route: '/front',
    queries: 1,
    calls: [{ member: b, route: '/back', failed: index % 20 === 19, ...callee }],
  });

interface Exchange {
  budget: { tracesPerWindow?: number; spansPerWindow?: number; bytesPerWindow?: number };
  /** More options of both processors, made from the exports of the member's own release. */
  options?: (release) => object;
  fleet?: object;
  /** One of the first window's 100 requests. */
  request: (a, b, index: number) => Visit;
  /** What happens late in the first window. */
  event?: (a, b) => Promise<unknown>;
  /** How many windows it takes. Default: 2. */
  windows?: number;
}

export const EXCHANGES: Record<string, Exchange> = {
  'a budget in spans': { budget: { spansPerWindow: 60 }, options: strata, request: apart() },
  'a budget in bytes': { budget: { bytesPerWindow: 20_000 }, options: strata, request: apart() },
  'spans and weights': {
    budget: { spansPerWindow: 60 },
    options: ({ weightByError }) => ({ weight: weightByError(5) }),
    request: apart(),
  },
  'traces that are cut': {
    budget: { spansPerWindow: 60 },
    options: strata,
    request: apart((index) => (index < 2 ? { route: `/giant/${index}`, queries: 80 } : {})),
  },
  priority: {
    budget: { tracesPerWindow: 12 },
    options: strata,
    request: apart((index) => ({ attributes: { 'sampling.priority': Number(index % 7 === 0) } })),
  },
  'failures that overflow': {
    budget: { tracesPerWindow: 10 },
    options: strata,
    request: apart((index) => ({ route: `/${index % 6}`, failed: index % 5 === 0 })),
  },
  'late spans under a budget in spans': {
    budget: { spansPerWindow: 30 },
    request: (a, b, index) => {
      const member = index % 2 ? a : b;
      return {
        member,
        route: '/',
        calls: [{ member, route: '/', startMillis: WINDOW + 2000, queries: 3 }],
      };
    },
    windows: 4,
  },
  'a flush': {
    budget: { spansPerWindow: 60 },
    request: apart(),
    event: (a) => a.processor.forceFlush(),
  },
  'a shutdown': {
    budget: { spansPerWindow: 60, bytesPerWindow: 15_000 },
    request: apart(),
    event: (a) => a.processor.shutdown(),
  },
  'two shutdowns': {
    budget: { spansPerWindow: 60 },
    request: apart(),
    event: (a, b) => a.processor.shutdown().then(() => b.processor.shutdown()),
  },
  'complete traces': {
    budget: { tracesPerWindow: 15 },
    options: strata,
    fleet: COMPLETE,
    request: calls(),
  },
  'complete traces under a budget in spans': {
    budget: { spansPerWindow: 45 },
    options: ({ weightByError }) => ({ weight: weightByError(5) }),
    fleet: COMPLETE,
    request: calls(),
  },
  'complete traces whose callee outlasts holdMillis': {
    budget: { tracesPerWindow: 15 },
    options: strata,
    fleet: COMPLETE,
    request: calls({ millis: WINDOW }),
    windows: 3,
  },
  'complete traces whose consumer starts after the verdict': {
    budget: { tracesPerWindow: 15 },
    options: strata,
    fleet: COMPLETE,
    // The first is consumed at once, because a member joins with its first span.
    request: (a, b, index) => calls({ startMillis: index && 3 * WINDOW })(a, b, index),
    windows: 5,
  },
  'complete traces whose callee shuts down': {
    budget: { tracesPerWindow: 15 },
    options: strata,
    fleet: COMPLETE,
    request: calls(),
    event: (_, b) => b.processor.shutdown(),
  },
};
