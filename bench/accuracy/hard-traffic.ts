// Traffic on which a sampler easily wastes its budget, or misses what matters.
import { SpanKind } from '@opentelemetry/api';
import type { Random } from 'otel-reservoir/algorithms';
import { oursAuto } from './contenders.ts';
import { scorer } from './score.ts';
import { makeRequests, MINUTE, USUAL_MIX, type Mix, type Request, type Stored } from './traffic.ts';

type Change = (request: Request, index: number, random: Random) => Partial<Request>;
type Measure = (stored: readonly Stored[], requests: readonly Request[], budget: number) => number;

export interface Shape {
  readonly traffic: string;
  readonly figure: string;
  readonly measure: Measure;
  /** How many requests each minute has, and how they differ from the usual mix without failures. */
  readonly perMinute: number;
  readonly change: Change;
  readonly mix?: Partial<Mix>;
  readonly budget?: number;
}

const LANGUAGES = 'bg cs da de el en es et fi fr ga hr hu it lt lv mt nl pl pt ro sk sl sv'.split(
  ' ',
);
const JOBS =
  'backup billing cleanup digest export invoices payroll reindex reminders renewals'.split(' ');
const ACTIONS = 'members history comments labels events owners usage limits'.split(' ');
const REFUSALS = [400, 402, 403, 409, 429];

const below = (limit: number, random: Random): number => Math.floor(random() * limit);
/** A different word for each number below 3,600. */
const word = (n: number): string =>
  [n % 60, Math.floor(n / 60)]
    .map((k) => 'bdfgklmnprst'[k % 12]! + 'aeiou'[Math.floor(k / 12)]!)
    .join('') + 'ne';

const sought = { needle: 'sought' };
const failure = (errorType: string): Partial<Request> => ({ failed: true, errorType });
const status = (code: number): Partial<Request> => ({
  attributes: { 'http.response.status_code': code },
});
/** A request to a server that reports no route. `route` stays the truth that it is scored by. */
const unrouted = (route: string, path: string): Partial<Request> => ({
  route,
  attributes: { 'http.request.method': 'GET', 'http.route': undefined, 'url.path': path },
});
const job = (name: string, kind: SpanKind, attributes = {}): Partial<Request> => ({
  name,
  kind,
  attributes: { 'http.route': undefined, ...attributes },
});
const thrownAt = (line: number): Partial<Request> => ({
  ...failure('500'),
  route: '/checkout',
  inner: [
    {
      thrown: {
        name: 'Error',
        message: 'failed',
        stack: `Error: failed\n    at pay (/app/cart.js:${line}:9)`,
      },
    },
  ],
});
const graphql = (...names: string[]): Partial<Request> => ({
  route: '/graphql',
  inner: names.map((name) => ({
    attributes: { 'graphql.operation.type': 'query', 'graphql.operation.name': name },
  })),
});

const count = (some: readonly { needle?: string }[], needle = 'sought'): number =>
  some.filter((one) => one.needle === needle).length;
const kept: Measure = (stored, requests) => (100 * count(stored)) / count(requests);
const strata: Measure = (stored) => new Set(stored.map(({ stratum }) => stratum)).size;
const routeNames: Measure = (stored) =>
  new Set(
    stored
      .filter(({ atMillis }) => atMillis >= MINUTE)
      .map(({ stratum }) => stratum?.replace(/ slow \d+x$/, '')),
  ).size;
const covered: Measure = (stored, requests, budget) =>
  100 * scorer(requests, budget)(stored).routesCovered;

/** Ten jobs, each once a minute, beside 3,000 that have an ID in their names. */
const besideIds = (
  traffic: string,
  named: (name: string, id?: number) => Partial<Request>,
): Shape => ({
  traffic,
  figure: '% of ten other jobs kept',
  measure: kept,
  perMinute: 3010,
  change: (_, i, random) =>
    i < 10 ? { ...named(JOBS[i]!), ...sought } : named('import', below(1e7, random)),
});

