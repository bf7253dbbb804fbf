import { SpanKind } from '@opentelemetry/api';
import {
  byAttributes,
  byError,
  byLatency,
  byRoute,
  byService,
  sqrtShare,
  weightByDuration,
  weightByError,
  type BudgetOptions,
} from 'otel-reservoir';
import { WINDOW, type Scenario, type Shape, type Stage } from './stage.ts';

type Traffic = Scenario['traffic'];

const stratify = byError(byRoute());
const TRACES = { stratify, tracesPerWindow: 20 };
const SPANS = { stratify, spansPerWindow: 80 };
const BYTES = { stratify, bytesPerWindow: 12_000 };
const PRIORITY = { 'sampling.priority': 1 };

/** A request to one of four routes, of one to four spans. One in twelve fails. */
const usual = (s: Stage, shape: Shape = {}): Shape => ({
  route: s.route(4),
  children: s.below(4),
  error: s.chance(1 / 12),
  millis: Math.floor(2000 * s.random() ** 4),
  ...shape,
});

const requests =
  (shape: (s: Stage, index: number) => Shape = () => ({}), count = 80): Traffic =>
  (s) =>
    s.each(count, (index) => s.request(usual(s, shape(s, index))));

const together =
  (...all: Traffic[]): Traffic =>
  (s) =>
    all.forEach((traffic) => traffic(s));

const plain = requests();
const manyRoutes = requests((s) => ({ route: s.route(40), error: s.chance(0.15) }), 120);
const withPriority = (share: number): Traffic =>
  requests((s) => (s.chance(share) ? { attributes: PRIORITY } : {}));
const large = requests((s) => ({ childAttributes: { text: 'x'.repeat(s.below(3000)) } }));
const giants = (children: number, shape: Shape = {}): Traffic =>
  requests(() => ({ route: '/giant', children, ...shape }), 2);

/** Each request gets one more span, which starts some time after the request has ended. */
const lateSpans =
  (millis: number, failing = 0): Traffic =>
  (s) =>
    s.each(50, () => {
      const root = s.request(usual(s));
      const error = s.chance(failing);
      s.after(millis, () => s.end(s.child(root, 'late'), error));
    });

/** Each request starts work that ends after it has answered. */
const background =
  (millis: number): Traffic =>
  (s) =>
    s.each(50, () => {
      const root = s.begin(usual(s));
      const work = s.child(root, 'background');
      s.end(root);
      s.after(millis, () => s.end(work));
    });

/** The root of each request stays open. */
const longRequests =
  (millis: number, count = 40): Traffic =>
  (s) =>
    s.each(count, () => {
      const shape = usual(s);
      const root = s.begin(shape);
      s.after(millis, () => s.end(root, shape.error));
    });

/** Each trace ID makes two requests, some time apart. */
const pairs =
  (millis: number, second: Shape = {}): Traffic =>
  (s) =>
    s.each(40, () => {
      const parent = s.caller();
      s.request({ parent, route: '/first' });
      s.after(millis, () => s.request({ parent, route: '/second', ...second }));
    });

/** Callers that kept one trace in four, and say so in `th`. */
const behindThreshold = requests((s, index) => {
  const randomness = 'cdef'[s.below(4)] + s.traceId().slice(-13);
  const states = ['ot=th:c', `ot=th:c;rv:${randomness},vendor=1`, 'ot=th:nonsense', undefined];
  const traceId = index % 4 === 0 ? s.traceId().slice(0, 18) + randomness : s.traceId();
  return { parent: s.caller(traceId, states[index % 4]) };
});

const flushes =
  (...seconds: number[]): Traffic =>
  (s) => {
    for (const second of seconds) s.after(second * 1000, () => s.processor.forceFlush());
  };
const OFTEN = Array.from({ length: 24 }, (_, i) => 4.9 + 5 * i);

const update =
  (budget: BudgetOptions): Traffic =>
  (s) =>
    s.after(WINDOW / 2, () => s.processor.update(budget));

/** The cases that are recorded once under each kind of budget. */
const UNDER_EACH_BUDGET: Record<string, Traffic> = {
  strata: plain,
  'many routes': manyRoutes,
  'large spans': large,
  'giant traces': together(plain, giants(100)),
  priority: withPriority(0.05),
  'priority flood': withPriority(0.6),
  'late spans': lateSpans(5_000),
  'late spans, next window': lateSpans(70_000),
  'late failures': lateSpans(5_000, 0.2),
  'late failures, next window': lateSpans(70_000, 0.2),
  'background work': background(30_000),
  'long requests': longRequests(70_000, 60),
  'two parts at once': pairs(0),
  'two parts': pairs(3_000),
  'two parts, next window': pairs(65_000),
  'repeated part': pairs(3_000, { route: '/first' }),
  'upstream th': behindThreshold,
  'one flush': together(plain, flushes(30)),
  'many flushes': together(plain, flushes(...OFTEN)),
};

