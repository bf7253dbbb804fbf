import {
  autoStrata,
  byAttributes,
  byError,
  byLatency,
  byRoute,
  byService,
  sqrtShare,
  weightByDuration,
  weightByError,
  type Share,
  type Stratify,
  type Weight,
} from '@otel-reservoir/traces';
import { cached } from '@otel-reservoir/traces/internal';
import { count, expected, listOf, millis, oneOf, tidy, type Parse } from './values.ts';

/** The forms of a term, as users write them, with how many arguments each may have. */
type Terms<Policy> = Record<
  string,
  { usage: string; arity: [min: number, max: number]; make: (args: string[]) => Policy }
>;

const STRATA: Terms<Stratify> = {
  auto: { usage: 'auto', arity: [0, 0], make: () => autoStrata() },
  service: { usage: 'service', arity: [0, 0], make: () => byService() },
  route: { usage: 'route', arity: [0, 0], make: () => byRoute() },
  error: { usage: 'error', arity: [0, 0], make: () => byError() },
  latency: {
    usage: 'latency:100:500 (rising)',
    arity: [1, Infinity],
    make: (boundaries) => byLatency(boundaries.map(millis)),
  },
  attribute: {
    usage: 'attribute:KEY',
    arity: [1, Infinity],
    make: (parts) => byAttributes(parts.join(':')),
  },
};

const WEIGHTS: Terms<Weight> = {
  error: {
    usage: 'error[:FACTOR]',
    arity: [0, 1],
    make: (args) => weightByError(...args.map(count)),
  },
  duration: {
    usage: 'duration[:BASE_MILLIS[:MAX_WEIGHT]]',
    arity: [0, 2],
    make: ([base, max]) =>
      weightByDuration({
        baseMillis: base === undefined ? undefined : millis(base),
        maxWeight: max === undefined ? undefined : count(max),
      }),
  },
};

/** `route,error` is one stratum per combination. */
export function stratify(text: string): Stratify | undefined {
  const parts = listOf(term(STRATA))(text);
  return parts.length > 0 ? parts.reduce(combine) : undefined;
}

/** A new string for each trace would have to be hashed each time. */
function combine(first: Stratify, second: Stratify): Stratify {
  const join = cached((left, right) => `${left} ${right}`);
  return (trace) => join(first(trace), second(trace));
}

/** `error,duration` is the product of the two. */
export function weight(text: string): Weight | undefined {
  const parts = listOf(term(WEIGHTS))(text);
  if (parts.length <= 1) return parts[0];
  return (trace) => parts.reduce((product, part) => product * part(trace), 1);
}

export function share(text: string): Share | undefined {
  return oneOf('equal', 'sqrt')(text) === 'sqrt' ? sqrtShare() : undefined;
}

function term<Policy>(terms: Terms<Policy>): Parse<Policy> {
  const usages = Object.values(terms).map(({ usage }) => usage);
  const refuse = (): never => expected(`none, or a list of ${usages.join(', ')}`);
  return (text) => {
    const [name = '', ...args] = text.split(':').map(tidy);
    const known = Object.entries(terms).find(([key]) => key === name.toLowerCase());
    const { arity, make } = known?.[1] ?? refuse();
    if (args.length < arity[0] || args.length > arity[1]) refuse();
    try {
      return make(args);
    } catch {
      return refuse();
    }
  };
}
