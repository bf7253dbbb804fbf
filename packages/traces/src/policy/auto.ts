import type { ReadableSpan } from '../span/sdk-types.ts';
import { failedEntry, isRefusal, kindOf } from './failure-kind.ts';
import { NameTable } from './name-table.ts';
import { Namer } from './namer.ts';
import { join, joiner } from './names.ts';
import { blankNotes, type NameOptions, type ObservedTrace, type Stratify } from './types.ts';

/** Codes such as PostgreSQL's `23505` are kinds, so only a longer number in a type is an ID. */
const MIN_DIGITS_OF_ID = 6;

/**
 * One stratum for each route and outcome, so that a rare failure or a very slow request is kept:
 * - a request that failed, by kind: `shop GET /items/:id error 502 ECONNRESET`
 * - one that was turned down: `shop GET /items/:id refused 429`
 * - one that handled a failure or logged an error: `shop GET /items/:id handled 404`
 * - one that took 4, 8, 16, 64 or more times its route's running 95th percentile: `shop GET /items/:id slow 16x`
 * - any other: `shop GET /items/:id`
 *
 * What it learns from a path or a stack appears as a digest: `shop GET #771e4c0a`. It learns from the
 * requests that it sees, so give each processor its own. Its names may improve between releases.
 */
export function autoStrata(options: NameOptions = {}): Stratify {
  const namer = new Namer(options, true);
  const outcomes = new NameTable(false);
  const joinKnown = joiner();

  const describe = (
    word: string,
    trace: ObservedTrace,
    entry: ReadableSpan | undefined,
  ): string => {
    // Each class is a source of its own, so that a flood of kinds in one leaves the others their names.
    const learn = (type: string): string => namer.operations.learn(word, type, MIN_DIGITS_OF_ID);
    return join(word, kindOf(trace, entry, learn));
  };

  return (trace: ObservedTrace) => {
    const { root, hasError, durationMillis } = trace;
    const notes = trace.notes ?? blankNotes();
    const isNew = notes.baseline === undefined;
    const route = (notes.baseline ??= namer.nameOf(trace, notes.budget));
    const failed = hasError ? failedEntry(trace) : undefined;
    const refusal = !failed && isRefusal(root);
    const band = (notes.outcome = failed ? '' : route.baseline.bandOf(durationMillis));
    notes.learned = route.learned;
    // Failures and refusals take another time than the route's work does.
    if (isNew && !failed && !refusal && root.ended) route.baseline.add(durationMillis);
    if (!hasError && !refusal && trace.loggedError === undefined)
      return band ? joinKnown(route.text, band) : route.text;

    const word = failed ? 'error' : refusal ? 'refused' : 'handled';
    const outcome = outcomes.of(describe(word, trace, refusal ? root : failed), notes.budget);
    if (outcome.learned) notes.learned = joinKnown(route.learned ?? '', outcome.learned);
    // A slow request must not be lost among many that handled the same thing.
    notes.outcome = band || outcome.text;
    return joinKnown(joinKnown(route.text, outcome.text), band);
  };
}