const underEachBudget = Object.entries({ traces: TRACES, spans: SPANS, bytes: BYTES }).flatMap(
  ([unit, options]) =>
    Object.entries(UNDER_EACH_BUDGET).map(([name, traffic]) => [
      `${unit}: ${name}`,
      { options, traffic },
    ]),
);

const uniform = { tracesPerWindow: 20 };

export const SCENARIOS: Record<string, Scenario> = {
  ...Object.fromEntries(underEachBudget),

  'uniform: defaults': { options: {}, traffic: requests(undefined, 150) },
  'uniform: under budget': { options: uniform, traffic: requests(undefined, 12) },
  'uniform: one place': { options: { tracesPerWindow: 1 }, traffic: plain },
  'uniform: spans': { options: { spansPerWindow: 60 }, traffic: plain },
  'uniform: bytes': { options: { bytesPerWindow: 30_000 }, traffic: large },
  'uniform: two parts': { options: uniform, traffic: pairs(3_000) },
  'uniform: late spans': { options: uniform, traffic: lateSpans(70_000, 0.2) },
  'uniform: flushes': { options: uniform, traffic: together(plain, flushes(...OFTEN)) },
  'uniform: short windows': { options: { tracesPerWindow: 3, windowMillis: 7000 }, traffic: plain },
  'budgets: all three': {
    options: { ...TRACES, spansPerWindow: 55, bytesPerWindow: 45_000 },
    traffic: large,
  },

  'strata: service': { options: { ...uniform, stratify: byService() }, traffic: plain },
  'strata: latency': { options: { ...uniform, stratify: byLatency([100, 500]) }, traffic: plain },
  'strata: attribute': {
    options: { ...uniform, stratify: byAttributes('tenant') },
    traffic: requests((s) => ({ attributes: { tenant: s.route(5) } })),
  },
  'overflow: routes': { options: { ...uniform, stratify: byRoute() }, traffic: manyRoutes },
  'overflow: maxStrata': { options: { ...TRACES, maxStrata: 3 }, traffic: manyRoutes },
  'shares: sqrt': { options: { ...TRACES, share: sqrtShare() }, traffic: plain },
  'shares: own': {
    options: { ...TRACES, share: (stratum) => (stratum.includes('/1') ? 4 : 1) },
    traffic: plain,
  },
  'shares: spans': { options: { ...SPANS, share: sqrtShare() }, traffic: plain },

  'weights: error': { options: { ...uniform, weight: weightByError() }, traffic: plain },
  'weights: duration': { options: { ...TRACES, weight: weightByDuration() }, traffic: plain },
  'weights: spans': { options: { ...SPANS, weight: weightByDuration() }, traffic: plain },
  'weights: zero and infinite': {
    options: { ...uniform, weight: ({ spans }) => [0, 1, 2.5, Infinity][spans.length - 1] ?? 1 },
    traffic: requests(undefined, 50),
  },
  'weights: heavier second part': {
    options: { ...uniform, weight: weightByError() },
    traffic: pairs(3_000, { error: true }),
  },
  'weights: late failures': {
    options: { ...uniform, weight: weightByError() },
    traffic: lateSpans(5_000, 0.2),
  },
  'weights: backends': {
    options: { ...TRACES, weightAttributes: ['honeycomb', 'tempo', 'azure'] },
    traffic: together(plain, pairs(65_000)),
  },

  'parts: continuation': { options: TRACES, traffic: lateSpans(5, 0.2) },
  'parts: child ends just after the root': { options: TRACES, traffic: background(5) },
  'parts: many under one ID': {
    options: { ...uniform, stratify: byAttributes('user') },
    traffic: (s) => {
      const parent = s.caller('f'.repeat(32));
      s.each(150, (user) => s.request({ parent, attributes: { user } }), 1);
    },
  },
  'context: beside priority': { options: TRACES, traffic: pairs(3_000, { attributes: PRIORITY }) },
  'context: beside a rare failure': {
    options: TRACES,
    traffic: (s) =>
      s.each(40, () => {
        const parent = s.caller();
        for (let part = 0; part < 3; part++)
          s.after(part * 2000, () => s.request(usual(s, { parent })));
      }),
  },

  'exclude: routes': { options: { ...TRACES, exclude: ['/0', 'GET /3*'] }, traffic: plain },
  'exclude: kind': {
    options: { ...TRACES, exclude: ['kind:client'] },
    traffic: requests((s) => (s.chance(0.3) ? { kind: SpanKind.CLIENT } : {})),
  },
  'exclude: one part': { options: { ...TRACES, exclude: ['/first'] }, traffic: pairs(3_000) },
  'exclude: late failures': {
    options: { ...TRACES, exclude: ['/0'] },
    traffic: lateSpans(5_000, 0.2),
  },

  'cut: for priority': { options: SPANS, traffic: together(withPriority(0.1), giants(100)) },
  'cut: with priority': {
    options: SPANS,
    traffic: together(plain, giants(100, { attributes: PRIORITY })),
  },
  'cut: failed spans stay': {
    options: SPANS,
    traffic: (s) =>
      s.each(1, () => {
        const root = s.begin();
        for (let i = 0; i < 100; i++) {
          const step = s.child(root, 'step');
          s.end(s.child(step, 'call'), s.chance(0.05));
          s.end(step);
        }
        s.end(root);
      }),
  },
  'flush: with priority': {
    options: TRACES,
    traffic: together(withPriority(0.1), flushes(...OFTEN)),
  },
  'flush: late spans': { options: TRACES, traffic: together(lateSpans(5_000), flushes(20, 40)) },
  'flush: open work': { options: TRACES, traffic: together(background(30_000), flushes(20, 40)) },

  'update: more traces': {
    options: TRACES,
    traffic: together(manyRoutes, update({ tracesPerWindow: 50 })),
  },
  'update: fewer traces': {
    options: TRACES,
    traffic: together(plain, update({ tracesPerWindow: 5 })),
  },
  'update: adds spans': {
    options: TRACES,
    traffic: together(plain, update({ spansPerWindow: 40 })),
  },
  'update: spans to bytes': {
    options: SPANS,
    traffic: together(plain, update({ spansPerWindow: Infinity, bytesPerWindow: 8_000 })),
  },
  'update: refused': { options: TRACES, traffic: together(plain, update({ tracesPerWindow: -1 })) },

  'head: uniform': { options: uniform, sampler: {}, traffic: requests(undefined, 150) },
  'head: strata': { options: TRACES, sampler: { recordFirst: 25 }, traffic: withPriority(0.05) },
  'head: upstream th': { options: TRACES, sampler: {}, traffic: behindThreshold },
  'head: two parts': { options: TRACES, sampler: { recordFirst: 20 }, traffic: pairs(3_000) },
  'head: unsampled callers': {
    options: uniform,
    sampler: { ignoreSampledFlag: true },
    traffic: requests((s) => ({ parent: s.caller(undefined, undefined, s.below(2)) })),
  },
  'head: update': {
    options: uniform,
    sampler: {},
    traffic: together(plain, update({ tracesPerWindow: 8 })),
  },
  'upstream: ratio': { options: { ...TRACES, upstreamRatio: 0.25 }, traffic: behindThreshold },
  'upstream: salt': { options: { ...TRACES, salt: 'a secret of ours' }, traffic: behindThreshold },

  'memory: maxOpenTraces': {
    options: { ...TRACES, maxOpenTraces: 5 },
    traffic: longRequests(20_000),
  },
  'memory: maxTraceAgeMillis': {
    options: { ...TRACES, maxTraceAgeMillis: 20_000 },
    traffic: longRequests(100_000),
  },
  'memory: maxSpansPerTrace': {
    options: { ...TRACES, maxSpansPerTrace: 3 },
    traffic: lateSpans(5_000),
  },
  'memory: maxBufferedSpans': {
    options: { ...TRACES, maxBufferedSpans: 40, maxSpansPerTrace: 10 },
    traffic: plain,
  },
  'memory: maxBufferedSpans, open requests': {
    options: { ...TRACES, maxBufferedSpans: 40, maxSpansPerTrace: 10 },
    traffic: longRequests(40_000, 60),
  },
  'memory: maxBufferedSpans, context': {
    options: { ...TRACES, maxBufferedSpans: 50, maxSpansPerTrace: 10 },
    traffic: together(plain, pairs(3_000)),
  },
  'memory: maxBufferedBytes': {
    options: { ...TRACES, maxBufferedBytes: 2 ** 20 },
    traffic: requests((s) => ({ childAttributes: { text: 'x'.repeat(s.below(100_000)) } })),
  },
  'memory: lateSpanHorizonMillis': {
    options: { ...TRACES, lateSpanHorizonMillis: WINDOW },
    traffic: lateSpans(3 * WINDOW),
    shutdownMillis: 6.5 * WINDOW,
  },
  'memory: maxRememberedTraces': {
    options: { ...TRACES, maxRememberedTraces: 40 },
    traffic: lateSpans(2 * WINDOW),
  },

  'shutdown: in mid-window': { options: TRACES, traffic: plain, shutdownMillis: 90_000 },
  'shutdown: open work': {
    options: TRACES,
    traffic: together(background(30_000), longRequests(20_000)),
    shutdownMillis: 90_000,
  },
  'shutdown: after flushes': {
    options: TRACES,
    traffic: together(plain, flushes(...OFTEN)),
    shutdownMillis: 113_000,
  },
  'shutdown: spans': { options: SPANS, traffic: lateSpans(5_000), shutdownMillis: 90_000 },
};
