import { autoName } from './auto-name.ts';
import { Baselines } from './baselines.ts';
import { failedEntry, kindOfFailure, kindOfHandled } from './failure-kind.ts';
import { joiner, limiter } from './names.ts';
import { blankNotes, type ObservedTrace, type Stratify } from './types.ts';

export const FAILED = 'error';
export const HANDLED = 'handled';
/** Ordinary traffic often has a tail this long, so it tells less than the higher bands. */
export const SOMEWHAT_SLOW = 'slow 4x';

/**
 * One stratum for each route and outcome, so that a rare failure or a very slow request is kept:
 * - a request that failed, by kind: `shop GET /items/:id error TypeError`
 * - one that handled a failure or logged an error: `shop GET /items/:id handled 404`
 * - one that took 4, 16 or 64 times its route's running median: `shop GET /items/:id slow 16x`
 * - any other: `shop GET /items/:id`
 *
 * It learns from the requests that it sees, so give each processor its own. Its names may improve
 * between releases.
 */
export function autoStrata(): Stratify {
  const nameOf = autoName();
  const baselines = new Baselines();
  const join = joiner();
  // Each class has its own limit, so that a flood of kinds in one leaves the other its names.
  const [limitFailed, limitHandled] = [limiter(), limiter()];

  return (trace: ObservedTrace) => {
    const notes = trace.notes ?? blankNotes();
    const isNew = notes.baseline === undefined;
    const baseline = (notes.baseline ??= baselines.of(nameOf(trace)));
    const { route } = baseline;
    const entry = trace.hasError && failedEntry(trace);
    if (entry) {
      notes.outcome = join(FAILED, limitFailed(kindOfFailure(trace, entry)));
      return join(route, notes.outcome);
    }

    const band = (notes.outcome = bandOf(trace.durationMillis / baseline.medianMillis));
    if (isNew && trace.root.ended) baseline.add(trace.durationMillis);
    if (!trace.hasError && trace.loggedError === undefined) return band ? join(route, band) : route;

    const handled = join(HANDLED, limitHandled(kindOfHandled(trace)));
    // A very slow request must not be lost among many that handled the same thing.
    if (band && band !== SOMEWHAT_SLOW) return join(join(route, handled), band);
    notes.outcome = handled;
    return join(route, handled);
  };
}

function bandOf(multiple: number): string {
  if (!(multiple >= 4)) return '';
  return multiple < 16 ? SOMEWHAT_SLOW : multiple < 64 ? 'slow 16x' : 'slow 64x';
}