const pages = (traffic: string, prefix: (random: Random) => string): Shape => ({
  traffic,
  figure: 'names after the first minute',
  measure: routeNames,
  perMinute: 3000,
  change: (_, __, random) => {
    const page = below(40, random);
    const route = `/${word(page % 8)}/${word(100 + page)}`;
    return unrouted(route, prefix(random) + route);
  },
});

export const SHAPES = {
  pause: {
    traffic: 'A pause of a second on 30 routes, in minutes with 59 failures',
    figure: 'places of failures for each of the pause',
    measure: (stored) => count(stored) / count(stored, 'paused'),
    perMinute: 6000,
    mix: { routes: 30, zipfExponent: 0, latencySigma: 0.3 },
    change: ({ usualMillis }, i) => {
      if (i < 59) return { ...failure('500'), ...sought };
      return i < 159 ? { latencyMillis: usualMillis + 1000, needle: 'paused' } : {};
    },
  },
  'cache-misses': {
    traffic: 'On 40 routes, 30% of requests take 100 times as long',
    figure: '% error of route counts',
    measure: (stored, requests, budget) => 100 * scorer(requests, budget)(stored).routeCountError,
    perMinute: 3000,
    change: ({ latencyMillis }, _, random) =>
      random() < 0.3 ? { latencyMillis: 100 * latencyMillis } : {},
  },
  limiter: {
    traffic: 'A limiter refuses 70% in 0.5 ms. The rest take 50 ms, and one 2 s',
    figure: '% of the slow ones kept',
    measure: kept,
    perMinute: 3000,
    mix: { routes: 1 },
    change: (_, i, random) => {
      if (i === 0) return { latencyMillis: 2000, ...sought };
      return random() < 0.7 ? { latencyMillis: 0.5, ...status(429) } : { latencyMillis: 50 };
    },
  },
  jitter: {
    traffic: 'Spans of some microseconds',
    figure: 'distinct name(s)',
    measure: strata,
    perMinute: 3000,
    mix: { routes: 1 },
    change: (_, __, random) => ({ latencyMillis: 0.005 / (0.001 + random()) }),
  },
  'busy-routes': {
    traffic: 'Two of 30 routes have 58% of the traffic',
    figure: '% of the places that they get',
    measure: (stored) => (100 * count(stored)) / stored.length,
    perMinute: 3000,
    mix: { routes: 28, zipfExponent: 0 },
    change: (_, i) => (i < 1740 ? { route: `/busy/${word(i % 2)}`, ...sought } : {}),
  },
  'socket-errors': {
    traffic: '300 ECONNRESET and one HPE_INVALID_CONSTANT from an outgoing call',
    figure: '% of the rare kind kept',
    measure: kept,
    perMinute: 3000,
    change: (_, i) => {
      if (i > 300) return {};
      const thrown = { code: i ? 'ECONNRESET' : 'HPE_INVALID_CONSTANT' };
      const inner = [{ kind: SpanKind.CLIENT, attributes: { 'error.type': 'Error' }, thrown }];
      return { ...failure('502'), ...status(502), route: '/proxy', inner, ...(i === 0 && sought) };
    },
  },
  'plain-errors': {
    traffic: 'One line throws a plain Error 200 times, and another once',
    figure: '% of the rare ones kept',
    measure: kept,
    perMinute: 3000,
    change: (_, i) => (i === 0 ? { ...thrownAt(88), ...sought } : i <= 200 ? thrownAt(41) : {}),
  },
  'many-kinds': {
    traffic: 'Half of the requests fail, in 25 kinds, and one is a TypeError',
    figure: '% of TypeErrors kept',
    measure: kept,
    perMinute: 3000,
    change: (_, i) =>
      i === 0
        ? { ...failure('TypeError'), ...sought }
        : i % 2
          ? failure(`${word(i % 25)}Error`)
          : {},
  },
  'many-places': {
    traffic: 'An outage throws 300 times, from up to 300 lines, beside one TypeError',
    figure: '% of TypeErrors kept',
    measure: kept,
    perMinute: 3000,
    change: (_, i, random) =>
      i === 0
        ? { ...failure('TypeError'), ...sought }
        : i <= 300
          ? thrownAt(below(300, random))
          : {},
  },
  'rare-misses': {
    traffic: '3% of requests miss a cache and take 500 ms in place of 5, and one takes 20 s',
    figure: '% of those kept',
    measure: kept,
    perMinute: 3000,
    mix: { routes: 1 },
    change: (_, i, random) =>
      i === 0 ? { latencyMillis: 20_000, ...sought } : { latencyMillis: random() < 0.03 ? 500 : 5 },
  },
  refusals: {
    traffic: "One each of 400, 402, 403, 409 and 429 among 2,000 requests and a scanner's 1,000",
    figure: '% of the five kept',
    measure: kept,
    perMinute: 3000,
    change: (_, i, random) => {
      if (i < 5) return { ...status(REFUSALS[i]!), ...sought };
      const { attributes } = unrouted('', `/${word(below(3600, random))}`);
      return i < 2000
        ? {}
        : { needle: 'scan', attributes: { ...attributes, ...status(404).attributes } };
    },
  },
  subjects: besideIds('IDs in subjects', (name, id) =>
    job('process', SpanKind.CONSUMER, {
      'messaging.destination.name': `orders.${name}${id ? `.${id}` : ''}`,
    }),
  ),
  'span-names': besideIds('IDs in span names', (name, id) =>
    job(id ? `${name}-${id}` : name, SpanKind.INTERNAL),
  ),
  'raw-routes': besideIds('Raw paths as http.route', (name, id) => ({
    route: id ? `/${name}/${id}` : `/${name}`,
  })),
  'large-api': {
    traffic: '320 unreported routes under /v1, with a budget of 640',
    figure: '% of routes covered',
    measure: covered,
    perMinute: 3200,
    budget: 640,
    change: (_, __, random) => {
      const [resource, action] = [word(below(40, random)), ACTIONS[below(8, random)]];
      return unrouted(`${resource} ${action}`, `/v1/${resource}/${below(1e6, random)}/${action}`);
    },
  },
  'graphql-batches': {
    traffic: 'GraphQL batches, one of which has a rare second operation',
    figure: '% of those kept',
    measure: kept,
    perMinute: 3000,
    mix: { routes: 1 },
    change: (_, i) =>
      i === 0 ? { ...graphql('GetCart', 'ExportAll'), ...sought } : graphql('GetCart', 'GetUser'),
  },
  languages: pages(
    "40 pages in the EU's 24 languages",
    (random) => `/${LANGUAGES[below(24, random)]}`,
  ),
  'default-language': pages(
    '40 pages, with no prefix for the default language',
    (random) => ['', '/de', '/fr'][below(3, random)]!,
  ),
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof SHAPES;

/** Plays some minutes of a shape under `auto`, from a cold start. */
export async function play(
  name: ShapeName,
  minutes: number,
  random: Random,
): Promise<{ figure: number; stored: Stored[] }> {
  const { perMinute, change, mix, measure, budget = 100 }: Shape = SHAPES[name];
  // A minute's times are in no order yet, so its first requests are a random choice.
  const arrivals = Array.from({ length: minutes * perMinute }, (_, i) =>
    Math.floor((Math.floor(i / perMinute) + random()) * MINUTE),
  );
  const requests = makeRequests(arrivals, random, { ...USUAL_MIX, errorRate: 0, ...mix })
    .map((request, i) => ({ ...request, ...change(request, i % perMinute, random) }))
    .sort((a, b) => a.atMillis - b.atMillis);
  const stored = await oursAuto.sample(requests, budget, random);
  return { figure: measure(stored, requests, budget), stored };
}
