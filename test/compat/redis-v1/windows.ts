// Windows that two members, A and B, go through. `recorded.json` has what two released members
// wrote to Redis in each, and what B exported.
import { byError, byRoute, weightByError } from 'otel-reservoir';
import { seededIds } from '../program/service.ts';

export const NAME = 'shop {eu}';
export const BUDGET = 4;
export const START = Date.UTC(2100, 0, 1);
export const WINDOW_MILLIS = 60_000;
export const FLEET = { name: NAME, settleMillis: 0, timeoutMillis: 600_000 };

const IDS = Array.from({ length: 30 }, seededIds(3).generateTraceId);
const enter = (ids: string[], tracestate?: string) => (service) =>
  ids.forEach((id) => service.serve(1, { caller: [id, tracestate] }));
const routes = (counts) => (service) =>
  Object.entries(counts).forEach(([route, count]) => service.serve(count, { route }));
const failing = (service) => [service.serve(9), service.serve(3, { error: true })];

export const WINDOWS = {
  uniform: { a: routes({ '/': 12 }), b: routes({ '/': 28 }) },
  'under the budget': { a: routes({}), b: routes({ '/': 2 }) },
  'strata and overflow': {
    options: { stratify: byRoute(), maxStrata: 2 },
    a: routes({ '/a': 9, '/c': 1 }),
    b: routes({ '/a': 6, '/b': 5, '/d': 2 }),
  },
  shares: {
    options: { stratify: byError(), share: (name) => (name === 'error' ? 3 : 1) },
    a: failing,
    b: failing,
  },
  weights: { options: { weight: weightByError(4) }, a: failing, b: failing },
  'traces that reach both': { a: enter(IDS.slice(0, 20)), b: enter(IDS.slice(10)) },
  'disjoint behind a sampler': {
    fleet: { disjoint: true },
    a: enter(IDS.slice(0, 10), 'ot=th:01'),
    b: enter(IDS.slice(10), 'ot=th:01'),
  },
  'a flush by A': {
    a: async (service) => [service.serve(1), await service.sdk.flush()],
    b: routes({ '/': 30 }),
  },
};

export const exportsOf = ({ spans }) =>
  spans
    .map((span) => {
      const { traceId, traceState } = span.spanContext();
      return `${traceId} ${span.attributes['sampling.adjusted_count'].toFixed(6)} ${traceState.get('ot')}`;
    })
    .sort();
