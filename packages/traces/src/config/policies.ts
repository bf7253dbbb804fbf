// The built-in strata, weights and shares, as they are written in variables and files.
import {
  expected,
  oneOf,
  parseCount,
  parseEach,
  parseMillis,
  wordsOf,
  type Source,
} from '@otel-reservoir/common';
import { byAttributes } from '../policy/attributes.ts';
import { autoStrata } from '../policy/auto.ts';
import { cached } from '../policy/names.ts';
import { byRoute } from '../policy/route.ts';
import { byError, byLatency, byService, sqrtShare } from '../policy/strata.ts';
import { NAME_OPTIONS, type Share, type Stratify, type Weight } from '../policy/types.ts';
import { weightByDuration, weightByError } from '../policy/weights.ts';

/** A term's usage, its forms, and what it makes of the texts that follow its colons. */
type Term<Policy> = [usage: string, form: RegExp, make: (args: string[], source: Source) => Policy];

const STRATA: Term<Stratify>[] = [
  ['auto', /^auto(strata)?$/i, (_args, { read }) => autoStrata(read(NAME_OPTIONS))],
  ['service', /^(by)?services?$/i, () => byService()],
  ['route', /^(by)?routes?$/i, (_args, { read }) => byRoute(read(NAME_OPTIONS))],
  ['error', /^(by)?errors?$/i, () => byError()],
  ['latency:100:500 (rising)', /^(by)?latency:/i, (limits) => byLatency(limits.map(parseMillis))],
  ['attribute:KEY', /^(by)?attr(ibutes?)?:/i, (parts) => byAttributes(parts.join(':'))],
];

const WEIGHTS: Term<Weight>[] = [
  ['error[:FACTOR]', /^errors?(:[^:]+)?$/i, (args) => weightByError(...args.map(parseCount))],
  [
    'duration[:BASE_MILLIS[:MAX_WEIGHT]]',
    /^duration(:[^:]+){0,2}$/i,
    ([base, max]) =>
      weightByDuration({
        baseMillis: base === undefined ? undefined : parseMillis(base),
        maxWeight: max === undefined ? undefined : parseCount(max),
      }),
  ],
];

/** The terms that a `stratify` was made of, for printing. */
export const TERMS = new WeakMap<Stratify, string>();

/** `route,error` is one stratum per combination. */
export function parseStratify(text: string, source: Source): Stratify | undefined {
  const terms = parseTerms(STRATA, text, source);
  if (terms.size === 0) return undefined;
  const stratify = [...terms.values()].reduce(combine);
  TERMS.set(stratify, [...terms.keys()].join());
  return stratify;
}

/** `error,duration` is the product of the two. */
export function parseWeight(text: string, source: Source): Weight | undefined {
  const parts = [...parseTerms(WEIGHTS, text, source).values()];
  if (parts.length <= 1) return parts[0];
  return (trace) => parts.reduce((product, part) => product * part(trace), 1);
}

export function parseShare(text: string): Share {
  return oneOf(['equal', 'sqrt'])(text) === 'sqrt' ? sqrtShare() : () => 1;
}

/** A new string for each trace would have to be hashed each time. */
function combine(first: Stratify, second: Stratify): Stratify {
  const join = cached((left, right) => `${left} ${right}`);
  return (trace) => join(first(trace), second(trace));
}

function parseTerms<Policy>(
  terms: Term<Policy>[],
  text: string,
  source: Source,
): Map<string, Policy> {
  const refuse = (): never => expected(`one of ${terms.map(([usage]) => usage).join(', ')}`);
  const parse = (word: string): [string, Policy] => {
    const [, , make] = terms.find(([, form]) => form.test(word)) ?? refuse();
    try {
      return [word, make(word.split(':').slice(1), source)];
    } catch {
      return refuse();
    }
  };
  return new Map(parseEach(wordsOf(text), parse, source));
}
