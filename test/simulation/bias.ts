// Plays one script again and again with other trace IDs, and compares sums with the truth.
//
// A count of 1 / p has a long tail where a stratum has one or two places, so a few trials often have
// a low mean and a low variance together. A sum that looks wrong in the first trials is therefore
// only a suspect. It is called biased if fresh trials, six times as many, put it on the same side by
// over 4.5 standard errors and by over 2%. With normal errors, a right sum fails both stages with a
// probability below 1e-7. The second stage and the 2% are the margin for the tail.
import { seededRandom } from 'otel-reservoir/algorithms';
import { meanZ, sum, Z_LIMIT } from '../support/statistics.ts';
import { applies, OVERCOUNTED, UNDERCOUNTED, UNDERCOUNTED_BY_THRESHOLD } from './exceptions.ts';
import { hasEnded, rootOf, type Ledger, type MadeSpan } from './ledger.ts';

const SUSPECT_Z = 2.5;
const TOLERANCE = 0.02;
/** A subset with fewer of the spans than this is stored too seldom for a mean to be near normal. */
const LEAST_PART = 0.05;

/** The subsets that a span is in. */
function subsetsOf(span: MadeSpan, { setting }: Ledger): string[] {
  const { request } = span;
  const root = rootOf(request);
  if (request.route === '/load') return ['the flood'];
  return [
    'all spans',
    request.process.service,
    span === root ? 'roots' : 'children',
    request.error ? 'failures' : 'successes',
    request.route.endsWith('/0') ? 'the busiest routes' : 'other routes',
    root.start % setting.windowMillis < setting.windowMillis / 2 ? 'early' : 'late in a window',
    span.end > root.end && 'late spans',
    request.spans.length > 4 && 'large requests',
    request.process.started > 0 && 'restarted processes',
  ].filter(Boolean);
}

/** The sums of all trials so far, each divided by its truth. */
class Trials {
  readonly ratios = new Map<string, number[]>();
  readonly #excused = new Set<string>();

  add(ledger: Ledger) {
    const spans = [...ledger.spans.values()].filter(
      (span) => hasEnded(span) && !span.request.isExcluded,
    );
    const pairs = spans.flatMap((span) => subsetsOf(span, ledger).map((name) => ({ name, span })));
    for (const [subset, members] of Map.groupBy(pairs, ({ name }) => name)) {
      if (members.length < LEAST_PART * spans.length) continue;
      for (const field of ['count', 'countByThreshold']) {
        const name = `${subset} by ${field}`;
        const total = sum(members.map(({ span }) => span.copies[0]?.[field] ?? 0));
        this.ratios.set(name, [...(this.ratios.get(name) ?? []), total / members.length]);
        const isCut = field !== 'count' && applies(UNDERCOUNTED_BY_THRESHOLD, ledger);
        if (isCut || applies(UNDERCOUNTED, ledger)) this.#excused.add(`${name} is too low`);
        if (applies(OVERCOUNTED, ledger)) this.#excused.add(`${name} is too high`);
      }
    }
  }

  /** Gives the mean of each sum that is off by more than `limit` standard errors. */
  beyond(limit: number) {
    const found = new Map<string, number>();
    for (const [name, ratios] of this.ratios) {
      const mean = sum(ratios) / ratios.length;
      const claim = `${name} is too ${mean < 1 ? 'low' : 'high'}`;
      // One trace ID is one draw. If it seldom wins, a low mean says nothing.
      const isSeldom = ratios.filter(Boolean).length < ratios.length / 2;
      if (name.startsWith('the flood') && isSeldom && mean < 1) continue;
      if (Math.abs(mean - 1) > TOLERANCE && meanZ(ratios, 1) > limit && !this.#excused.has(claim))
        found.set(claim, mean);
    }
    return found;
  }
}

/** Gives a sentence for each biased sum. `run` plays the script with a seed. */
export async function biasesOf(run: (seed: number) => Promise<Ledger>, trials: number) {
  const random = seededRandom(trials);
  const measure = async (count: number, limit: number) => {
    const all = new Trials();
    for (let i = 0; i < count; i++) all.add(await run(Math.floor(random() * 2 ** 32)));
    return all.beyond(limit);
  };
  const suspects = await measure(trials, SUSPECT_Z);
  if (suspects.size === 0) return [];
  return [...(await measure(6 * trials, Z_LIMIT))]
    .filter(([claim]) => suspects.has(claim))
    .map(([claim, mean]) => `bias: ${claim}, at ${mean.toFixed(3)} of the truth`);
}
