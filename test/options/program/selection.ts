// The processor's options that decide which traces are kept, and what is written on them.
import {
  byAttributes,
  byError,
  byLatency,
  byRoute,
  byService,
  sqrtShare,
  weightByDuration,
  weightByError,
  type DurationWeightOptions,
  type ReservoirSpanProcessorOptions,
  type Share,
  type Stratify,
  type Trace,
  type Weight,
} from 'otel-reservoir';
import { pass, type Effect, type Request, type Service } from './service.ts';

const byShape: Stratify = ({ root, spans, hasError, durationMillis }: Trace) =>
  `${root.name} ${spans.length} ${hasError} ${durationMillis}`;
const notHealth: Weight = ({ root }) => (root.attributes['http.route'] === '/health' ? 0 : 1);
const favourB: Share = (stratum, previousCount) => (stratum.endsWith('b') ? 3 : 1 + previousCount);
const duration: DurationWeightOptions = { baseMillis: 10, maxWeight: 20 };

async function strata(service: Service): Promise<unknown> {
  service.serve(1, { route: '/a', millis: 250, error: true, children: 1 });
  await pass();
  return service.values('sampling.stratum').filter(Boolean);
}

/** The winners as `n: count, tracestate`. Services must agree on these. */
const winners =
  (...more: Request[]) =>
  async (service: Service): Promise<unknown> => {
    service.serve(20);
    for (const request of more) service.serve(5, request);
    await pass();
    const lines = service.spans.map((span) => {
      const count = Number(span.attributes['sampling.adjusted_count']).toFixed(3);
      const state = span.spanContext().traceState?.serialize() ?? '';
      return `${String(span.attributes.n)}: ${count} ${state}`.trim();
    });
    return lines.sort();
  };

const placesOfB = (windows: number) => async (service: Service) => {
  for (let window = 0; window < windows; window++) {
    service.traces.batches.length = 0;
    service.serve(10, { route: '/a' });
    service.serve(90, { route: '/b' });
    await pass();
  }
  return service.values('http.route').filter((route) => route === '/b').length;
};

const stratifies = (stratify: Stratify, text: string | undefined, name: string) => ({
  options: { stratify },
  ...(text && { variables: { STRATIFY: text } }),
  observe: strata,
  expected: [name],
});

export const SELECTION: Effect<ReservoirSpanProcessorOptions>[] = [
  {
    options: { tracesPerWindow: 2 },
    variables: { TRACES_PER_WINDOW: '2' },
    observe: winners(),
    expected: ['14: 10.000 ot=th:d990a0806e217', '18: 10.000 ot=th:d990a0806e217'],
  },
  {
    options: { windowMillis: 10_000 },
    variables: { WINDOW_MILLIS: '10s' },
    observe: async (service) => (service.serve(1), await pass(11), service.values()),
    expected: [1],
  },
  stratifies(byService(), 'service', 'shop'),
  stratifies(byRoute(), 'route', 'shop GET /a'),
  stratifies(byError(byRoute()), 'route,error', 'shop GET /a error'),
  stratifies(byLatency([100, 500], byService()), 'service,latency:100:500', 'shop <=500ms'),
  stratifies(byAttributes('http.route'), 'attribute:http.route', 'http.route="/a"'),
  stratifies(byShape, undefined, 'GET 2 true 250'),
  {
    options: { tracesPerWindow: 2, weight: weightByError(5) },
    variables: { TRACES_PER_WINDOW: '2', WEIGHT: 'error:5' },
    observe: winners({ error: true }),
    expected: ['14: 21.797 ot=th:f4416401e330dd', '18: 21.797 ot=th:f4416401e330dd'],
  },
  {
    options: { tracesPerWindow: 3, weight: weightByDuration(duration) },
    variables: { TRACES_PER_WINDOW: '3', WEIGHT: 'duration:10:20' },
    observe: winners({ millis: 100 }, { millis: 900 }),
    expected: [
      '18: 54.965 ot=th:fb57ab1bba6283',
      '26: 2.748 ot=th:a2d95e2a8fb23c',
      '27: 2.748 ot=th:a2d95e2a8fb23c',
    ],
  },
  {
    options: { weight: notHealth },
    observe: async (service) => {
      service.serve(1, { route: '/health' });
      service.serve(1);
      await pass();
      return service.values('http.route');
    },
    expected: ['/'],
  },
  {
    options: { tracesPerWindow: 8, stratify: byRoute(), share: sqrtShare() },
    variables: { TRACES_PER_WINDOW: '8', STRATIFY: 'route', SHARE: 'sqrt' },
    observe: placesOfB(2),
    expected: 6,
  },
  {
    options: { tracesPerWindow: 8, stratify: byRoute(), share: favourB },
    observe: placesOfB(1),
    expected: 6,
  },
  {
    options: { stratify: byRoute(), maxStrata: 0 },
    variables: { STRATIFY: 'route', MAX_STRATA: '0' },
    observe: strata,
    expected: ['(overflow) error'],
  },
  {
    options: { upstreamRatio: 0.25 },
    variables: { UPSTREAM_RATIO: '25%' },
    observe: async (service) => {
      service.serve(1);
      service.serve(1, { caller: ['f'.repeat(32), 'ot=th:8'] });
      await pass();
      return service.values().sort();
    },
    expected: [2, 4],
  },
  {
    options: { tracesPerWindow: 2, salt: 'pepper' },
    variables: { TRACES_PER_WINDOW: '2', SALT: 'pepper' },
    observe: winners(),
    expected: [
      '6: 10.000 ot=th:cc876966b846e;rv:fd17db01746e80',
      '7: 10.000 ot=th:cc876966b846e;rv:d45b492ea6db10',
    ],
  },
  {
    options: { tracesPerWindow: 1, weightAttributes: ['honeycomb', 'tempo', 'azure'] },
    variables: { TRACES_PER_WINDOW: '1', WEIGHT_ATTRIBUTES: 'honeycomb,tempo,azure' },
    observe: async (service) => {
      service.serve(4);
      await pass();
      const names = ['SampleRate', 'sampling.probability', 'microsoft.sample_rate'];
      return names.flatMap((name) => service.values(name));
    },
    expected: [4, 0.25, 25],
  },
];
